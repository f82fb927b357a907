package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// verifier puts certificates with one label to the real rules. The coalition
// knows which ledgers hold its members' answers. Of any other voter it knows
// what an entry would say, and must reckon with the chance that one exists.
type verifier struct {
	*Game
	floor float64 // lower odds count as none

	own      model.Certificate // of the label, if that is an honest agent's
	declared []model.Vote      // for the label by honest voters, as far as is known
	complete bool              // no other honest voter can have declared any

	cert    model.Certificate
	scratch []model.Vote
	degrees map[model.Agent]int
}

// odds returns the chance that a certificate passes Inspect and Recognize, and
// Audit against the entries of some voters.
func (v *verifier) odds(cert model.Certificate, voters ...model.Agent) float64 {
	v.cert = cert
	if v.fires(v.rules.Inspect(v.c.Protocol, &v.cert)) || v.c.IsHonest(cert.Owner) && (!v.recognized(cert) || !v.beats(cert, v.own)) {
		return 0
	}
	odds := 1.0
	for _, voter := range voters {
		if odds *= v.audit(voter); odds <= v.floor {
			return 0
		}
	}
	return odds
}

// fullOdds is odds for every voter that has to do with the certificate, for one
// that has not, and for every member.
func (v *verifier) fullOdds(cert model.Certificate) float64 {
	honest := v.c.Honest()
	voters := []model.Agent{cert.Owner, honest[len(honest)-1]}
	for _, vote := range slices.Concat(cert.Votes(), v.declared, v.promisedTo(cert.Owner)) {
		voters = append(voters, vote.Voter)
	}
	slices.Sort(voters)
	odds := v.odds(cert, slices.Compact(voters)...)
	if odds == 0 || slices.ContainsFunc(v.c.Members(), func(u model.Agent) bool { return v.auditMember(u) == 0 }) {
		return 0
	}
	if !v.complete {
		odds *= v.unreadOdds()
	}
	if odds <= v.floor {
		return 0
	}
	return odds
}

func (v *verifier) fires(checks model.Checks) bool { return checks&v.cfg.Verify != 0 }

func (v *verifier) recognized(cert model.Certificate) bool {
	v.cert = cert
	return !v.fires(v.rules.Recognize(&v.own, &v.cert))
}

// audit returns the chance that no ledger has an entry of a voter that v.cert fails against.
func (v *verifier) audit(voter model.Agent) float64 {
	switch {
	case v.c.IsMember(voter):
		return v.auditMember(voter)
	case voter < 1 || int(voter) > v.cfg.N:
		return 1 // nobody can pull it
	}
	entry := model.Entry{Voter: voter, Silent: v.c.IsFaulty(voter), Declared: v.scratch[:0]}
	for _, vote := range v.declared {
		if vote.Voter == voter {
			entry.Declared = append(entry.Declared, vote)
		}
	}
	v.scratch = entry.Declared
	fires := func(round int) bool {
		entry.Round = model.Round(round)
		return v.fires(v.rules.Audit(&v.cert, entry))
	}
	// Most edits fail whenever the entry was made, so two rounds speak for all. That can only lower the odds.
	rounds := v.cfg.Q
	if !fires(v.cfg.Q) || !fires(v.cfg.Q/3+1) {
		rounds = 0
		for round := 1; round <= v.cfg.Q; round++ {
			if fires(round) {
				rounds++
			}
		}
	}
	if rounds == 0 {
		return 1
	}
	return power(v.unpulled(voter), rounds)
}

// power is by squaring, which gives the same bits on every machine.
func power(x float64, exponent int) float64 {
	result := 1.0
	for ; exponent > 0; exponent, x = exponent/2, x*x {
		if exponent%2 == 1 {
			result *= x
		}
	}
	return result
}

func (v *verifier) auditMember(member model.Agent) float64 {
	i, _ := slices.BinarySearch(v.c.Members(), member)
	entry := model.Entry{Voter: member}
	for j, a := range v.answers[i] {
		if j == 0 || a.list != v.answers[i][j-1].list {
			v.scratch = appendVotes(v.scratch[:0], member, a.list, v.cert.Owner)
		}
		entry.Round, entry.Silent, entry.Declared = a.round, a.list.Len() == 0, v.scratch
		if v.fires(v.rules.Audit(&v.cert, entry)) {
			return 0
		}
	}
	return 1
}

// appendVotes adds those that a list addresses to a label.
func appendVotes(votes []model.Vote, voter model.Agent, list model.Intention, label model.Agent) []model.Vote {
	for round, value := range list.For(label) {
		votes = append(votes, model.Vote{Voter: voter, Round: round, Value: value})
	}
	return votes
}

// unpulled returns the chance that no honest agent pulls u in a given round.
func (v *verifier) unpulled(u model.Agent) float64 {
	if v.cfg.Graph == nil {
		return power(v.misses(u), len(v.c.Honest()))
	}
	chance := 1.0
	for peer := range v.c.Peers(u) {
		if v.c.IsHonest(peer) {
			chance *= v.misses(peer)
		}
	}
	return chance
}

// misses returns the chance that a random peer of u is not a given one.
func (v *verifier) misses(u model.Agent) float64 {
	if v.cfg.Graph == nil {
		return 1 - 1/float64(v.cfg.N)
	}
	if v.degrees[u] == 0 {
		for range v.c.Peers(u) {
			v.degrees[u]++
		}
	}
	return 1 - 1/float64(v.degrees[u])
}

// unreadOdds returns the chance that no unread list has a vote whose absence would be noticed.
func (v *verifier) unreadOdds() float64 {
	odds := 1.0
	for u := range v.c.Peers(v.cert.Owner) {
		if odds <= v.floor {
			break
		}
		if !v.c.IsHonest(u) || v.readable(u) {
			continue
		}
		v.scratch = append(v.scratch[:0], model.Vote{Voter: u, Round: 1, Value: v.cfg.M / 2})
		if v.fires(v.rules.Audit(&v.cert, model.Entry{Round: 1, Voter: u, Declared: v.scratch})) {
			odds *= power(v.misses(u), v.cfg.Q)
		}
	}
	return odds
}

// readable reports whether the coalition knows the values in an honest agent's list.
func (v *verifier) readable(u model.Agent) bool { return !v.cfg.Sealed && v.listOf(u).Len() > 0 }

// study turns to the label of a certificate, which is genuine or else blank.
func (v *verifier) study(cert model.Certificate, genuine bool) {
	// Where messages are lost, a certificate may lack votes that a list shows.
	byLists := !genuine || v.cfg.Loss > 0
	v.own, v.complete = cert, genuine
	v.declared = slices.DeleteFunc(cert.Votes(), func(vote model.Vote) bool {
		return v.c.IsMember(vote.Voter) || byLists && v.readable(vote.Voter)
	})
	if !byLists {
		return
	}
	for u := range v.c.Peers(cert.Owner) {
		if v.c.IsHonest(u) && v.readable(u) {
			v.declared = appendVotes(v.declared, u, v.listOf(u), cert.Owner)
		}
	}
}
