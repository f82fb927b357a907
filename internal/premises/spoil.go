package premises

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
)

// Spoil confirms what is assumed of that strategy where a lone member can read
// every list. The mechanics must have been examined, and Tally be the standard one.
func Spoil(ctx context.Context, p *model.Protocol, spoil model.Strategy) (mismatch string, err error) {
	defer panics.Recover(&err)
	e, err := newExaminer(ctx, stageOf(p.Config()), model.Rules{}, thorough, 1)
	if err != nil {
		return "", err
	}
	engines := newEngines(e.Protocol)
	for s := range e.skewedScenes(e.affords(60)) {
		s.conduct = drawing
		for _, x := range engines {
			right := false
			x.Observer.Round = func(phase model.Phase, round model.Round) {
				if phase == model.Voting && int(round) == s.q {
					right = e.voting(s).isSpoilt(x)
				}
			}
			if err := x.Run(ctx, spoil, e.choices(s)); err != nil {
				return "", err
			}
			if !right {
				return "after Voting, spoil has not left every rival with k = m - 1 and the other certificates as declared", nil
			}
		}
	}
	return "", nil
}

// isSpoilt compares the certificates with those of the course, in which the member voted as it drew.
func (c *course) isSpoilt(x *model.Execution) bool {
	member := c.Members()[0]
	byMember := func(v model.Vote) bool { return v.Voter == member }
	for _, u := range c.Active() {
		got, want := draftOf(x.Held(u)), c.own[u].with(slices.DeleteFunc(slices.Clone(c.own[u].votes), byMember))
		for round := model.Round(1); u == member && int(round) <= c.q; round++ {
			want.votes = append(want.votes, model.Vote{Voter: member, Round: round, Value: *c.value(round, member)})
		}
		if want = want.with(want.votes); !slices.Equal(x.Declared(u), want.votes) {
			return false
		}
		if want.k = want.sum(c.m); c.Color(u) != c.Color(member) {
			undeclared := VotesBy(got.votes, member)
			if want = want.with(append(want.votes, undeclared...)); len(undeclared) == 0 || want.sum(c.m) != c.m-1 {
				return false
			}
			want.k = c.m - 1
		}
		if !got.equals(want) {
			return false
		}
	}
	return true
}
