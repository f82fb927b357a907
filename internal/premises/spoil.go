package premises

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
)

const spoilMismatch = "after Voting, spoil has not left every rival with k = m - 1 " +
	"and the other certificates as declared"

// ExamineSpoil confirms what is assumed of that strategy where a lone member can read
// every list. The model must have been examined, and Tally be the standard one.
// Only Voting is compared, as the member follows the protocol from there on.
func ExamineSpoil(ctx context.Context, p *model.Protocol, spoil model.Strategy) (mismatch string, err error) {
	defer panics.Recover(&err)
	const cases = 60
	e, err := newExaminer(withFewFaulty(p.Config()), model.Rules{}, thorough, 1)
	if err != nil {
		return "", err
	}
	backends := newBackends(e.Protocol)
	for t := range casesOf(e.randomCases(e.affordable(cases))) {
		t.members = followDraws
		withoutSpoil := e.predictVoting(t)
		for _, x := range backends {
			asAssumed := false
			x.Observer.Round = func(phase model.Phase, round model.Round) {
				if t.endsVoting(phase, round) {
					asAssumed = withoutSpoil.matchesSpoil(x)
				}
			}
			if err := x.Run(ctx, spoil, e.choicesFor(t)); err != nil {
				return "", err
			}
			if !asAssumed {
				return spoilMismatch, nil
			}
		}
	}
	return "", nil
}

// matchesSpoil reports whether the certificates in x, where the member played spoil,
// differ as they should from those predicted, where it voted as it drew.
func (p *prediction) matchesSpoil(x *model.Execution) bool {
	member := p.Members()[0]
	m := p.cfg.M
	for _, u := range p.Active() {
		want := p.declaredUnderSpoil(u)
		if !slices.Equal(x.Declared(u), want.votes) {
			return false
		}
		got := plain(x.Held(u))
		isRival := p.Color(u) != p.Color(member)
		if isRival {
			undeclared := VotesBy(got.votes, member)
			want = want.plusVotes(undeclared...)
			if len(undeclared) == 0 || want.sum(m) != m-1 {
				return false
			}
		}
		if !got.equals(want.withK(want.sum(m))) {
			return false
		}
	}
	return true
}

// declaredUnderSpoil returns the certificate of u with the votes that are declared
// for it, when the member addresses all its ballots to itself.
func (p *prediction) declaredUnderSpoil(u model.Agent) *plainCert {
	member := p.Members()[0]
	c := p.own[u].minusVotes(func(v model.Vote) bool { return v.Voter == member })
	if u != member {
		return c
	}
	var toItself []model.Vote
	for round := model.Round(1); int(round) <= p.cfg.Q; round++ {
		toItself = append(toItself, model.Vote{Voter: member, Round: round, Value: p.test.vote(round, member)})
	}
	return c.plusVotes(toItself...)
}
