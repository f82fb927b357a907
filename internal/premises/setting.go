package premises

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// The scenes take for granted who is who, that the judge can see, and that the coalition keeps to the GOSSIP model.

// roles confirms who is faulty, who is a member and who has which colour, as all that follows takes them from the model.
func (e *examiner) roles() string {
	cfg := e.cfg
	var active, faulty []model.Agent
	var colors []model.Color
	groups := cfg.Colors
	if len(groups) == 0 {
		groups = slices.Repeat([]model.Group{{Count: 1}}, cfg.N-cfg.Faulty)
	}
	right := e.Colors() == len(groups) && e.Supporters(0) == 0 && e.Supporters(model.Color(len(groups)+1)) == 0
	for i, g := range groups {
		colors = append(colors, slices.Repeat([]model.Color{model.Color(i + 1)}, g.Count)...)
		right = right && e.Supporters(model.Color(i+1)) == g.Count
	}
	for u := model.Agent(1); int(u) <= cfg.N; u++ {
		_, listed := slices.BinarySearch(cfg.FaultySet, u)
		if listed || len(cfg.FaultySet) == 0 && int(u) > cfg.N-cfg.Faulty {
			faulty = append(faulty, u)
			right = right && e.IsFaulty(u) && !e.IsMember(u) && !e.IsHonest(u) && e.Color(u) == 0
			continue
		}
		member := len(active) < cfg.Coalition
		right = right && !e.IsFaulty(u) && e.IsMember(u) == member && e.IsHonest(u) != member && e.Color(u) == colors[len(active)]
		active = append(active, u)
	}
	if !right || cfg.Active() != len(active) || !slices.Equal(e.Active(), active) || !slices.Equal(e.Faulty(), faulty) ||
		!slices.Equal(e.Members(), active[:cfg.Coalition]) || !slices.Equal(e.Honest(), active[cfg.Coalition:]) {
		return "at the start, the agents do not have the roles and colours that the instance gives them"
	}
	return ""
}

// watchfulness confirms that the judge sees each kind of violation, under rules that are made to cause it.
func (e *examiner) watchfulness() string {
	cfg := model.Config{N: 2, Q: 2, M: 3, Coalition: 1}
	deciding := func(color func(own *model.Certificate) model.Color) model.Rules {
		return model.Rules{Decide: func(own, _ *model.Certificate) (model.Color, bool) { return color(own), color(own) > 0 }}
	}
	never := model.Rules{Conflict: func(_, _ *model.Certificate) bool { return false }}
	for _, bug := range []struct {
		violates properties.Name
		rules    model.Rules
		scene    *scene
	}{
		{properties.Termination, deciding(func(own *model.Certificate) model.Color { return own.Color - 1 }), newScene(cfg)},
		{properties.Validity, deciding(func(*model.Certificate) model.Color { return 3 }), newScene(cfg)},
		{properties.Validity, deciding(func(own *model.Certificate) model.Color { return own.Color + 1 }), newScene(cfg)},
		{properties.Agreement, deciding(func(*model.Certificate) model.Color { return 2 }), newScene(cfg).summing(rising).gather(model.FindMin, 1)},
		{properties.Agreement, never, newScene(cfg).gather(model.Coherence, 1, 1)},
		{properties.Agreement, never, newScene(cfg).gather(model.Coherence, 2, 2)},
	} {
		p, _ := model.New(cfg, bug.rules) // it is valid
		x := model.NewDefinition(p)
		if err := x.Run(e.ctx, nil, cue{bug.scene, p}); err != nil {
			e.err = cmp.Or(e.err, err)
			return ""
		}
		if violated := new(properties.Judge).Facts(x).Violated(); len(violated) != 1 || violated[0] != bug.violates {
			return "the judge misses a violation of " + string(bug.violates)
		}
	}
	return ""
}

// confinement confirms that a coalition can do and hear no more than its members could.
func (e *examiner) confinement() string {
	if e.cfg.Coalition == 0 {
		return ""
	}
	member, other := e.Members()[0], e.Honest()[0]
	for _, x := range newEngines(e.Protocol) {
		for _, breach := range []struct {
			what  string
			phase model.Phase
			act   func(*model.Coalition)
		}{
			{"pull twice in a round", model.Commitment, func(c *model.Coalition) { c.Pull(member, other); c.Pull(member, member) }},
			{"vote twice in a round", model.Voting, func(c *model.Coalition) { c.Idle(member); c.Vote(member, model.Ballot{To: other}) }},
			{"pull in Voting", model.Voting, func(c *model.Coalition) { c.Pull(member, other) }},
			{"change its list in Voting", model.Voting, func(c *model.Coalition) { c.Intend(member, c.Intention(member)) }},
			{"act for an honest agent", model.Commitment, func(c *model.Coalition) { c.Idle(other) }},
			{"read an honest list unasked", model.Commitment, func(c *model.Coalition) { c.Intention(other) }},
			{"read an honest certificate unasked", model.FindMin, func(c *model.Coalition) { c.Held(other) }},
			{"read its certificate before Voting has ended", model.Voting, func(c *model.Coalition) { c.Own(member) }},
		} {
			lawless := strategy.New("a breach", func(c *model.Coalition) model.Moves {
				return model.Moves{Before: func(phase model.Phase, round model.Round) {
					if phase == breach.phase && round == 1 {
						breach.act(c)
					}
				}}
			})
			if x.Run(e.ctx, lawless, &model.Random{}) == nil {
				return "a member can " + breach.what
			}
		}
		overheard := false
		listener := strategy.New("a listener", func(*model.Coalition) model.Moves {
			return model.Moves{Hear: func(m model.Message) {
				valued := slices.ContainsFunc(m.Intention.Ballots(), func(b model.Ballot) bool { return b.Value != 0 })
				overheard = overheard || !e.IsMember(m.To) || valued && e.cfg.Sealed && e.IsHonest(m.From)
			}}
		})
		e.err = cmp.Or(e.err, x.Run(e.ctx, listener, cue{newScene(e.cfg).scatter(newDice()).gather(model.Commitment, other), e.Protocol}))
		if overheard {
			return "a member hears what is sealed, or is not sent to it"
		}
	}
	return ""
}
