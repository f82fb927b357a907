// Package terms describes an instance and its properties in plain words.
package terms

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/support"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Primer is the least that a reader needs to know of the protocol.
const Primer = "Each agent backs a colour, and gets a number k: the sum of the random votes sent to it. " +
	"The lowest k wins. Its certificate (k, colour and votes) spreads, and each agent checks it."

// Instance describes who takes part, and with which options, in one sentence.
func Instance(cfg model.Config) string {
	text := words.Count(cfg.N, "agent")
	if cfg.Faulty > 0 {
		text += fmt.Sprintf(", %s of them faulty (silent),", words.Commas(cfg.Faulty))
	}
	if len(cfg.Colors) == 0 {
		return text + " elect a leader" + Options(cfg) + "."
	}
	var groups []string
	for _, g := range cfg.Colors {
		groups = append(groups, fmt.Sprintf("%s (%s)", g.Name, words.Commas(g.Count)))
	}
	return text + " pick one of their colours" + Options(cfg) + ": " + words.List(groups, 6) + "."
}

// Options continues a sentence with those that are on, as in " on a ring, with sealed lists".
func Options(cfg model.Config) (text string) {
	if cfg.Graph != nil {
		text = " on " + graph(cfg.Graph)
	}
	var with []string
	if cfg.Sealed {
		with = append(with, "sealed lists")
	}
	if cfg.TieBreak {
		with = append(with, "a tie-break by label")
	}
	if cfg.Loss > 0 {
		with = append(with, words.Percent(cfg.Loss, 12)+" of messages lost")
	}
	// An option that is new to this package is still named.
	if with = append(with, support.Declined(cfg, "Graph", "Sealed", "TieBreak", "Loss")...); with != nil {
		text += ", with " + And(with)
	}
	return text
}

func graph(g *model.Graph) string {
	degree, isRegular := strings.CutPrefix(g.Name, "regular:")
	switch {
	case len(g.Edges) > 0:
		return strings.TrimSpace("the graph " + g.Name)
	case isRegular:
		return "a regular graph of degree " + degree
	case g.Name == "complete":
		return "the complete graph"
	}
	return "a " + g.Name
}

// And joins items as in "a, b and c".
func And(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Parameters describes the rest of an instance.
func Parameters(cfg model.Config) string {
	checks := cfg.Verify.String()
	if cfg.Verify == model.Strict {
		checks = "all four"
	}
	return fmt.Sprintf("q = %s in each of 4 phases; votes mod m = %d; checks: %s.", words.Count(cfg.Q, "round"), cfg.M, checks)
}

// Meaning says what a property or a risk is, with its premise.
func Meaning(name properties.Name) string { return meanings[name] }

var meanings = map[properties.Name]string{
	properties.Termination: "Every honest agent decides or fails within 4q rounds.",
	properties.Agreement:   "If good*, the lowest k wins. Agents that met agree.",
	properties.Validity:    "If all are honest, they decide a colour that one backs.",
	properties.Fairness:    "If good*, a colour's chance is its share of the agents.",
	properties.Forgery:     "If audited and coherent*, no false certificate passes.",
	properties.Equilibrium: "No cheat pays for every member of the coalition.",

	properties.Failure:         "an honest agent gives up",
	properties.Split:           "agents disagree unawares",
	properties.ForgeryAccepted: "a forgery is accepted",
}
