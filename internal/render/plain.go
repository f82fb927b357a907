package render

import (
	"regexp"
	"strings"

	"github.com/fairgossip/fairgossip/properties"
)

// The sentences in a result are part of its JSON, so they do not change. They were written
// for the full text. This file puts them into the words of the README, for a screen.

// rewrite replaces what a pattern matches.
type rewrite struct {
	pattern *regexp.Regexp
	with    string
}

func replace(pattern, with string) rewrite { return rewrite{regexp.MustCompile(pattern), with} }

// rewrites are applied in order.
var rewrites = []rewrite{
	// Why a property is violated or unknown.
	replace(`^χ² = [^;]*; (colour .*?) wins `, "$1 wins about "),
	replace(` \(\d+/\d+\) of good`, " of good"),
	replace(`the paper promises fairness on the complete graph only`, "the paper needs all agents connected"),
	replace(`^no execution is audited: .*`, "there are too few rounds for each agent's list to be read"),
	replace(`^no execution that was counted is audited: .*`, "some agent's list is never read"),
	replace(`^no sampled execution was audited and coherent`,
		"in every sample some list was not read, or two claims were never compared"),
	replace(`the lowest draw`, "the lowest number"),
	replace(`^the bounds on the gain of (.*) lie on both sides of .*: `,
		"the bounds leave open whether $1 would pay: "),
	replace(`^the reduction does not apply, as .*`, "the exact method does not cover these rules: sample instead"),
	replace(`^with these rules the executions cannot be merged.*`,
		"with these rules the executions are too many to run: sample instead"),
	replace(`^Conflict lets different certificates pass`, "the changed rules let different claims pass"),
	replace(`(model is not as the (exact method|ceiling) assumes): .*`, "$1: -v says how."),

	// Why the best cheat has its verdict.
	replace(`^No strategy can win more than the share plus ε = \S+`, ""),
	replace(`That is an argument, whose premises were tested on the model with at most six agents`,
		"That is an argument, whose assumptions were tested with up to six agents"),
	replace(`That is only because the rounds`, "It is safe only because the rounds"),
	replace(`Graphs and loss were tested only by sampling, on another network of five agents\.`,
		"Graphs and loss were only sampled."),
	replace(`But most elections fail even when nobody cheats\.`, ""), // the headline says so
	replace(`Members are spared (.*?), so following the protocol`, "Cheaters are spared $1, so honest play"),
	replace(`: equilibrium compares with following the protocol`, ""),
	replace(`which the members have`, "which the cheaters have"),
	replace(`favour the members`, "favour the cheaters"),
	replace(`within ε of the share`, "close enough to be safe"),
	replace(`by more than ε = `, "by more than "),
	replace(`a certificate`, "a claim"),
	replace(`([Nn]o|The) strategy\b`, "$1 cheat"),
	replace(`The strategies`, "The cheats"),

	// A plan gives its rounds as a flag.
	replace(`\(γ = `, "(-gamma "),
}

var greekLetters = strings.NewReplacer(
	"α", "alpha", "γ", "gamma", "ε", "epsilon", "χ²", "chi-squared", "χ", "chi",
)

// whileOpen rewords the lack of a remedy where no cheat is known, and so there may be nothing to remedy.
var whileOpen = []rewrite{
	replace(`^No remedy is known [^:]*\.`, ""),
	replace(`^No remedy is known for this network: even`, "Even"),
	replace(`^No remedy is proved [^:]*: try`, "Try"),
}

// plain returns text as a screen may show it.
func plain(text string) string {
	return strings.TrimSpace(greekLetters.Replace(rewritten(text, rewrites)))
}

func rewritten(text string, all []rewrite) string {
	for _, r := range all {
		text = r.pattern.ReplaceAllString(text, r.with)
	}
	return text
}

// These match sentences in the detail of a best cheat that a screen gives a place of their own.
var (
	aboutNoCeiling  = regexp.MustCompile(`ceiling (needs|does not|assumes)|no ceiling`)
	aboutHonestPlay = regexp.MustCompile(`^Honest play already|^Cheaters are spared`)
	aboutGain       = regexp.MustCompile(`^Yet (.*) gains over honest play, (by [^.]*)\.`)
)

// splitOff takes the sentences that match out of some reasons.
func splitOff(about *regexp.Regexp, reasons string) (taken, others string) {
	for s := range strings.SplitAfterSeq(reasons, ". ") {
		if about.MatchString(s) {
			taken += s
		} else {
			others += s
		}
	}
	return strings.TrimSpace(taken), strings.TrimSpace(others)
}

// gainNote says how a cheat pays although the instance is not exposed. It is "" if none does.
func gainNote(best *properties.BestCheat) string {
	note, _ := splitOff(aboutGain, orZero(best).Detail)
	return note
}

var remedyStart = regexp.MustCompile(
	`Remedy: |No remedy |No number of rounds |The check was interrupted before a remedy`,
)

// splitRemedy divides the detail of a best cheat into its reasons and its remedy. Either may be "".
func splitRemedy(detail string) (reasons, remedy string) {
	at := remedyStart.FindStringIndex(detail)
	if at == nil {
		return detail, ""
	}
	return detail[:at[0]], detail[at[0]:]
}
