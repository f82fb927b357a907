package render

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// tieBreak gives its price, for the first and the last colours.
func tieBreak(r *properties.Result) []document.Section {
	if !r.Config.TieBreak && !favoursLabels(r) {
		return nil
	}
	cfg := r.Config
	cfg.Graph = nil // which is slow to build, and has no bearing on colours
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return nil
	}
	out := document.Section{Title: "The price of the tie-break", Intro: []string{
		"The lower label wins a tie for the lowest k. So each label's overall chance is no longer equal. " +
			"The verdict on fairness leaves ties out.",
	}}
	if !r.Config.TieBreak {
		out.Title, out.Intro = "The price of the changed rule", []string{"Each label's overall chance is not equal. The verdict on fairness is about good executions only."}
	}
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

// favoursLabels is true if an Adopt of the user's, such as a tie-break, gives labels different exact chances.
func favoursLabels(r *properties.Result) bool {
	if !slices.Contains(r.Rules, "Adopt") || r.Sampling != nil {
		return false
	}
	var each []*big.Rat // of one supporter
	for name, wins := range r.Wins {
		supporters := 1
		if i := slices.IndexFunc(r.Config.Colors, func(g model.Group) bool { return g.Name == name }); i >= 0 {
			supporters = r.Config.Colors[i].Count
		}
		each = append(each, new(big.Rat).Mul(wins.Exact, big.NewRat(1, int64(supporters))))
	}
	return slices.ContainsFunc(each, func(x *big.Rat) bool { return x.Cmp(each[0]) != 0 })
}
