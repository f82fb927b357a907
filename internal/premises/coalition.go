package premises

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// checkCoalition confirms that a coalition can do and hear no more than its members could.
func (e *examiner) checkCoalition(ctx context.Context) (string, error) {
	if e.cfg.Coalition == 0 {
		return "", nil
	}
	for _, x := range newBackends(e.Protocol) {
		for _, move := range forbiddenMoves(e.Members()[0], e.Honest()[0]) {
			err := x.Run(ctx, move.strategy(), &model.Random{})
			if err == nil {
				return "a member can " + move.what, nil
			}
		}
		overheard, err := e.overhears(ctx, x)
		if err != nil {
			return "", err
		}
		if overheard {
			return "a member hears what is sealed, or is not sent to it", nil
		}
	}
	// An interruption would have passed for a refusal.
	return "", ctx.Err()
}

// forbiddenMove is one that the model must refuse, by ending the run with an error.
type forbiddenMove struct {
	what  string
	phase model.Phase
	play  func(*model.Coalition)
}

func forbiddenMoves(member, honest model.Agent) []forbiddenMove {
	return []forbiddenMove{
		{"pull twice in a round", model.Commitment, func(c *model.Coalition) {
			c.Pull(member, honest)
			c.Pull(member, member)
		}},
		{"vote twice in a round", model.Voting, func(c *model.Coalition) {
			c.Idle(member)
			c.Vote(member, model.Ballot{To: honest})
		}},
		{"pull in Voting", model.Voting, func(c *model.Coalition) { c.Pull(member, honest) }},
		{"change its list in Voting", model.Voting, func(c *model.Coalition) { c.Intend(member, c.Intention(member)) }},
		{"act for an honest agent", model.Commitment, func(c *model.Coalition) { c.Idle(honest) }},
		{"read an honest list unasked", model.Commitment, func(c *model.Coalition) { c.Intention(honest) }},
		{"read an honest certificate unasked", model.FindMin, func(c *model.Coalition) { c.Held(honest) }},
		{"read its certificate before Voting has ended", model.Voting, func(c *model.Coalition) { c.Own(member) }},
	}
}

// strategy makes the move in the first round of its phase.
func (m forbiddenMove) strategy() model.Strategy {
	return strategy.New("a breach", func(c *model.Coalition) model.Moves {
		return model.Moves{Before: func(phase model.Phase, round model.Round) {
			if phase == m.phase && round == 1 {
				m.play(c)
			}
		}}
	})
}

// overhears has every agent pull an honest one. It reports whether the coalition
// hears a message that is for someone else, or a value that should be sealed.
func (e *examiner) overhears(ctx context.Context, x *model.Execution) (bool, error) {
	t := newTestCase(e.cfg)
	t.drawVotes(newRNG())
	t.setPhase(model.Commitment, allTo(e.Honest()[0]))

	overheard := false
	hear := func(m model.Message) {
		sealed := e.cfg.Sealed && e.IsHonest(m.From)
		showsValue := slices.ContainsFunc(m.Intention.Ballots(), func(b model.Ballot) bool { return b.Value != 0 })
		if !e.IsMember(m.To) || sealed && showsValue {
			overheard = true
		}
	}
	listener := strategy.New("a listener", func(*model.Coalition) model.Moves { return model.Moves{Hear: hear} })
	err := x.Run(ctx, listener, uncheckedChoices{t, e.Protocol})
	return overheard, err
}
