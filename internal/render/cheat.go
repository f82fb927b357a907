package render

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// bestCheatSections are those of a check, which points to the search where the question is open.
func bestCheatSections(r *properties.Result) []document.Section {
	if r.BestCheat == nil {
		return nil
	}
	f := cheatFinding(r)
	switch {
	case !canSearch(r):
	case len(r.Rules) > 0:
		f.Details = append(f.Details, searchInGo)
	default:
		f.Commands = []document.Command{searchCommand(r)}
	}
	return []document.Section{cheatSection(r, f)}
}

const searchInGo = "To look for one under these rules, call search.Best, which is check search in Go."

// canSearch is true if a search might settle what a finished check left open.
func canSearch(r *properties.Result) bool {
	return r.BestCheat.Verdict == properties.Open && !isPartial(r)
}

func cheatSection(r *properties.Result, f document.Finding) document.Section {
	members := words.Count(r.Config.Coalition, "cheater")
	return document.Section{
		Title:    "Best cheat",
		Tagline:  fmt.Sprintf("can a coalition of %s beat its share of %.4g?", members, r.BestCheat.Share),
		Findings: []document.Finding{f},
		Charts:   func(ctx context.Context) []chart.Chart { return []chart.Chart{cheatChart(ctx, r)} },
	}
}

func cheatFinding(r *properties.Result) document.Finding {
	c := *r.BestCheat
	f := document.Finding{
		Name:    "best cheat",
		Verdict: string(c.Verdict),
		Tone:    cheatTone(&c, r.Outcomes),
		Trace:   c.Trace,
	}
	wins := fmt.Sprintf("%s wins with probability %s.", c.Strategy, cheatWins(c, r.Mode))
	switch c.Verdict {
	case properties.Exposed:
		f.Meaning = "Yes: " + wins
	case properties.Safe:
		f.Meaning = "No, whatever it does, beyond a tolerated gain ε."
	default:
		f.Meaning = "Not known. Neither safety nor a cheat is shown."
		if gainNote(&c) != "" {
			f.Meaning = "Not known. A cheat pays, but none is shown to " + beatTheShare(c) + "."
		}
	}
	if c.Wins != nil && c.Verdict != properties.Exposed {
		f.Details = append(f.Details, "The best known: "+wins)
	}
	readsVotes := c.Strategy == bestcheat.Spoil && !r.Config.Sealed
	if readsVotes && c.Verdict == properties.Exposed {
		f.Details = append(f.Details, "It reads the honest votes, and votes to lift each rival's k.")
	}
	f.Details = append(f.Details, ceilingDetails(r)...)
	f.Details = append(f.Details, c.Detail)
	if c.Verdict == properties.Safe {
		f.Details = append(f.Details, safeAssumes(r.Config.Sealed))
	}
	if detail := eachAgentDetail(c, r.Config); detail != "" {
		f.Details = append(f.Details, detail)
	}
	return f
}

func ceilingDetails(r *properties.Result) []string {
	c := r.BestCheat
	if c.Ceiling == nil {
		return nil
	}
	details := []string{"The ceiling, which no strategy can pass, is " + ceilingText(*c.Ceiling, c.Share) + "."}
	if slices.ContainsFunc(cheatsTried(r), func(tried cheatTried) bool { return isAboveCeiling(tried.wins, c) }) {
		details = append(details, byChance)
	}
	return details
}

// isSampledAmongExact is true of a sampled figure in an exhaustive check, which must be marked.
func isSampledAmongExact(mode properties.Mode, c properties.BestCheat) bool {
	return mode == properties.Exhaustive && orZero(c.Wins).Trials > 0
}

// A figure within roundingMargin of another could be rounded past it.
const (
	roundingMargin = 1e-4
	ceilingDigits  = 5
)

func cheatWins(c properties.BestCheat, mode properties.Mode) string {
	wins := orZero(c.Wins)
	switch {
	case isSampledAmongExact(mode, c):
		return rate(wins) + " (sampled)"
	case !wins.Sampled() && c.Ceiling != nil && *c.Ceiling-wins.Low < roundingMargin:
		return words.AtLeast(wins.Low, ceilingDigits)
	}
	return rate(wins)
}

func ceilingText(ceiling, share float64) string { return ceilingOrExcess(ceiling, ceiling-share) }

// ceilingOrExcess gives the excess where rounding up would make a safe ceiling look unsafe.
func ceilingOrExcess(ceiling, excess float64) string {
	if excess > 0 && excess < roundingMargin {
		return "share + " + words.AtMost(excess, 2)
	}
	return words.AtMost(ceiling, ceilingDigits)
}
