package itf

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

type agent struct {
	Role    string       `json:"role"`
	Color   string       `json:"color"`
	Heard   set[integer] `json:"heard"`  // the peers whose lists are in its ledger
	Silent  set[integer] `json:"silent"` // those that it marked silent
	Tally   integer      `json:"tally"`
	Holds   string       `json:"holds"`
	Status  string       `json:"status"`
	Decided string       `json:"decided"`
}

// walk keeps what the agents gather from step to step. Its slices are by label.
type walk struct {
	*story.Story
	instance      instance
	labels        []model.Agent
	heard, silent [][]model.Agent
	tally         []model.Residue
}

func newWalk(s *story.Story) *walk {
	cfg := s.End.Config()
	w := &walk{
		Story: s, labels: slices.Sorted(slices.Values(slices.Concat(s.End.Active(), s.End.Faulty()))),
		heard: make([][]model.Agent, cfg.N+1), silent: make([][]model.Agent, cfg.N+1), tally: make([]model.Residue, cfg.N+1),
		instance: instance{
			N: big(cfg.N), Q: big(cfg.Q), M: modulus{big(cfg.M), cfg.M > math.MaxInt64},
			Sealed: cfg.Sealed, TieBreak: cfg.TieBreak, Loss: fmt.Sprint(cfg.Loss),
		},
	}
	if cfg.Verify != 0 {
		w.instance.Checks.Members = strings.Split(cfg.Verify.String(), ",")
	}
	return w
}

func (w *walk) declared() function[integer, list[ballot]] {
	lists := w.Declarations()
	return byAgent(w.labels, func(u model.Agent) list[ballot] { return ballots(lists[u]) })
}

// neighbors is empty for the complete graph.
func (w *walk) neighbors() (f function[integer, set[integer]]) {
	if !w.HasGraph() {
		return f
	}
	return byAgent(w.labels, func(u model.Agent) set[integer] { return setOf(w.Neighbors(u)) })
}

// after takes a step, and returns the state in which it ends.
func (w *walk) after(step story.Step) state {
	w.gather(step)
	s := state{instance: w.instance, Phase: step.Stage, Round: big(step.Number)}
	inPlay := map[string]model.Certificate{}
	name := func(c model.Certificate) string {
		inPlay[w.Name(c)] = c
		return w.Name(c)
	}
	s.Agents = byAgent(w.labels, func(u model.Agent) agent { return w.agent(u, step, name) })
	for _, m := range step.Messages {
		s.Messages.add(messageOf(m, name))
	}
	for _, a := range step.Actions {
		s.Deviations = append(s.Deviations, w.Deviation(a))
	}
	for _, key := range slices.Sorted(maps.Keys(inPlay)) {
		s.Certificates.put(key, certificateOf(w.End, inPlay[key]))
	}
	return s
}

func (w *walk) gather(step story.Step) {
	for _, e := range step.Exchanges() {
		switch {
		case step.Phase == model.Commitment && e.Content == nil:
			w.silent[e.From] = append(w.silent[e.From], e.To)
		case step.Phase == model.Commitment:
			w.heard[e.From] = append(w.heard[e.From], e.To)
		case step.Phase == model.Voting && e.Content != nil && !w.End.IsFaulty(e.To):
			w.tally[e.To] = (w.tally[e.To] + e.Content.Vote) % w.End.Config().M
		}
	}
}

func (w *walk) agent(u model.Agent, step story.Step, name func(model.Certificate) string) agent {
	x := w.End
	a := agent{Role: w.Role(u), Heard: setOf(w.heard[u]), Silent: setOf(w.silent[u]), Tally: big(w.tally[u])}
	if x.IsFaulty(u) {
		return a
	}
	if a.Color = colorName(x, x.Color(u)); step.Held != nil {
		a.Holds = name(step.Held[u])
	}
	switch d, ended := x.Decision(u), step.Stage == story.Verification; {
	case x.IsMember(u):
	case ended && d.Decided:
		a.Status, a.Decided = "decided", colorName(x, d.Color)
	case ended, step.Clashed != nil && step.Clashed[u]:
		a.Status = "failed"
	default:
		a.Status = "running"
	}
	return a
}

func setOf(agents []model.Agent) (s set[integer]) {
	for _, u := range slices.Compact(slices.Sorted(slices.Values(agents))) {
		s.add(big(u))
	}
	return s
}

func messageOf(m model.Message, name func(model.Certificate) string) message {
	kinds := [...]string{model.Pull: "pull", model.Answer: "answer", model.Push: "push"}
	out := message{Kind: kinds[m.Kind], Lost: m.Lost, From: big(m.From), To: big(m.To)}
	switch {
	case m.Kind == model.Pull:
	case m.Phase == model.Commitment:
		out.Intention = ballots(m.Intention.Ballots())
	case m.Phase == model.Voting:
		out.Votes = list[integer]{big(m.Vote)}
	default:
		out.Certificate = name(m.Certificate)
	}
	return out
}
