// Package terms describes an instance and its properties in plain words. It holds the
// sentences that a result and the story of a trace share. Start at [Instance].
package terms

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Primer is the least that a reader needs to know of the protocol.
const Primer = "Each agent backs a colour, and gets a number k: the sum of the random votes sent to it. " +
	"The lowest k wins. Its certificate (k, colour and votes) spreads, and each agent checks it."

// mostColours is how many a title names before it counts the rest.
const mostColours = 6

// Instance describes who takes part, and with which options, in one sentence.
func Instance(cfg model.Config) string {
	text := words.Count(cfg.N, "agent")
	if cfg.Faulty > 0 {
		text += fmt.Sprintf(", %s of them faulty (silent),", words.Commas(cfg.Faulty))
	}
	if len(cfg.Colors) == 0 {
		return text + " elect a leader" + options.Phrase(cfg) + "."
	}
	var groups []string
	for _, g := range cfg.Colors {
		groups = append(groups, fmt.Sprintf("%s (%s)", g.Name, words.Commas(g.Count)))
	}
	return text + " pick one of their colours" + options.Phrase(cfg) + ": " + words.List(groups, mostColours) + "."
}

// Parameters describes the rest of an instance.
func Parameters(cfg model.Config) string {
	checks := cfg.Verify.String()
	if cfg.Verify == model.Strict {
		checks = "all four"
	}
	return fmt.Sprintf("q = %s in each of 4 phases; votes mod m = %d; checks: %s.",
		words.Count(cfg.Q, "round"), cfg.M, checks)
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
	properties.Split:           "none fails, yet they differ",
	properties.ForgeryAccepted: "a forgery is accepted",
}
