package render

import (
	"context"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/claims"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
)

// Claims tells a study of the paper's claims: each in full, and the verdicts alone.
func Claims(r *claims.Result) *document.Document {
	d := &document.Document{Kind: "Claims", Title: "The paper's claims, measured.", Summary: claimsSummary(r), Tone: document.ToneOf(r.Verdict()), Lead: []string{
		fmt.Sprintf("Sampled with α = %g of the agents faulty, γ = %g, %d strategies and seed %d. Rates have 95%% intervals.", r.Alpha, r.Gamma, len(r.Strategies), r.Seed),
		"Each claim is judged twice: under the paper's two checks, and under strict, which has all four.",
		claims.Caveat,
	}}
	sizes := document.Table{Head: []string{"agents n", "faulty", "members t", "rounds a phase q", "executions a run"}, Keys: 1}
	for _, s := range r.Sizes {
		sizes.Add(words.Commas(s.N), words.Commas(s.Faulty), words.Commas(s.Coalition), words.Commas(s.Q), words.Commas(s.Trials))
	}
	d.Sections = []document.Section{{Title: "The sizes sampled", Tables: []document.Table{sizes}}}
	overview := document.Table{Head: []string{"claim", "paper", "strict"}, Keys: 1, Badges: true}
	for _, claim := range r.Rows {
		overview.Add(claim.Title, string(claim.Paper.Verdict), string(claim.Strict.Verdict))
		d.Sections = append(d.Sections, claimSection(r, claim))
	}
	d.Sections = append(d.Sections, document.Section{Title: "Verdicts", Tables: []document.Table{overview}, Overview: true})
	return d
}

func claimSection(r *claims.Result, claim claims.Row) document.Section {
	out := document.Section{Title: claim.Title, Intro: []string{claim.Claim, "Rule: " + claim.Rule + "."}}
	presets, findings := []string{"paper", "strict"}, []claims.Finding{claim.Paper, claim.Strict}
	if claim.Paper.Verdict == claim.Strict.Verdict && claim.Paper.Measurement == claim.Strict.Measurement {
		presets, findings = []string{"both"}, findings[1:]
	}
	for i, f := range findings {
		finding := document.Finding{Name: presets[i], Verdict: string(f.Verdict), Tone: document.ToneOf(f.Verdict), Meaning: f.Measurement}
		if f.Command != "" {
			finding.Commands = []document.Command{{Label: "see it", Line: f.Command}}
		}
		out.Findings = append(out.Findings, finding)
	}
	out.Charts = func(context.Context) []chart.Chart { return claimCharts(r, claim) }
	return out
}

func claimsSummary(r *claims.Result) string {
	var titles []string
	for _, row := range r.Rows {
		if row.Strict.Verdict == r.Verdict() {
			titles = append(titles, row.Title)
		}
	}
	switch {
	case r.Verdict() == claims.Contradicted:
		return "Contradicted under strict: " + strings.Join(titles, "; ") + "."
	case !r.Complete:
		return "Interrupted, so every row is unknown under strict."
	case r.Verdict() == claims.Unknown:
		return "Nothing is contradicted under strict, but unknown: " + strings.Join(titles, "; ") + "."
	}
	return "Every row is supported under strict."
}
