package sample

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// noneGood is why agreement and fairness, which speak of good executions, can be unknown.
func (s *study) noneGood() string {
	const text = "no sampled execution was good"
	switch cfg := s.Job.Config; {
	case cfg.Loss > 0:
		return text + ": try less loss, or more rounds or trials"
	case cfg.Graph != nil:
		return text + ": try more rounds, so that the lowest draw can cross the graph"
	}
	return text
}

func (s *study) ruleFairness(c *measure.Counts) {
	if len(c.GoodWins) == 0 {
		detail := s.noneGood()
		if c.Good > 0 {
			detail = "no good execution had a winner"
		}
		s.Rule(properties.Fairness, properties.Unknown, detail)
		return
	}
	wins, supporters := make([]int64, s.Protocol.Colors()), make([]int64, s.Protocol.Colors())
	for i := range wins {
		color := model.Color(i + 1)
		wins[i], supporters[i] = c.GoodWins[color], int64(s.Protocol.Supporters(color))
	}
	fit := stats.Pearson(wins, supporters)
	figures := fmt.Sprintf("χ² = %.1f, df = %d, p = %s", fit.Statistic, fit.Degrees, words.PValue(fit.PValue))
	ruling, detail := properties.Passed, fmt.Sprintf("%s; would catch a share of %.3g off by %s", figures, fit.Share, words.AtMost(fit.Detectable, 2))
	switch {
	case len(wins) == 1:
		detail, fit.Share = "there is one colour, and it won", 1
	case s.Rates.Partial:
		ruling, detail = properties.Unknown, verdict.AwaitsMerge
	case fit.PValue < stats.Significance:
		ruling, detail = properties.Violated, fmt.Sprintf("%s, below %g; %s", figures, stats.Significance, s.furthest(wins, supporters))
	case fit.Degrees == 0 || fit.Detectable >= max(fit.Share, 1-fit.Share):
		s.Rule(properties.Fairness, properties.Unknown, fmt.Sprintf("too few good executions (%d) to catch any bias: use more trials", c.Good))
		return
	case 2*c.Good < c.Total:
		detail += fmt.Sprintf("; only %s of %s executions were good", words.Commas(c.Good), words.Commas(c.Total))
	}
	s.Rule(properties.Fairness, ruling, detail)
	s.Property(properties.Fairness).ChiSquare = &properties.ChiSquare{
		Statistic: fit.Statistic, Degrees: fit.Degrees, PValue: fit.PValue, Share: fit.Share, DetectableBias: fit.Detectable,
	}
}

// furthest describes the colour that adds most to χ².
func (s *study) furthest(wins, supporters []int64) string {
	var total, most float64
	for _, won := range wins {
		total += float64(won)
	}
	active, odd := float64(s.Job.Config.Active()), 0
	for i, won := range wins {
		expected := total * float64(supporters[i]) / active
		if term := (float64(won) - expected) * (float64(won) - expected) / expected; term > most {
			odd, most = i, term
		}
	}
	text := fmt.Sprintf("colour %q wins %.3g of good executions, and its share is %.3g",
		s.Protocol.ColorName(model.Color(odd+1)), float64(wins[odd])/total, float64(supporters[odd])/active)
	if s.Job.Config.Graph != nil {
		text += "; the paper promises fairness on the complete graph only"
	}
	return text
}
