package render

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// tieBreakSections give the price of a tie-break: the lower labels win more often.
func tieBreakSections(r *properties.Result) []document.Section {
	var section document.Section
	switch {
	case r.Config.TieBreak:
		section.Title = "The price of the tie-break"
		section.Intro = []string{"The lower label wins a tie for the lowest k. " +
			"So each label's overall chance is no longer equal. The verdict on fairness leaves ties out."}
	case favoursLabels(r):
		section.Title = "The price of the changed rule"
		section.Intro = []string{"Each label's overall chance is not equal. " +
			"The verdict on fairness is about good executions only."}
	default:
		return nil
	}
	p, err := coloursOf(r.Config)
	if err != nil {
		return nil
	}
	if len(r.Wins) == p.Colors() {
		section.Tables = []document.Table{tieBreakTable(r, p)}
	}
	if r.Sampling != nil && isIdeal(r) {
		section.Notes = []string{fmt.Sprintf(
			"Where all get a vote, the first label gains about 1/2m = %.2g, and the last loses as much. "+
				"Samples seldom show so little. -exhaustive computes it.",
			0.5/float64(r.Config.M))}
	}
	return []document.Section{section}
}

// coloursOf returns a protocol that knows the names and the supporters of the colours.
func coloursOf(cfg model.Config) (*model.Protocol, error) {
	cfg.Graph = nil // which is slow to build, and has no bearing on colours
	return model.New(cfg, model.Rules{})
}

// tieBreakTable has the first and the last colours, which differ most.
func tieBreakTable(r *properties.Result, p *model.Protocol) document.Table {
	t := document.Table{Head: []string{"colour", "wins overall", "if labels were equal"}, Keys: 1}
	if len(r.Config.Colors) == 0 {
		t.Head[0] = "label"
	}
	isComputed := !r.Outcomes.Consensus.Sampled()
	atEachEnd := model.Color(1)
	if isComputed {
		t.Head = append(t.Head, "difference")
		atEachEnd = 3
	}
	last := model.Color(p.Colors())
	for c := model.Color(1); c <= last; c++ {
		if c > atEachEnd && c+atEachEnd <= last {
			continue
		}
		wins := r.Wins[p.ColorName(c)]
		ifEqual := r.Outcomes.Consensus.Value * float64(p.Supporters(c)) / float64(r.Config.Active())
		cells := []string{p.ColorName(c), rate(wins), fmt.Sprintf("%.4g", ifEqual)}
		if isComputed {
			cells = append(cells, excess(wins, ifEqual))
		}
		t.Add(cells...)
	}
	return t
}

// excess writes by how much some wins are above a rate, or "-" if their bounds do not settle that.
func excess(wins properties.Probability, over float64) string {
	const mostUnsettled = 0.01
	difference := wins.Value - over
	if wins.High-wins.Low > mostUnsettled*math.Abs(difference) {
		return "-"
	}
	return fmt.Sprintf("%+.2g", difference)
}

// favoursLabels is true if an Adopt of the user's, such as a tie-break, gives labels different chances.
func favoursLabels(r *properties.Result) bool {
	if !slices.Contains(r.Rules, "Adopt") || r.Sampling != nil {
		return false
	}
	// Some label is favoured if the least that one can have is above the most that another can.
	highestLow, lowestHigh := new(big.Rat), big.NewRat(1, 1)
	for name, wins := range r.Wins {
		low, high := wins.Exact, wins.Exact
		if wins.Exact == nil {
			low, high = words.Decimal(wins.Low), words.Decimal(wins.High)
		}
		oneSupporter := big.NewRat(1, supporters(r.Config, name))
		highestLow = slices.MaxFunc([]*big.Rat{highestLow, new(big.Rat).Mul(low, oneSupporter)}, (*big.Rat).Cmp)
		lowestHigh = slices.MinFunc([]*big.Rat{lowestHigh, new(big.Rat).Mul(high, oneSupporter)}, (*big.Rat).Cmp)
	}
	return highestLow.Cmp(lowestHigh) > 0
}

func supporters(cfg model.Config, colour string) int64 {
	for _, group := range cfg.Colors {
		if group.Name == colour {
			return int64(group.Count)
		}
	}
	return 1 // in a leader election
}
