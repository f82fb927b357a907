package render

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func bestCheat(r *properties.Result) []document.Section {
	if r.BestCheat == nil {
		return nil
	}
	out := cheatSection(r)
	switch f := &out.Findings[0]; {
	case r.BestCheat.Verdict != properties.Open, isPartial(r):
	case len(r.Rules) == 0:
		f.Commands = []document.Command{{Label: "look for one", Line: instanceCommand("check search", *r)}}
	default:
		f.Details = append(f.Details, "To look for one under these rules, call search.Best, which is check search in Go.")
	}
	return []document.Section{out}
}

func cheatSection(r *properties.Result) document.Section {
	return document.Section{
		Title:    "Best cheat",
		Tagline:  fmt.Sprintf("can a coalition of %s beat its share of %.4g?", words.Count(r.Config.Coalition, "cheater"), r.BestCheat.Share),
		Findings: []document.Finding{cheatFinding(*r.BestCheat, r.Mode)},
		Charts:   func(ctx context.Context) []chart.Chart { return []chart.Chart{cheatChart(ctx, r)} },
	}
}

func cheatFinding(c properties.BestCheat, mode properties.Mode) document.Finding {
	f := document.Finding{Name: "best cheat", Verdict: string(c.Verdict), Tone: document.ToneOf(c.Verdict), Trace: c.Trace}
	wins := fmt.Sprintf("%s wins with probability %s.", c.Strategy, cheatWins(c, mode))
	switch c.Verdict {
	case properties.Exposed:
		f.Meaning = "Yes: " + wins
	case properties.Safe:
		f.Meaning = "No, whatever it does, beyond a tolerated gain ε."
	default:
		f.Meaning = "Not known. Neither safety nor a cheat is shown."
	}
	if c.Wins != nil && c.Verdict != properties.Exposed {
		f.Details = append(f.Details, "The best known: "+wins)
	}
	if c.Strategy == bestcheat.Spoil && c.Verdict == properties.Exposed {
		f.Details = append(f.Details, "It reads the honest votes, and votes to lift each rival's k.")
	}
	if c.Ceiling != nil {
		f.Details = append(f.Details, "The ceiling, which no strategy can pass, is "+ceilingText(*c.Ceiling, c.Share)+".")
		if wins := orZero(c.Wins); wins.Value > *c.Ceiling && wins.Exact == nil && c.Verdict != properties.Safe {
			f.Details = append(f.Details, "A sample can come out above it by chance.")
		}
	}
	f.Details = append(f.Details, c.Detail)
	return f
}

// isSampledIn is true of a sampled figure among exact ones, which must be marked.
func isSampledIn(mode properties.Mode, c properties.BestCheat) bool {
	return mode == properties.Exhaustive && orZero(c.Wins).Trials > 0
}

func cheatWins(c properties.BestCheat, mode properties.Mode) string {
	switch wins := orZero(c.Wins); {
	case isSampledIn(mode, c):
		return rate(wins) + " (sampled)"
	case wins.Exact != nil && c.Ceiling != nil && *c.Ceiling-wins.Value < 1e-4:
		return words.AtLeast(wins.Value, 5) // rounding must not lift it above the ceiling
	default:
		return rate(wins)
	}
}

func ceilingText(ceiling, share float64) string { return ceilingWith(ceiling, ceiling-share) }

// ceilingWith gives the excess where rounding up would make a safe ceiling look unsafe.
func ceilingWith(ceiling, excess float64) string {
	if excess > 0 && excess < 1e-4 {
		return "share + " + words.AtMost(excess, 2)
	}
	return words.AtMost(ceiling, 5)
}
