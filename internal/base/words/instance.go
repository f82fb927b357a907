package words

import (
	"fmt"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Instance describes who takes part, in one sentence.
func Instance(cfg model.Config) string {
	text := Count(cfg.N, "agent")
	if cfg.Faulty > 0 {
		text += fmt.Sprintf(", %s of them faulty (silent),", Commas(cfg.Faulty))
	}
	if len(cfg.Colors) == 0 {
		text += " elect a leader."
	} else {
		var groups []string
		for _, g := range cfg.Colors {
			groups = append(groups, fmt.Sprintf("%s (%s)", g.Name, Commas(g.Count)))
		}
		text += " pick one of their colours: " + List(groups, 6) + "."
	}
	return text
}

// Parameters describes the rest of an instance.
func Parameters(cfg model.Config) string {
	return fmt.Sprintf("q = %s in each of 4 phases; votes mod m = %d; checks: %s", Count(cfg.Q, "round"), cfg.M, cfg.Verify)
}

// Meaning says what a property or a risk is, with its premise.
func Meaning(name properties.Name) string { return meanings[name] }

var meanings = map[properties.Name]string{
	properties.Termination: "Every honest agent decides or fails within the 4q rounds.",
	properties.Agreement:   "Good* executions elect the lowest draw; agents that met never differ.",
	properties.Validity:    "With no coalition, every decided colour is some active agent's.",
	properties.Fairness:    "In good* executions, each colour wins as often as its share.",
	properties.Forgery:     "In audited, coherent** executions, no forged certificate is accepted.",
	properties.Equilibrium: "No cheat pays for every member of the coalition.",

	properties.Failure:         "an honest agent gives up",
	properties.Split:           "agents disagree unawares",
	properties.ForgeryAccepted: "a forgery is accepted",
}

// Footnotes explain the stars in Meaning.
var Footnotes = [...]string{
	"*good: all get a vote, all draws (k) differ, and the lowest reaches all",
	"**audited: each agent was asked for its votes; coherent: all hold one certificate, or one failed",
}
