package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// checkScreen answers three questions: does the election work, how often does it fail, and
// can anyone cheat? Each answer ends with what to do next.
func checkScreen(r *properties.Result, plan document.Command) document.Screen {
	work := briefCoverage(r) + unfinished(r)
	s := document.Screen{
		Title:   screenTitle(r.Config),
		Setting: joinSentences(screenParameters(r.Config), changedRules(r), work, exhaustiveNote(r)),
		Answers: []document.Answer{propertiesAnswer(r)},
	}
	if isMeasured(orZero(r.Outcomes).Failure) {
		s.Answers = append(s.Answers, failureAnswer(r, plan))
	}
	if r.BestCheat != nil {
		s.Answers = append(s.Answers, checkCheatAnswer(r))
	}
	return s
}

// The columns that a screen gives to a name which the user chose.
const (
	colourNameWidth = 16
	graphNameWidth  = 40
)

func screenTitle(cfg model.Config) string {
	title := terms.Instance(withShortNames(cfg))
	if cfg.Coalition > 0 {
		title += " " + words.Commas(cfg.Coalition) + " may cheat."
	}
	return title
}

func withShortNames(cfg model.Config) model.Config {
	cfg.Colors = slices.Clone(cfg.Colors)
	for i, group := range cfg.Colors {
		cfg.Colors[i].Name = document.Clip(words.Safe(group.Name), colourNameWidth)
	}
	if cfg.Graph != nil {
		graph := *cfg.Graph
		graph.Name = document.Clip(words.Safe(graph.Name), graphNameWidth)
		cfg.Graph = &graph
	}
	return cfg
}

// screenParameters gives m only if it is not the default.
func screenParameters(cfg model.Config) string {
	parts := []string{words.Count(cfg.Q, "round") + " a phase"}
	if cfg.M != model.Default(cfg.N).M {
		parts = append(parts, fmt.Sprint("numbers below ", cfg.M))
	}
	switch cfg.Verify {
	case model.Strict:
		parts = append(parts, "all four checks")
	case 0:
		parts = append(parts, "no checks")
	default:
		parts = append(parts, "checks: "+cfg.Verify.String())
	}
	return strings.Join(parts, ", ") + "."
}

// statements say what each property promises, with its premise, and what a violation shows.
// Equilibrium is listed only with its own reason.
var statements = map[properties.Name]struct{ holds, violated string }{
	properties.Termination: {
		holds:    "every honest agent decides or fails",
		violated: "an honest agent neither decides nor fails",
	},
	properties.Agreement: {
		holds:    "in a good execution, the lowest number wins",
		violated: "agents that met decide differently, or a good execution does not elect the lowest number",
	},
	properties.Validity: {
		holds:    "with no cheat, the winner is some agent's colour",
		violated: "the winner is a colour that no agent backs",
	},
	properties.Fairness: {
		holds: "each colour wins its share of the good executions",
	},
	properties.Forgery: {
		holds:    "no false claim fools all, if each agent's list was read",
		violated: "a false claim fools all, though each list was read",
	},
}

func propertiesAnswer(r *properties.Result) document.Answer {
	a := propertiesHeadline(r)
	listed := lists.Filter(listedProperties(r), func(p properties.Property) bool { return !isToldWithCheats(r, p) })
	if shareOneReason(listed) {
		a.Headline = "Nothing violated, but unknown: every property."
		a.Say(document.Essential, sentence(plain(listed[0].Detail)))
		a.Say(document.Essential, resumeNote(r))
		return a
	}
	for i, p := range listed {
		text := statement(r, p)
		if repeatsReason(listed, i) {
			text = sameReason
		}
		addProperty(&a, p, screenWord(r, p.Verdict), text)
	}
	a.Say(document.Essential, forgeryCaveat(r.Local, r.Properties))
	a.Say(document.Extra, goodNote(r))
	a.Say(document.Essential, scopeNote(r))
	a.Say(document.Essential, shardNote(r))
	a.Say(document.Essential, resumeNote(r))
	return a
}

// isToldWithCheats is true of a violated equilibrium, which would otherwise be a second verdict on cheating.
func isToldWithCheats(r *properties.Result, p properties.Property) bool {
	return p.Name == properties.Equilibrium && p.Verdict == properties.Violated && r.BestCheat != nil
}

// screenWord avoids "passed" in an exposed election, where it would read as a verdict on the whole.
func screenWord(r *properties.Result, v properties.Verdict) string {
	if v == properties.Passed && orZero(r.BestCheat).Verdict == properties.Exposed {
		return "held"
	}
	return string(v)
}

func propertiesHeadline(r *properties.Result) document.Answer {
	trouble := propertyTrouble(r)
	isViolated := len(namesWith(r.Properties, properties.Violated)) > 0 || len(risksTooHigh(r)) > 0
	switch {
	case isViolated:
		if isToldWithCheats(r, r.Property(properties.Equilibrium)) {
			trouble = strings.Replace(trouble, "equilibrium", "equilibrium (see below)", 1)
		}
		return document.Answer{Headline: trouble, Tone: document.Bad}
	case trouble != "":
		return document.Answer{Headline: trouble, Tone: document.Doubt}
	}
	a := document.Answer{Headline: noViolation + ".", Tone: document.Good}
	if r.Sampling != nil {
		a.Headline = noViolation + " in the samples."
	}
	if len(warnings(r, document.Command{})) > 0 {
		a.Tone = document.Neutral // green would be read as all being well
	}
	return a
}

// shareOneReason is true if all are unknown for one reason, as when a check is interrupted.
func shareOneReason(all []properties.Property) bool {
	differs := func(p properties.Property) bool { return p.Verdict != properties.Unknown || p.Detail != all[0].Detail }
	return len(all) > 0 && all[0].Detail != "" && !slices.ContainsFunc(all, differs)
}

// addProperty adds a verdict, and the way to see it if it is a violation.
func addProperty(a *document.Answer, p properties.Property, verdict, text string) {
	a.Lines = append(a.Lines, document.Line{Name: string(p.Name), Verdict: verdict, Text: text})
	addEvidence(a, p)
}

func addEvidence(a *document.Answer, p properties.Property) {
	if p.Trace != "" {
		a.Watch(document.Essential, p.Trace)
	} else {
		a.Suggest(document.Essential, repeatCommand(p))
	}
}

// statement says in a line what a property's verdict means.
func statement(r *properties.Result, p properties.Property) string {
	isViolated := p.Verdict == properties.Violated
	switch {
	case isViolated && p.Name == properties.Equilibrium:
		return "every cheater gains by " + payingCheats(r)
	case isViolated && p.Name != properties.Fairness:
		return statements[p.Name].violated
	case holds(p):
		return statements[p.Name].holds
	}
	return plain(p.Detail)
}

func holds(p properties.Property) bool {
	return p.Verdict == properties.Proved || p.Verdict == properties.Passed
}

// mostListed is how many cheats or risks a line names before it counts the rest.
const mostListed = 5

func payingCheats(r *properties.Result) string {
	var names []string
	for _, a := range r.Attacks {
		if a.Gain.Pays {
			names = append(names, a.Strategy)
		}
	}
	return words.List(names, mostListed)
}

// goodNote gives the premise of agreement and fairness, and how often it holds.
func goodNote(r *properties.Result) string {
	conditions := []string{"nobody cheats", "all get a vote", "no numbers tie", "the lowest reaches all"}
	if isMeasured(stoppedWinner(r.Local)) {
		conditions[0] = "nobody cheats or crashes"
	}
	if r.Config.Loss > 0 {
		conditions = append(conditions, "no message about its votes is lost")
	}
	last := len(conditions) - 1
	note := "An execution is good if " + strings.Join(conditions[:last], ", ") + ", and " + conditions[last]
	if isMeasured(orZero(r.Good)) {
		note += " (" + percentOrRange(*r.Good) + " are)"
	}
	return note + "."
}

// scopeNote says how far the proofs of an exhaustive check reach.
func scopeNote(r *properties.Result) string {
	proved := lists.Filter(r.Properties, func(p properties.Property) bool { return p.Verdict == properties.Proved })
	if len(proved) == 0 {
		return ""
	}
	someDetailHas := func(phrase string) bool {
		has := func(p properties.Property) bool { return strings.Contains(p.Detail, phrase) }
		return slices.ContainsFunc(proved, has)
	}
	note := "Proved for honest play"
	if len(r.Strategies) > 0 && r.Property(properties.Termination).Verdict == properties.Proved {
		note += " and " + words.Count(len(r.Strategies), "chosen cheat")
	}
	if r.Property(properties.Forgery).Verdict == properties.Proved {
		note += " (forgery: for claims within two edits of a true one)"
	}
	if someDetailHas("edited definition") {
		note += ", on an edited model"
	}
	if someDetailHas("premises") {
		note += ", given assumptions that were tested on the model"
	}
	note += untestedClause(r.Config, someDetailHas)
	if r.Property(properties.Forgery).Verdict == properties.Passed {
		note += ". Forgery was only tested, as the checks are changed"
	}
	return note + "."
}

// untestedClause says what the examination left out, by the phrases of the verdicts' details.
func untestedClause(cfg model.Config, says func(phrase string) bool) string {
	isInParts := says("in two parts")
	skipsRounds := says(fmt.Sprintf("of the %d rounds", cfg.Q))
	skipsPeers := says("not with every peer")
	switch {
	case isInParts && says("among only"):
		return ", but only with fewer rounds or fewer agents, and not on every step"
	case isInParts:
		return ", but most of them with fewer rounds, and not on every step"
	case skipsRounds && skipsPeers:
		return ", for every agent, though not in every round or with every peer"
	case skipsPeers:
		return ", for every agent and round, though not with every peer"
	case skipsRounds:
		return ", though not in every round"
	}
	return ""
}
