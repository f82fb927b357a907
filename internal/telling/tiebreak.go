package telling

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/telling/document"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// tieBreak gives its price, for the first and the last colours.
func tieBreak(r *properties.Result) []document.Section {
	p, err := model.New(r.Config, model.Rules{})
	if !r.Config.TieBreak || err != nil {
		return nil
	}
	out := document.Section{Title: "The price of the tie-break", Intro: []string{
		"The lower label wins a tie for the lowest k. So each label's overall chance is no longer equal. " +
			"The verdict on fairness leaves ties out.",
	}}
	t := document.Table{Head: []string{"colour", "wins overall", "if labels were equal"}, Keys: 1}
	if len(r.Config.Colors) == 0 {
		t.Head[0] = "label"
	}
	atEachEnd := model.Color(1)
	if r.Sampling == nil {
		t.Head, atEachEnd = append(t.Head, "difference"), 3
	}
	for c := model.Color(1); int(c) <= p.Colors() && len(r.Wins) == p.Colors(); c++ {
		if c > atEachEnd && int(c+atEachEnd) <= p.Colors() {
			continue
		}
		wins := r.Wins[p.ColorName(c)]
		equal := r.Outcomes.Consensus.Value * float64(p.Supporters(c)) / float64(r.Config.Active())
		t.Add([]string{p.ColorName(c), rate(wins), fmt.Sprintf("%.4g", equal), fmt.Sprintf("%+.2g", wins.Value-equal)}[:len(t.Head)]...)
	}
	if t.Rows != nil {
		out.Tables = []document.Table{t}
	}
	if r.Sampling != nil && canPlan(r) {
		out.Notes = []string{fmt.Sprintf("Where all get a vote, the first label gains about 1/2m = %.2g, and the last loses as much. "+
			"Samples seldom show so little. On a small instance, -exhaustive gives it exactly.", 0.5/float64(r.Config.M))}
	}
	return []document.Section{out}
}
