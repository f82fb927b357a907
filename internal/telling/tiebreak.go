package telling

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/telling/document"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// tieBreak gives its price, for the first and the last colours.
func tieBreak(r *properties.Result) []document.Section {
	const atEachEnd = 3
	p, err := model.New(r.Config, model.Rules{})
	if !r.Config.TieBreak || err != nil {
		return nil
	}
	out := document.Section{Title: "The price of the tie-break", Intro: []string{
		"A tie no longer fails the election: the lower label wins it. So each label's overall chance is no longer equal. " +
			"The verdict on fairness leaves ties out.",
	}}
	t := document.Table{Head: []string{"colour", "wins overall", "if labels were equal"}, Keys: 1}
	if len(r.Config.Colors) == 0 {
		t.Head[0] = "label"
	}
	if r.Sampling == nil {
		t.Head = append(t.Head, "difference")
	}
	for c := model.Color(1); int(c) <= p.Colors() && len(r.Wins) == p.Colors(); c++ {
		if c > atEachEnd && int(c) <= p.Colors()-atEachEnd {
			continue
		}
		wins := r.Wins[p.ColorName(c)]
		equal := r.Outcomes.Consensus.Value * float64(p.Supporters(c)) / float64(r.Config.Active())
		t.Add([]string{p.ColorName(c), rate(wins), fmt.Sprintf("%.4g", equal), fmt.Sprintf("%+.2g", wins.Value-equal)}[:len(t.Head)]...)
	}
	if t.Rows != nil {
		out.Tables = []document.Table{t}
	}
	if r.Sampling != nil {
		out.Notes = []string{"The difference is about 1/2m at each end, which samples seldom show. On a small instance, -exhaustive gives it exactly."}
	}
	return []document.Section{out}
}
