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
func (s *sampler) noneGood() string {
	const text = "no sampled execution was good"
	cfg := s.Job.Config
	switch {
	case cfg.Loss > 0:
		return text + ": try less loss, or more rounds or trials"
	case cfg.Graph != nil:
		return text + ": try more rounds, so that the lowest draw can cross the graph"
	}
	return text
}

// setFairness compares the winners of the good cooperative executions with the colours' shares.
func (s *sampler) setFairness() {
	counts := s.runs[0].Counts
	if len(counts.GoodWins) == 0 {
		detail := s.noneGood()
		if counts.Good > 0 {
			detail = "no good execution had a winner"
		}
		s.SetVerdict(properties.Fairness, properties.Unknown, detail)
		return
	}
	wins := make([]int64, s.Protocol.Colors())
	supporters := make([]int64, s.Protocol.Colors())
	for i := range wins {
		color := model.Color(i + 1)
		wins[i] = counts.GoodWins[color]
		supporters[i] = int64(s.Protocol.Supporters(color))
	}

	fit := stats.Pearson(wins, supporters)
	figures := fmt.Sprintf("χ² = %.1f, df = %d, p = %s", fit.Statistic, fit.Degrees, words.PValue(fit.PValue))
	largestBias := max(fit.Share, 1-fit.Share)
	switch {
	case len(wins) == 1:
		fit.Share = 1
		s.setFairnessWithFit(properties.Passed, "there is one colour, and it won", fit)
	case s.Rates.Partial:
		s.setFairnessWithFit(properties.Unknown, verdict.AwaitsMerge, fit)
	case fit.PValue < stats.Significance:
		detail := fmt.Sprintf("%s, below %g; %s", figures, stats.Significance, s.describeBias(wins, supporters))
		s.setFairnessWithFit(properties.Violated, detail, fit)
	case fit.Degrees == 0 || fit.Detectable >= largestBias:
		detail := fmt.Sprintf("too few good executions (%d) to catch any bias: use more trials", counts.Good)
		s.SetVerdict(properties.Fairness, properties.Unknown, detail)
	default:
		s.setFairnessWithFit(properties.Passed, figures+"; "+describePower(fit, counts), fit)
	}
}

func (s *sampler) setFairnessWithFit(v properties.Verdict, detail string, fit stats.Fit) {
	s.SetVerdict(properties.Fairness, v, detail)
	s.Property(properties.Fairness).ChiSquare = &properties.ChiSquare{
		Statistic:      fit.Statistic,
		Degrees:        fit.Degrees,
		PValue:         fit.PValue,
		Share:          fit.Share,
		DetectableBias: fit.Detectable,
	}
}

// describePower says how much a pass is worth.
func describePower(fit stats.Fit, counts *measure.Counts) string {
	text := fmt.Sprintf("would catch a share of %.3g off by %s", fit.Share, words.AtMost(fit.Detectable, 2))
	if 2*counts.Good < counts.Total {
		text += fmt.Sprintf("; only %s of %s executions were good",
			words.Commas(counts.Good), words.Commas(counts.Total))
	}
	return text
}

// describeBias names the colour that adds most to χ².
func (s *sampler) describeBias(wins, supporters []int64) string {
	active := float64(s.Job.Config.Active())
	total := 0.0
	for _, won := range wins {
		total += float64(won)
	}
	worst := 0
	worstTerm := 0.0
	for i, won := range wins {
		expected := total * float64(supporters[i]) / active
		excess := float64(won) - expected
		if term := excess * excess / expected; term > worstTerm {
			worst = i
			worstTerm = term
		}
	}
	text := fmt.Sprintf("colour %q wins %.3g of good executions, and its share is %.3g",
		s.Protocol.ColorName(model.Color(worst+1)), float64(wins[worst])/total, float64(supporters[worst])/active)
	if s.Job.Config.Graph != nil {
		text += "; the paper promises fairness on the complete graph only"
	}
	return text
}
