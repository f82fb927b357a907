package options

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// The options, in the order of the flags in -h and of the columns in CSV. Scripts
// may count columns, so a new one goes at the end.
var (
	Sealed = declare(row[bool]{
		flag:   "sealed",
		field:  func(c *model.Config) *bool { return &c.Sealed },
		syntax: onOff,
		help: "agents declare whom they will vote for, but hide the values, " +
			"so that a cheater cannot aim its own votes",
		phrase:  func(bool) string { return "sealed lists" },
		format:  2,
		example: "true",
	})
	TieBreak = declare(row[bool]{
		flag:    "tie-break",
		field:   func(c *model.Config) *bool { return &c.TieBreak },
		syntax:  onOff,
		help:    "if two agents have the same lottery number, the one with the lower label wins",
		phrase:  func(bool) string { return "a tie-break by label" },
		format:  2,
		example: "true",
	})
	Loss = declare(row[float64]{
		flag:    "loss",
		field:   func(c *model.Config) *float64 { return &c.Loss },
		syntax:  probability,
		help:    "each message is lost with probability `P` (default 0)",
		phrase:  func(p float64) string { return words.Percent(p, allDigits) + " of messages lost" },
		format:  2,
		example: "0.25",
	})
	Graph = declare(row[*model.Graph]{
		flag:   "graph",
		field:  func(c *model.Config) **model.Graph { return &c.Graph },
		syntax: graph,
		help: "who can contact whom: `G` is complete (the default), ring, star, torus, hypercube, " +
			"regular:D for D neighbours each, or a file: an edge list, an adjacency list, GraphML, GML or DOT",
		isOff:   isComplete,
		phrase:  graphPhrase,
		isPlace: true,
		format:  2,
		example: "star",
	})
	Alarm = declare(row[bool]{
		flag:   "alarm",
		field:  func(c *model.Config) *bool { return &c.Alarm },
		syntax: onOff,
		help: "an agent that finds the election has failed tells others, so that they do not act on it. " +
			"This costs no more rounds or messages",
		phrase:  func(bool) string { return "the alarm" },
		format:  3,
		example: "true",
	})
	Resend = declare(row[int]{
		flag:    "resend",
		field:   func(c *model.Config) *int { return &c.Resend },
		syntax:  times,
		help:    "each message is tried up to `R` times, and lost only if every try is (default 1)",
		adjusts: Loss, // through ResidualLoss
		isOff:   func(tries int) bool { return tries == 1 },
		phrase:  func(tries int) string { return fmt.Sprintf("up to %d tries for each message", tries) },
		format:  3,
		example: "2",
	})
	Crash = declare(row[float64]{
		flag:    "crash",
		field:   func(c *model.Config) *float64 { return &c.Crash },
		syntax:  probability,
		help:    "each honest agent, with probability `P`, stops for good at a random round (default 0)",
		phrase:  func(p float64) string { return words.Percent(p, allDigits) + " of agents crashing" },
		format:  3,
		example: "0.25",
	})
)

// allDigits is enough to show a percentage as it was typed.
const allDigits = 12

func isComplete(g *model.Graph) bool {
	return g.Name == completeGraph && len(g.Edges) == 0
}

func graphPhrase(g *model.Graph) string {
	degree, isRegular := strings.CutPrefix(g.Name, "regular:")
	switch {
	case len(g.Edges) > 0:
		return strings.TrimSpace("the graph " + g.Name)
	case isRegular:
		return "a regular graph of degree " + degree
	case isComplete(g):
		return "the complete graph"
	}
	return "a " + g.Name
}
