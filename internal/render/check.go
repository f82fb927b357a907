package render

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// Check returns the document of a check.
func Check(r *properties.Result) *document.Document {
	plan := planCommand(r)
	return &document.Document{
		Kind:   "Check",
		Title:  terms.Instance(r.Config),
		Screen: checkScreen(r, plan),
		Lead:   lead(r, joinSentences(coverage(r)+unfinished(r), exhaustiveNote(r))),
		Sections: slices.Concat(
			propertySections(r), bestCheatSections(r), programSections(r), attackSections(r),
			honestRunSections(r), costSections(r),
		),
		Conclusion:   concludeCheck(r, plan),
		Traces:       traces(r),
		ChangedRules: len(r.Rules) > 0,
	}
}

// lead gives the parameters, the work that was done, and the protocol in brief.
func lead(r *properties.Result, work string) []string {
	return []string{terms.Parameters(r.Config), changedRules(r), work, terms.Primer}
}

func changedRules(r *properties.Result) string {
	if len(r.Rules) == 0 {
		return ""
	}
	return "With changed rules: " + strings.Join(r.Rules, ", ") + "."
}

// coverage says how many executions stand behind a result, and how they were counted.
func coverage(r *properties.Result) string {
	if !isEnumerated(r) {
		return briefCoverage(r)
	}
	how := "merged into " + words.Count(r.Coverage.States, "state")
	switch r.Coverage.Engine {
	case "unreduced":
		how = "in " + words.Count(r.Coverage.States, "run") + " of the model"
	case "bounded":
		how = "by bounds that are certain: one figure stands for two that round alike"
	}
	sampled := "None sampled."
	if isSampledAmongExact(r.Mode, orZero(r.BestCheat)) || hasSampledLocal(r) {
		sampled = "A figure that is sampled is marked."
	}
	return fmt.Sprintf("Exhaustive: all %s, %s. %s", executions(r), how, sampled)
}

// briefCoverage says only how many.
func briefCoverage(r *properties.Result) string {
	switch {
	case r.Sampling != nil && r.Sampling.Shard != "":
		return sampling(r.Sampling.Trials, r.Sampling.Seed) + " This is shard " + r.Sampling.Shard + " of them."
	case r.Sampling != nil:
		return sampling(r.Sampling.Trials, r.Sampling.Seed)
	case isEnumerated(r):
		return "Exhaustive: all " + executions(r) + "."
	}
	return "Exhaustive, but the " + executions(r) + " were not all covered."
}

func sampling(trials int64, seed uint64) string {
	return fmt.Sprintf("Sampled, which is not proof: %s of each run, seed %d.", words.Count(trials, "execution"), seed)
}

// executions rounds their number down, so that "all" of it stays true.
func executions(r *properties.Result) string {
	const roundingError = 1e-9
	log := orZero(r.Coverage).ExecutionsLog10 + roundingError
	exponent := math.Floor(log)
	tenths := math.Floor(math.Pow(10, log-exponent) * 10)
	return fmt.Sprintf("%.1f × 10^%.0f executions", tenths/10, exponent)
}

func unfinished(r *properties.Result) string {
	if r.Sampling != nil && !r.Complete {
		return " Not all of them have been run."
	}
	return ""
}

const howToResume = "If it was kept with -results FILE, -resume FILE goes on from here."

// resumeNote is for a sampled check that was stopped. A merge that lacks shards names those instead.
func resumeNote(r *properties.Result) string {
	lacksShards := slices.ContainsFunc(r.Properties, func(p properties.Property) bool {
		return strings.Contains(p.Detail, "unfinished shards")
	})
	if r.Sampling == nil || r.Complete || lacksShards {
		return ""
	}
	return howToResume
}

// isEnumerated is true if an engine accounted for every execution.
func isEnumerated(r *properties.Result) bool {
	engine := orZero(r.Coverage).Engine
	hasEngine := slices.Contains([]string{"reduced", "bounded", "unreduced"}, engine)
	return r.Sampling == nil && r.Outcomes != nil && hasEngine
}

// isPartial is true of a result that was interrupted, or is one shard.
func isPartial(r *properties.Result) bool { return !r.Complete || orZero(r.Sampling).Shard != "" }

// traces lists those of a result, gravest first.
func traces(r *properties.Result) []document.Trace {
	var all []document.Trace
	for _, p := range r.Properties {
		all = append(all, document.Trace{Name: "Violation of " + string(p.Name), Path: p.Trace})
	}
	if c := r.BestCheat; c != nil {
		all = append(all, document.Trace{Name: "Best cheat: " + c.Strategy, Path: c.Trace})
	}
	byGravity := []properties.Name{
		properties.Stolen, properties.ForgeryAccepted, properties.Split, properties.Disagreement, properties.Failure,
	}
	for _, risk := range byGravity {
		for _, w := range r.Witnesses {
			if w.Risk == risk {
				all = append(all, document.Trace{Name: witnessName(w), Path: w.Trace})
			}
		}
	}
	return all
}

func witnessName(w properties.Witness) string {
	switch {
	case w.Risk == properties.Stolen:
		return "Stolen by " + w.Strategy
	case w.Strategy != "":
		return "Risk: forgery by " + w.Strategy
	}
	return "Risk: " + string(w.Risk)
}

// listedProperties leaves out an equilibrium that passed. That speaks only of the strategies
// that were tried, so it would read as a second verdict on cheating, and a kinder one.
func listedProperties(r *properties.Result) []properties.Property {
	return lists.Filter(r.Properties, func(p properties.Property) bool {
		return p.Name != properties.Equilibrium || p.Verdict != properties.Passed
	})
}

const sameReason = "for the same reason"

// repeatsReason is true if a property is unknown for the same reason as the one before it.
func repeatsReason(all []properties.Property, i int) bool {
	return i > 0 && all[i].Verdict == properties.Unknown && all[i].Detail == all[i-1].Detail
}

func propertySections(r *properties.Result) []document.Section {
	section := document.Section{Title: "Properties", Notes: []string{premisesNote(r)}}
	listed := listedProperties(r)
	for i, p := range listed {
		f := document.Finding{
			Name:    string(p.Name),
			Verdict: string(p.Verdict),
			Tone:    document.ToneOf(p.Verdict),
			Meaning: terms.Meaning(p.Name),
			Details: []string{p.Detail},
			Trace:   p.Trace,
		}
		if repeatsReason(listed, i) {
			f.Details = []string{sameReason}
		}
		if p.Command != "" {
			f.Commands = []document.Command{repeatCommand(p)}
		}
		section.Findings = append(section.Findings, f)
	}
	return []document.Section{section}
}

// premisesNote defines the words that the meanings of the properties mark with an asterisk.
func premisesNote(r *properties.Result) string {
	note := "*An execution is good if " + goodMeans(r.Config.Loss > 0)
	if isMeasured(orZero(r.Good)) {
		note += "; the chance is " + rate(*r.Good)
	}
	if r.Config.Coalition > 0 {
		note += ". It is audited if each agent was asked for its votes, " +
			"and coherent if all hold one certificate or one fails"
	}
	return note + "."
}

func goodMeans(withLoss bool) string {
	if withLoss {
		return "all get a vote, all k differ, the lowest reaches all, and no message about its votes is lost"
	}
	return "all get a vote, all k differ, and the lowest reaches all"
}

// honestRunSections need the run with no coalition to have been measured.
func honestRunSections(r *properties.Result) []document.Section {
	if !isMeasured(orZero(r.Outcomes).Failure) {
		return nil
	}
	charts := document.Section{
		Title:  "Charts",
		Charts: func(ctx context.Context) []chart.Chart { return checkCharts(ctx, r) },
	}
	risks := []document.Section{riskSection(r)}
	return slices.Concat(risks, localSections(r), tieBreakSections(r), []document.Section{charts})
}

func costSections(r *properties.Result) []document.Section {
	c := r.Costs
	if c == nil {
		return nil
	}
	costs := fmt.Sprintf("%d rounds; %s messages and %s in all; largest message %s; an agent's memory %s",
		c.Rounds, words.Commas(int64(math.Round(c.Messages))), words.Bytes(c.Bits),
		words.Bytes(float64(c.LargestMessage)), words.Bytes(float64(c.Memory)))
	if r.Config.Tries() > 1 {
		costs += ". Messages and bytes count the expected tries, and no acknowledgements"
	}
	return []document.Section{{
		Title:   "Costs",
		Tagline: "over " + words.Count(c.Executions, "execution") + " with no coalition",
		Intro:   []string{costs},
	}}
}
