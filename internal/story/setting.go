package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Title says what the trace was saved for, and adds any caveat.
func (s *Story) Title() string { return sentences(s.savedFor(), s.Caveat()) }

func (s *Story) savedFor() string {
	name := s.Trace.Shows
	switch name {
	case "":
		return "A trace of one execution."
	case properties.Stolen:
		return "A trace saved as a stolen election."
	case properties.Disagreement:
		return "A trace saved as a witness of the risk disagreement: two honest agents decide on different colours."
	case properties.Misled:
		return "A trace saved as a witness of the risk misled: an honest agent decides, although there is no consensus."
	case properties.Failure, properties.Split, properties.ForgeryAccepted:
		return fmt.Sprintf("A trace saved as a witness of the risk %s: %s.", name, terms.Meaning(name))
	}
	return fmt.Sprintf("A trace saved as a violation of %s.", name)
}

// Caveat says which rules are run, if the trace or the story changes any, and why the rounds cannot be told, if so.
func (s *Story) Caveat() string {
	var parts []string
	if len(s.Changed) > 0 {
		parts = append(parts, fmt.Sprintf("It runs here under changed rules (%s).", strings.Join(s.Changed, ", ")))
	}
	if notRun := strings.Join(s.rulesNotRun(), ", "); notRun != "" {
		parts = append(parts,
			fmt.Sprintf("It was made with changed rules (%s), and is replayed here with the standard ones.", notRun),
			"Rules are code: to run yours, pass them to Story in the Go package report.")
	}
	if s.Untellable != nil {
		parts = append(parts, fmt.Sprintf("The outcome of this execution is known, but %v.", s.Untellable))
	}
	return sentences(parts...)
}

// Setting describes the instance and who is not honest, in a few short paragraphs.
func (s *Story) Setting() []string {
	cfg := s.End.Config()
	setting := []string{terms.Instance(cfg), s.roles()}
	if s.Untellable != nil {
		return setting // the parameters speak of four phases of q rounds
	}
	return append(setting, terms.Parameters(cfg))
}

func (s *Story) roles() string {
	text := "There is no coalition."
	if members := s.End.Members(); len(members) > 0 {
		text = fmt.Sprintf("The coalition is %s, playing %s.", agents(members), cmp.Or(s.Trace.Strategy, "a script"))
	}
	if faulty := s.End.Faulty(); len(faulty) > 0 {
		text += " Faulty: " + agents(faulty) + "."
	}
	return sentences(text, s.whoStops())
}

// Labels returns all agents, faulty or not, in order.
func (s *Story) Labels() []model.Agent {
	labels := make([]model.Agent, s.End.Config().N)
	for i := range labels {
		labels[i] = model.Agent(i + 1)
	}
	return labels
}

// Role is "honest", "coalition" or "faulty".
func (s *Story) Role(u model.Agent) string {
	switch {
	case s.End.IsMember(u):
		return "coalition"
	case s.End.IsFaulty(u):
		return "faulty"
	}
	return "honest"
}

func (s *Story) isActive(u model.Agent) bool { return s.End.Color(u) != 0 }

// Sealed reports whether a list hides its values in Commitment.
func (s *Story) Sealed() bool { return s.End.Config().Sealed }

// breaksTies reports whether an agent is known to adopt the lower label on equal k.
func (s *Story) breaksTies() bool { return s.End.Config().TieBreak && !s.Changes("Adopt") }

// HasGraph is false if every agent can contact every other.
func (s *Story) HasGraph() bool {
	g := s.End.Config().Graph
	return g != nil && (g.Name != "complete" || len(g.Edges) > 0)
}

// Neighbors returns those of an agent, which is not its own.
func (s *Story) Neighbors(u model.Agent) []model.Agent {
	return lists.Filter(slices.Collect(s.End.Peers(u)), func(v model.Agent) bool { return v != u })
}

// NameInGraph returns what an edge list calls an agent, or "".
func (s *Story) NameInGraph(u model.Agent) string {
	if !s.HasGraph() {
		return ""
	}
	names := s.End.Config().Graph.Names
	if len(names) == 0 {
		return ""
	}
	return names[u-1]
}
