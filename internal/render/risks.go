package render

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/properties"
)

const forgeryAccepted = "forgery accepted: "

func riskSection(r *properties.Result) document.Section {
	t := document.Table{Head: []string{"risk", probabilityHead(r)}, Keys: 1, TraceHead: "an example"}
	var unseen []properties.Risk // the strategies that got no forgery through share a row
	for _, risk := range r.Risks {
		row := riskRow(r, risk)
		if risk.Strategy != "" && row.Trace == "" && !happens(risk.Probability) {
			unseen = append(unseen, risk)
		} else {
			t.Rows = append(t.Rows, row)
		}
	}
	if len(unseen) > 0 {
		t.Rows = append(t.Rows, unseenRow(unseen))
	}
	section := document.Section{
		Title:   "Risks",
		Tagline: "not violations, as the protocol only promises that they are rare",
		Tables:  []document.Table{t},
	}
	if note := riskLimitNote(r); note != "" {
		section.Notes = []string{note}
	}
	return section
}

func probabilityHead(r *properties.Result) string {
	if r.Sampling != nil {
		return "rate [95% interval]"
	}
	return "probability"
}

func riskRow(r *properties.Result, risk properties.Risk) document.Row {
	name := string(risk.Name) + ": " + terms.Meaning(risk.Name)
	if risk.Strategy != "" {
		name = forgeryAccepted + risk.Strategy
	}
	row := document.Row{
		Cells: []string{name, rate(risk.Probability)},
		Trace: witnessOf(r, risk.Name, risk.Strategy),
	}
	if risk.TooHigh {
		row.Cells[1] += " TOO HIGH"
		row.Tone = document.Bad
	}
	return row
}

// unseenRow gives the highest bound, which is true of them all.
func unseenRow(unseen []properties.Risk) document.Row {
	highest := slices.MaxFunc(unseen, func(a, b properties.Risk) int {
		return cmp.Compare(a.Probability.High, b.Probability.High)
	})
	who := highest.Strategy
	if len(unseen) > 1 {
		who = fmt.Sprint(len(unseen), " strategies, each")
	}
	return document.Row{Cells: []string{forgeryAccepted + who, rate(highest.Probability)}}
}

// witnessOf returns the path of a trace that shows a risk, or "".
func witnessOf(r *properties.Result, risk properties.Name, strategy string) string {
	for _, w := range r.Witnesses {
		if w.Risk == risk && w.Strategy == strategy {
			return w.Trace
		}
	}
	return ""
}

// risksTooHigh returns those that are shown to be above -max-risk.
func risksTooHigh(r *properties.Result) []properties.Risk {
	return lists.Filter(r.Risks, func(risk properties.Risk) bool { return risk.TooHigh })
}

// riskLimitNote is "" unless a risk is shown to be neither above -max-risk nor below it, and none above.
func riskLimitNote(r *properties.Result) string {
	isUnsettled := func(risk properties.Risk) bool { return risk.Probability.High > *r.MaxRisk }
	if r.MaxRisk == nil || len(risksTooHigh(r)) > 0 || !slices.ContainsFunc(r.Risks, isUnsettled) {
		return ""
	}
	if r.Sampling == nil {
		return fmt.Sprintf("The bounds do not show that every risk is below the limit of %g.", *r.MaxRisk)
	}
	return fmt.Sprintf("These trials are too few to show that every risk is below the limit of %g.", *r.MaxRisk)
}
