package claims

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/telling/render"
)

// Text returns r for a terminal: each row in full, and then the verdicts alone.
func (r *Result) Text(style render.Style) string {
	text := words.Wrap(0, r.Scope()) + words.Wrap(0, Caveat) + "\n" + words.Table("  ", r.sizeRows())
	for _, row := range r.Rows {
		text += style.Heading(row.Title) + "  " + words.Wrap(2, row.Claim) + "  " + words.Wrap(2, "Rule: "+row.Rule+".")
		if p, s := row.Paper, row.Strict; p.Verdict == s.Verdict && p.Measurement == s.Measurement {
			text += s.text(style, "both")
		} else {
			text += p.text(style, "paper") + s.text(style, "strict")
		}
	}
	text += style.Heading(fmt.Sprintf("%-22s%-14s%s", "Verdicts", "paper", "strict"))
	for _, row := range r.Rows {
		text += fmt.Sprintf("  %-20s%s%s\n", row.Title, row.Paper.Verdict.column(style), style.Paint(row.Strict.Verdict.Property(), string(row.Strict.Verdict)))
	}
	return text + "\n" + style.Paint(r.Verdict().Property(), r.Summary()) + "\n"
}

// Scope says what was run.
func (r *Result) Scope() string {
	return fmt.Sprintf("The paper's claims about Protocol P, sampled with α = %g of the agents faulty, γ = %g, %d strategies and seed %d. "+
		"Rates have 95%% intervals.", r.Alpha, r.Gamma, len(r.Strategies), r.Seed)
}

// Summary is the last line.
func (r *Result) Summary() string {
	var titles []string
	for _, row := range r.Rows {
		if row.Strict.Verdict == r.Verdict() {
			titles = append(titles, row.Title)
		}
	}
	switch {
	case r.Verdict() == Contradicted:
		return "Contradicted under strict: " + strings.Join(titles, "; ") + "."
	case !r.Complete:
		return "Interrupted, so every row is unknown under strict."
	case r.Verdict() == Unknown:
		return "Nothing is contradicted under strict, but unknown: " + strings.Join(titles, "; ") + "."
	}
	return "Every row is supported under strict."
}

func (r *Result) sizeRows() [][]string {
	rows := [][]string{{"agents n"}, {"faulty"}, {"members t"}, {"rounds a phase q"}, {"executions a run"}}
	for _, s := range r.Sizes {
		for i, x := range []int64{int64(s.N), int64(s.Faulty), int64(s.Coalition), int64(s.Q), s.Trials} {
			rows[i] = append(rows[i], words.Commas(x))
		}
	}
	return rows
}

func (f Finding) text(style render.Style, preset string) string {
	const column = 24
	text := fmt.Sprintf("  %-8s%s%s", preset, f.Verdict.column(style), words.Wrap(column, f.Measurement))
	if f.Command != "" {
		text += strings.Repeat(" ", column) + "see it: " + f.Command + "\n"
	}
	return text
}

func (v Verdict) column(style render.Style) string {
	return style.Paint(v.Property(), fmt.Sprintf("%-14s", v))
}
