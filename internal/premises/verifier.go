package premises

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// checkVerifier puts edited certificates to the standard rules that read votes. The
// vote that is edited goes through every voter and round, and every value if m allows.
func (e *examiner) checkVerifier(ctx context.Context) (string, error) {
	const maxValues, messagesPerValue = 4096, 200
	n := e.cfg.N
	q := e.cfg.Q
	values := pickBelow(uint64(e.cfg.M), min(e.budget.sums, e.budget.messages/messagesPerValue, maxValues))
	rng := newRNG()
	votes := n * q
	roundOf := func(i int) int { return i / n % q }
	if e.budget.allAgentsAtOnce {
		// Every voter and every round, but not each voter in each round.
		votes = max(n, q)
		roundOf = func(i int) int { return i % q }
	}
	for i := range max(votes, len(values)) {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		vote := model.Vote{
			Voter: model.Agent(i%n + 1),
			Round: model.Round(roundOf(i) + 1),
			Value: model.Residue(values[i%len(values)]),
		}
		owner := model.Agent((i+i/n)%n + 1) // so that each voter meets every owner
		// Most certificates have few votes, and some have nearly all that there can be.
		otherVotes := rng.IntN(4)
		if i%64 == 1 {
			otherVotes = min(n*q, 200)
		}
		entryRound := rng.IntN(q)
		if e.budget.allAgentsAtOnce {
			entryRound = (i + 1) % q
		}
		genuine := e.randomCertificate(rng, owner, vote, otherVotes)
		entry := model.Entry{
			Round:    model.Round(entryRound + 1),
			Voter:    vote.Voter,
			Declared: VotesBy(genuine.votes, vote.Voter),
		}
		for _, edited := range e.singleEdits(genuine, slices.Index(genuine.votes, vote)) {
			if mismatch := e.checkEdited(genuine, edited, entry); mismatch != "" {
				return mismatch, nil
			}
		}
	}
	return "", nil
}

// randomCertificate returns a genuine one, with the given vote and up to so many others.
func (e *examiner) randomCertificate(rng *rand.Rand, owner model.Agent, vote model.Vote, others int) *plainCert {
	votes := []model.Vote{vote}
	for range others {
		other := model.Vote{
			Voter: model.Agent(rng.IntN(e.cfg.N) + 1),
			Round: model.Round(rng.IntN(e.cfg.Q) + 1),
			Value: model.Residue(rng.Uint64N(uint64(e.cfg.M))),
		}
		repeats := func(v model.Vote) bool { return v.Voter == other.Voter && v.Round == other.Round }
		if !slices.ContainsFunc(votes, repeats) {
			votes = append(votes, other)
		}
	}
	c := plainCert{color: e.colorFor(owner), owner: owner}.withVotes(votes)
	c.k = e.tallyOf(c)
	return c
}

// checkEdited calls each rule that reads votes on one edit of a genuine certificate.
// The entry is what a ledger holds of the voter whose vote may be edited.
func (e *examiner) checkEdited(genuine, edited *plainCert, entry model.Entry) string {
	rules := e.Rules()
	own := genuine.toModel()
	held := edited.toModel()
	silence := model.Entry{Round: entry.Round, Voter: entry.Voter, Silent: true}
	results := [...]struct {
		rule      string
		got, want model.Checks
	}{
		{"Inspect", rules.Inspect(e.Protocol, &held), e.inspect(edited)},
		{"Recognize", rules.Recognize(&own, &held), recognize(genuine, edited)},
		{"Audit", rules.Audit(&held, entry), audit(edited, genuine.votes, entry.Voter, false)},
		{"Audit", rules.Audit(&held, silence), audit(edited, nil, entry.Voter, true)},
	}
	for _, r := range results {
		if r.got != r.want {
			return fmt.Sprintf("in Verification, %s fires %q and not %q, "+
				"on a certificate of agent %d with a vote of agent %d",
				r.rule, r.got, r.want, genuine.owner, entry.Voter)
		}
	}

	reversed := slices.Clone(edited.votes)
	slices.Reverse(reversed)
	sortsVotes := plain(held.WithVotes(reversed)).equals(edited)
	if !sortsVotes || held.NumVotes() != len(edited.votes) || held.Sum(e.cfg.M) != edited.sum(e.cfg.M) {
		return "a certificate does not give back its votes in order, or their sum"
	}
	differs := !edited.equals(genuine)
	if rules.Conflict(&own, &held) != differs || rules.Conflict(&held, &own) != differs {
		return "in Coherence, Conflict does not compare all four fields by content"
	}
	return ""
}

// singleEdits returns c as it is, and with each kind of edit: to a field, or to the
// vote at an index. Each number is changed to the next in its range, and to some outside
// it. The kinds are the same, and in the same order, for every certificate.
func (e *examiner) singleEdits(c *plainCert, index int) []*plainCert {
	m := e.cfg.M
	v := c.votes[index]
	all := []*plainCert{c, c.withVotes(nil)}
	replaceVote := func(by ...model.Vote) {
		all = append(all, c.withVotes(slices.Concat(c.votes[:index], by, c.votes[index+1:])))
	}
	replaceVote()
	replaceVote(v, v)
	replaceVote(v, model.Vote{Voter: v.Voter, Round: v.Round})
	for _, value := range [...]model.Residue{(v.Value + 1) % m, v.Value + m, m} {
		replaceVote(model.Vote{Voter: v.Voter, Round: v.Round, Value: value})
	}
	for _, round := range wrongNumbers(v.Round, e.cfg.Q) {
		replaceVote(model.Vote{Voter: v.Voter, Round: round, Value: v.Value})
	}
	for _, label := range wrongNumbers(v.Voter, e.cfg.N) {
		replaceVote(model.Vote{Voter: label, Round: v.Round, Value: v.Value})
		all = append(all, c.withOwner(label))
	}
	// Each edit so far is also tried with k to match, or a wrong sum would hide it.
	for _, edited := range all[1:] {
		all = append(all, edited.withK(edited.sum(m)))
	}
	for _, k := range [...]model.Residue{(c.k + 1) % m, (c.k + m - 1) % m, c.k + m} {
		all = append(all, c.withK(k))
	}
	for _, color := range wrongNumbers(c.color, e.Colors()) {
		all = append(all, c.withColor(color))
	}
	return all
}

// wrongNumbers takes a number from 1 to last. It returns one below that range, the next within it, and one above it.
func wrongNumbers[T model.Agent | model.Round | model.Color](right T, last int) [3]T {
	return [...]T{0, right%T(last) + 1, T(last) + 1}
}
