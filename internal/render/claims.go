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

// Claims returns the document of a study of the paper's claims: each in full, and then the verdicts alone.
func Claims(r *claims.Result) *document.Document {
	setting := fmt.Sprintf("Sampled with α = %g of the agents faulty, γ = %g, %d strategies and seed %d. "+
		"Rates have 95%% intervals.", r.Alpha, r.Gamma, len(r.Strategies), r.Seed)
	sections := []document.Section{sizesSection(r)}
	for _, claim := range r.Rows {
		sections = append(sections, claimSection(r, claim))
	}
	return &document.Document{
		Kind:  "Claims",
		Title: "The paper's claims, measured.",
		Lead: []string{
			setting,
			"Each claim is judged twice: under the paper's two checks, and under strict, which has all four.",
			claims.Caveat,
		},
		Sections:   append(sections, claimVerdictsSection(r)),
		Conclusion: document.Conclusion{Summary: claimsSummary(r), Tone: document.ToneOf(r.Verdict())},
	}
}

func sizesSection(r *claims.Result) document.Section {
	t := document.Table{
		Head: []string{"agents n", "faulty", "members t", "rounds a phase q", "executions a run"},
		Keys: 1,
	}
	for _, s := range r.Sizes {
		t.Add(words.Commas(s.N), words.Commas(s.Faulty), words.Commas(s.Coalition),
			words.Commas(s.Q), words.Commas(s.Trials))
	}
	return document.Section{Title: "The sizes sampled", Tables: []document.Table{t}}
}

func claimVerdictsSection(r *claims.Result) document.Section {
	t := document.Table{Head: []string{"claim", "paper", "strict"}, Keys: 1, Badges: true}
	for _, claim := range r.Rows {
		t.Add(claim.Title, string(claim.Paper.Verdict), string(claim.Strict.Verdict))
	}
	return document.Section{Title: "Verdicts", Tables: []document.Table{t}, Overview: true}
}

func claimSection(r *claims.Result, claim claims.Row) document.Section {
	findings := []document.Finding{claimFinding("paper", claim.Paper), claimFinding("strict", claim.Strict)}
	if claim.Paper.Verdict == claim.Strict.Verdict && claim.Paper.Measurement == claim.Strict.Measurement {
		findings = []document.Finding{claimFinding("both", claim.Strict)}
	}
	return document.Section{
		Title:    claim.Title,
		Intro:    []string{claim.Claim, "Rule: " + claim.Criterion + "."},
		Findings: findings,
		Charts:   func(context.Context) []chart.Chart { return claimCharts(r, claim) },
	}
}

func claimFinding(preset string, f claims.Finding) document.Finding {
	finding := document.Finding{
		Name:    preset,
		Verdict: string(f.Verdict),
		Tone:    document.ToneOf(f.Verdict),
		Meaning: f.Measurement,
	}
	if f.Command != "" {
		finding.Commands = []document.Command{{Label: "see it", Line: f.Command}}
	}
	return finding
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
