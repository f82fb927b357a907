package claims

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/wire"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Every size gets as many executions, each measured alone, since a maximum over
// more of them at the small sizes would flatten the growth.
const costExecutions = 8

// costRun is the costs of some cooperative executions of one instance.
type costRun struct {
	cfg   model.Config
	costs [costExecutions]*properties.Costs // nil until measured
}

func (r *costRun) measure(ctx context.Context, rules model.Rules, seed uint64) error {
	p, err := model.New(r.cfg, rules)
	if err != nil {
		return err
	}
	for trial := range int64(costExecutions) {
		costs, err := trials.Costs(ctx, p, seed, trials.Span{trial, trial + 1})
		if err != nil {
			return err
		}
		r.costs[trial] = costs
	}
	return nil
}

// cost picks one figure of an execution.
type cost func(*properties.Costs) float64

func costRounds(c *properties.Costs) float64         { return float64(c.Rounds) }
func costLargestMessage(c *properties.Costs) float64 { return float64(c.LargestMessage) }
func costMemory(c *properties.Costs) float64         { return float64(c.Memory) }
func costBits(c *properties.Costs) float64           { return c.Bits }
func costMessages(c *properties.Costs) float64       { return c.Messages }

// costPoints returns the mean, least and most of a cost at each size, or nil unless all were measured.
func (e *evidence) costPoints(costOf cost) []Point {
	var points []Point
	for _, r := range e.costs {
		if slices.Contains(r.costs[:], nil) {
			return nil
		}
		point := Point{X: r.cfg.N, Low: math.Inf(1), Trials: costExecutions}
		for _, costs := range r.costs {
			value := costOf(costs)
			point.Value += value / costExecutions
			point.Low = min(point.Low, value)
			point.High = max(point.High, value)
		}
		points = append(points, point)
	}
	return points
}

func unmeasured() Finding {
	return Finding{Verdict: Unknown, Measurement: "not every size was measured"}
}

// growth tests the claim that a cost is O(log^power n).
func growth(unit string, power int, costOf cost) func(*evidence) Finding {
	return func(e *evidence) Finding {
		return fitGrowth(unit, power, e.costPoints(costOf))
	}
}

// totalBits divides by n, which leaves a power of log n to test.
func totalBits(e *evidence) Finding {
	points := e.costPoints(costBits)
	for i := range points {
		point := &points[i]
		n := float64(point.X)
		point.Value /= n
		point.Low /= n
		point.High /= n
	}
	return fitGrowth("bits ÷ n", 3, points)
}

var logPowers = [...]string{1: "log n", 2: "log² n", 3: "log³ n"}

// fitGrowth fits cost = c·(ln n)^p, by least squares of ln cost against ln ln n.
// The claim is contradicted if p, to the nearest whole number, is above the claimed power.
func fitGrowth(unit string, power int, points []Point) Finding {
	if points == nil {
		return unmeasured()
	}
	small, large := points[0], last(points)
	var logLogSizes, logCosts []float64
	for i, point := range points {
		logSize := math.Log(float64(point.X))
		logLogSizes = append(logLogSizes, math.Log(logSize))
		logCosts = append(logCosts, math.Log(point.Value))
		// The claimed curve, scaled to pass through the first point.
		points[i].Bound = small.Value * math.Pow(logSize/math.Log(float64(small.X)), float64(power))
	}
	_, fitted := stat.LinearRegression(logLogSizes, logCosts, nil, false)

	f := Finding{
		Verdict:     Supported,
		Measurement: fmt.Sprintf("%s, which grows like (log n)^%.2f", describeEnds(unit, small, large), fitted),
		Series:      costSeries(unit, logPowers[power]+", through the first point", points),
	}
	if fitted >= float64(power)+0.5 {
		f.Verdict = Contradicted
	}
	return f
}

// messages tests the claim of o(n²) messages, by their ratio to n(n − 1).
func messages(e *evidence) Finding {
	points := e.costPoints(costMessages)
	if points == nil {
		return unmeasured()
	}
	for i, point := range points {
		points[i].Bound = allToAll(point.X)
	}
	small, large := points[0], last(points)
	smallRatio := small.Value / small.Bound
	largeRatio := large.Value / large.Bound
	f := Finding{
		Measurement: fmt.Sprintf("%s, or %.3g and %.3g times n(n−1)",
			describeEnds("messages", small, large), smallRatio, largeRatio),
		Series: costSeries("messages", "n(n−1)", points),
	}
	switch {
	case largeRatio > smallRatio/2:
		f.Verdict = Contradicted
	case largeRatio >= 1:
		f.Verdict = Unknown
		f.Measurement += "; that falls, but not yet below 1: use a larger n"
	default:
		f.Verdict = Supported
		f.Measurement += fmt.Sprintf("; by its formula the mean is below n(n−1) from n = %d on", e.crossover(large.X))
	}
	return f
}

// allToAll is the messages of one round in which each agent writes to every other: n(n − 1).
func allToAll(n int) float64 {
	return float64(n) * float64(n-1)
}

// crossover returns the size from which the mean count stays below n(n − 1). It
// searches downwards, since each step in q can lift the count above it again.
func (o Options) crossover(from int) int {
	n := from
	for n >= 2 && wire.Messages(o.config(n, model.Strict)) < allToAll(n) {
		n--
	}
	return n + 1
}

// describeEnds gives a cost at the smallest and largest sizes, to the nearest whole number.
func describeEnds(unit string, small, large Point) string {
	whole := func(x float64) string { return words.Commas(int64(math.Round(x))) }
	return fmt.Sprintf("%s %s at n = %d and %s at n = %s",
		whole(small.Value), unit, small.X, whole(large.Value), words.Commas(large.X))
}

func costSeries(unit, bound string, points []Point) []Series {
	return []Series{{Name: cooperativeName, X: AgainstN, Y: unit, Bound: bound, Points: points}}
}
