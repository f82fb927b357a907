package itf

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func statesOf(s *story.Story) []state {
	b := newBuilder(s)
	var states []state
	for i, step := range slices.Concat([]story.Step{{Stage: "Start"}}, s.Steps()) {
		b.gather(step)
		next := b.stateAfter(step)
		next.Meta.Index = i
		states = append(states, next)
	}

	declared := s.Declarations()
	start := &states[0]
	start.Declared = byAgent(s.Labels(), func(u model.Agent) list[ballot] { return ballotsOf(declared[u]) })
	if s.HasGraph() {
		start.Neighbors = byAgent(s.Labels(), func(u model.Agent) set[integer] { return setOf(s.Neighbors(u)) })
	}
	return states
}

// builder keeps what the agents gather from step to step.
type builder struct {
	story    *story.Story
	instance instance
	// These are by label.
	heard  [][]model.Agent
	silent [][]model.Agent
	tally  []model.Residue
	// mentioned is the certificates that the current state names.
	mentioned map[string]model.Certificate
}

func newBuilder(s *story.Story) *builder {
	cfg := s.End.Config()
	return &builder{
		story:    s,
		instance: instanceOf(cfg),
		heard:    make([][]model.Agent, cfg.N+1),
		silent:   make([][]model.Agent, cfg.N+1),
		tally:    make([]model.Residue, cfg.N+1),
	}
}

func instanceOf(cfg model.Config) instance {
	in := instance{
		N:        integerOf(cfg.N),
		Q:        integerOf(cfg.Q),
		M:        modulus(cfg.M),
		Sealed:   cfg.Sealed,
		TieBreak: cfg.TieBreak,
		Loss:     fmt.Sprint(cfg.ResidualLoss()),
	}
	if cfg.Verify != 0 {
		in.Checks.Members = strings.Split(cfg.Verify.String(), ",")
	}
	return in
}

// gather adds the answers and votes of a step to the ledgers and tallies.
func (b *builder) gather(step story.Step) {
	x := b.story.End
	for _, e := range step.Exchanges() {
		arrived := e.Content != nil
		switch {
		case step.Phase == model.Commitment && arrived:
			b.heard[e.From] = append(b.heard[e.From], e.To)
		case step.Phase == model.Commitment:
			b.silent[e.From] = append(b.silent[e.From], e.To)
		case step.Phase == model.Voting && arrived && !x.IsFaulty(e.To):
			b.tally[e.To] = (b.tally[e.To] + e.Content.Vote) % x.Config().M
		}
	}
}

func (b *builder) stateAfter(step story.Step) state {
	b.mentioned = map[string]model.Certificate{}
	s := state{instance: b.instance, Phase: step.Stage, Round: integerOf(step.Number)}
	s.Agents = byAgent(b.story.Labels(), func(u model.Agent) agent { return b.agent(u, step) })
	for _, m := range step.Messages {
		s.Messages.add(b.message(m))
	}
	for _, a := range step.Actions {
		s.Deviations = append(s.Deviations, b.story.Deviation(a))
	}
	for _, name := range slices.Sorted(maps.Keys(b.mentioned)) {
		s.Certificates.put(name, certificateOf(b.story.End, b.mentioned[name]))
	}
	return s
}

// mention returns the name of a certificate, and sees to it that the state lists it.
func (b *builder) mention(c model.Certificate) string {
	name := b.story.Name(c)
	b.mentioned[name] = c
	return name
}

func (b *builder) agent(u model.Agent, step story.Step) agent {
	x := b.story.End
	a := agent{
		Role:   b.story.Role(u),
		Heard:  setOf(b.heard[u]),
		Silent: setOf(b.silent[u]),
		Tally:  integerOf(b.tally[u]),
	}
	if x.IsFaulty(u) {
		return a
	}
	a.Color = colorName(x, x.Color(u))
	if step.Held != nil {
		a.Holds = b.mention(step.Held[u])
	}
	if x.IsMember(u) {
		return a
	}

	decision := x.Decision(u)
	hasEnded := step.Stage == story.Verification
	hasClashed := step.Clashed != nil && step.Clashed[u]
	switch {
	case hasEnded && decision.Decided:
		a.Status = "decided"
		a.Decided = colorName(x, decision.Color)
	case hasEnded || hasClashed:
		a.Status = "failed"
	default:
		a.Status = "running"
	}
	return a
}

func (b *builder) message(m model.Message) message {
	out := message{Kind: story.KindName(m.Kind), Lost: m.Lost, From: integerOf(m.From), To: integerOf(m.To)}
	switch {
	case m.Kind == model.Pull: // it carries nothing
	case m.Phase == model.Commitment:
		out.Intention = ballotsOf(m.Intention.Ballots())
	case m.Phase == model.Voting:
		out.Votes = list[integer]{integerOf(m.Vote)}
	default:
		out.Certificate = b.mention(m.Certificate)
	}
	return out
}

func ballotsOf(all []model.Ballot) list[ballot] {
	var ballots list[ballot]
	for _, b := range all {
		ballots = append(ballots, ballot{To: integerOf(b.To), Vote: integerOf(b.Value)})
	}
	return ballots
}

func certificateOf(x *model.Execution, c model.Certificate) certificate {
	out := certificate{
		K:      integerOf(c.K),
		Color:  colorName(x, c.Color),
		Owner:  integerOf(c.Owner),
		Forged: properties.FlawsOf(x, c) != 0,
	}
	for _, v := range c.Votes() {
		counted := vote{Voter: integerOf(v.Voter), Round: integerOf(v.Round), Vote: integerOf(v.Value)}
		out.Votes = append(out.Votes, counted)
	}
	return out
}
