package bestcheat

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// This file only words what the others have found. Its sentences are part of the
// JSON, as best_cheat.detail, and package render reads the remedy out of them.

// paragraph is some sentences.
type paragraph []string

func (p *paragraph) add(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

func (f facts) detail() string {
	if f.best.Verdict == properties.Safe {
		return strings.Join(f.whySafe(), " ")
	}
	return strings.Join(f.whyNotSafe(), " ")
}

func (f facts) whySafe() paragraph {
	var p paragraph
	p.add("No strategy can win more than the share plus ε = %.3g.", f.epsilon)
	if f.sampled {
		p.add("That is an argument, whose premises were tested on the model with at most six agents.")
	}
	if f.onNetwork {
		p.add("Graphs and loss were tested only by sampling, on another network of five agents.")
	}
	if f.tooFewRounds {
		p.add("That is only because the rounds are too few for a certificate to spread, so honest elections fail too.")
	} else if f.mostFail {
		p.add("But most elections fail even when nobody cheats.")
	}
	p = append(p, f.gainer.explain()...)
	if f.best.Wins != nil && f.best.Wins.Low > *f.best.Ceiling {
		p.add("The sample of %s is above the ceiling.", f.best.Strategy)
		p.add("That should be chance: if another seed repeats it, please report a bug.")
	}
	return p
}

func (f facts) whyNotSafe() paragraph {
	p := append(f.whatWasRun(), f.gainer.explain()...)
	if len(f.favouredBy) > 0 {
		p.add("Honest play already beats the share: %s.", strings.Join(f.favouredBy, ", and "))
	}
	if f.noCeiling != nil {
		reason := f.noCeiling.Error()
		p.add("%s%s.", strings.ToUpper(reason[:1]), reason[1:])
	}
	if f.onGraph && f.best.Verdict == properties.Exposed && len(f.favouredBy) == 0 {
		p.add("On a graph a good position can beat the share by itself: " +
			"equilibrium compares with following the protocol.")
	}
	if len(f.spared) > 0 {
		p.add("Members are spared %s, so following the protocol beats the share by itself.", words.And(f.spared))
	}
	if f.lossy && f.best.Verdict == properties.Open && f.gainer == nil {
		p.add("Lost messages make elections fail, so a cheat can pay and still be below the share.")
	}
	if f.remedy != nil {
		p.add("%s", f.remedy.sentence())
	}
	if f.remedyMayFail {
		p.add("Most elections may still fail.")
	}
	return p
}

// explain has nothing to say of nil.
func (g *gainer) explain() paragraph {
	switch {
	case g == nil:
		return nil
	case g.fewerFailures:
		return paragraph{"Yet " + g.name + " gains over honest play, by making fewer elections fail."}
	}
	return paragraph{"Yet " + g.name + " gains over honest play, by winning more of the elections that succeed."}
}

// whatWasRun says why the strategies that were run do not settle the matter, if they do not.
func (f facts) whatWasRun() paragraph {
	if f.partial {
		return paragraph{"The strategies are judged once all trials are in."}
	}
	var p paragraph
	if f.unfinished {
		p.add("Some known cheats were not tried, as the check was interrupted.")
	}
	if f.tooLarge {
		p.add("Some known cheats, such as spoil, were not tried, as one execution is too large.")
	}
	if f.best.Verdict != properties.Open {
		return p
	}
	if f.best.Wins == nil {
		p.add("No strategy that was run is shown to beat the share.")
	} else {
		p.add("No strategy that was run is shown to beat the share by more than ε = %.3g.", f.epsilon)
	}
	if f.best.Ceiling != nil {
		p.add("The ceiling is too high to rule out one that does.")
	}
	return p
}

func (r remedy) sentence() string {
	switch r.kind {
	case makesSafe:
		return fmt.Sprintf("Remedy: with %s it is safe.", r.changes())
	case lowersCeiling:
		const format = "Remedy: with %s no strategy wins more than %s, though that is not within ε of the share."
		return fmt.Sprintf(format, r.changes(), words.AtMost(r.ceiling, 5))
	case unconfirmed:
		return fmt.Sprintf("No remedy is confirmed: with %s, %v.", r.changes(), r.whyUnconfirmed)
	case interrupted:
		return "The check was interrupted before a remedy was confirmed."
	case worthTrying:
		return fmt.Sprintf("No remedy is proved %s: try %s, and check again.", r.setting(), r.changes())
	case noneForNetwork:
		if r.whyNoCeiling != nil {
			return fmt.Sprintf("No remedy is known for this network: even with %s, %v.", r.changes(), r.whyNoCeiling)
		}
		return "No remedy is known " + r.setting() + "."
	default:
		return "No number of rounds is shown to make it safe: try a smaller coalition, or a larger -m or -epsilon."
	}
}

// setting names what keeps the changed instance from having a ceiling.
func (r remedy) setting() string {
	if uncovered := ceiling.Uncovered(r.changed); len(uncovered) > 0 {
		return "with " + words.And(uncovered)
	}
	return "for this network"
}

func (r remedy) changes() string {
	var changes []string
	if r.standardRules {
		changes = append(changes, "the standard rules")
	}
	if len(r.flags) > 0 {
		changes = append(changes, strings.Join(r.flags, " "))
	}
	return words.And(changes)
}
