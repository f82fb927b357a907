package premises

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// variants returns d as it is, and with each kind of edit: to a field, or to one of its votes.
func (e *examiner) variants(d *draft, at int) []*draft {
	cfg, v := e.cfg, d.votes[at]
	all := []*draft{d, {d.k, d.color, d.owner, nil}}
	replace := func(votes ...model.Vote) {
		all = append(all, d.with(slices.Concat(d.votes[:at], votes, d.votes[at+1:])))
	}
	replace()
	replace(v, v)
	replace(v, model.Vote{Voter: v.Voter, Round: v.Round})
	for _, value := range [...]model.Residue{(v.Value + 1) % cfg.M, v.Value + cfg.M, cfg.M} {
		replace(model.Vote{Voter: v.Voter, Round: v.Round, Value: value})
	}
	for _, round := range [...]int{0, int(v.Round)%cfg.Q + 1, cfg.Q + 1} {
		replace(model.Vote{Voter: v.Voter, Round: model.Round(round), Value: v.Value})
	}
	for _, label := range [...]int{0, int(v.Voter)%cfg.N + 1, cfg.N + 1} {
		replace(model.Vote{Voter: model.Agent(label), Round: v.Round, Value: v.Value})
		all = append(all, &draft{d.k, d.color, model.Agent(label), d.votes})
	}
	// An edit to the votes is also tried with k to match, or a wrong sum would hide it.
	for _, edited := range all[1:] {
		all = append(all, &draft{edited.sum(cfg.M), edited.color, edited.owner, edited.votes})
	}
	for _, k := range [...]model.Residue{(d.k + 1) % cfg.M, (d.k + cfg.M - 1) % cfg.M, d.k + cfg.M} {
		all = append(all, &draft{k, d.color, d.owner, d.votes})
	}
	for _, color := range [...]int{0, int(d.color)%e.Colors() + 1, e.Colors() + 1} {
		all = append(all, &draft{d.k, model.Color(color), d.owner, d.votes})
	}
	return all
}

// someVariant has k = 0 half of the time, so that it spreads.
func (e *examiner) someVariant(d *draft, pick int) *draft {
	if len(d.votes) > 0 {
		all := e.variants(d, pick/7%len(d.votes))
		d = all[pick/1009%len(all)]
	}
	return &draft{d.k * model.Residue(pick>>40&1), d.color, d.owner, d.votes}
}

// verifier puts edited certificates to the standard rules that read votes: for
// every voter and round, with every label and residue where m allows.
func (e *examiner) verifier() string {
	cfg, dice := e.cfg, newDice()
	places, values := cfg.N*cfg.Q, spread(uint64(cfg.M), min(e.sums, e.messages/200, 4096))
	for i := 0; i < max(places, len(values)) && e.ctx.Err() == nil; i++ {
		edited := model.Vote{Voter: model.Agent(i%cfg.N + 1), Round: model.Round(i/cfg.N%cfg.Q + 1), Value: model.Residue(values[i%len(values)])}
		// Most have few votes, and some have nearly all that there can be.
		votes, others := []model.Vote{edited}, dice.IntN(4)
		if i%64 == 1 {
			others = min(places, 200)
		}
		for range others {
			v := model.Vote{Voter: model.Agent(dice.IntN(cfg.N) + 1), Round: model.Round(dice.IntN(cfg.Q) + 1), Value: model.Residue(dice.Uint64N(uint64(cfg.M)))}
			if !slices.ContainsFunc(votes, func(w model.Vote) bool { return w.Voter == v.Voter && w.Round == v.Round }) {
				votes = append(votes, v)
			}
		}
		owner := model.Agent((i+i/cfg.N)%cfg.N + 1)
		genuine := (&draft{color: max(1, e.Color(owner)), owner: owner}).with(votes)
		genuine.k = e.Rules().Tally(owner, genuine.sum(cfg.M), cfg.M)
		entry := model.Entry{Round: model.Round(dice.IntN(cfg.Q) + 1), Voter: edited.Voter, Declared: VotesBy(genuine.votes, edited.Voter)}
		for _, d := range e.variants(genuine, slices.Index(genuine.votes, edited)) {
			if wrong := e.verify(genuine, d, entry); wrong != "" {
				return wrong
			}
		}
	}
	return ""
}

func (e *examiner) verify(genuine, d *draft, entry model.Entry) string {
	rules, own, held, differs := e.Rules(), genuine.certificate(), d.certificate(), !d.equals(genuine)
	silence := model.Entry{Round: entry.Round, Voter: entry.Voter, Silent: true}
	for _, check := range [...]struct {
		rule      string
		got, want model.Checks
	}{
		{"Inspect", rules.Inspect(e.Protocol, &held), when(e.inspect(d) != 0, model.Sum)},
		{"Recognize", rules.Recognize(&own, &held), when(differs, model.Owner)},
		{"Audit", rules.Audit(&held, entry), audit(d, genuine.votes, entry.Voter, false)},
		{"Audit", rules.Audit(&held, silence), audit(d, nil, entry.Voter, true)},
	} {
		if check.got != check.want {
			return fmt.Sprintf("in Verification, %s fires %q and not %q, on a certificate of agent %d with a vote of agent %d",
				check.rule, check.got, check.want, genuine.owner, entry.Voter)
		}
	}
	reversed := slices.Clone(d.votes)
	slices.Reverse(reversed)
	switch {
	case !draftOf(held.WithVotes(reversed)).equals(d) || held.NumVotes() != len(d.votes) || held.Sum(e.cfg.M) != d.sum(e.cfg.M):
		return "a certificate does not give back its votes in order, or their sum"
	case rules.Conflict(&own, &held) != differs || rules.Conflict(&held, &own) != differs:
		return "in Coherence, Conflict does not compare all four fields by content"
	}
	return ""
}

// VotesBy returns the votes of one voter.
func VotesBy(votes []model.Vote, voter model.Agent) (by []model.Vote) {
	for _, v := range votes {
		if v.Voter == voter {
			by = append(by, v)
		}
	}
	return by
}
