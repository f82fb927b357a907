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

// meter is the costs of the cooperative executions of one instance.
type meter struct {
	cfg   model.Config
	costs [costExecutions]*properties.Costs // nil until measured
}

func (m *meter) measure(ctx context.Context, rules model.Rules, seed uint64) error {
	p, err := model.New(m.cfg, rules)
	for i := int64(0); i < costExecutions && err == nil; i++ {
		var costs *properties.Costs
		if costs, err = trials.Costs(ctx, p, seed, trials.Span{i, i + 1}); err == nil {
			m.costs[i] = costs
		}
	}
	return err
}

// cost is one figure of an execution.
type cost func(*properties.Costs) float64

// points returns the mean cost at each size, or nil unless all were measured.
func (e *evidence) points(of cost) (points []Point) {
	for _, m := range e.costs {
		if slices.Contains(m.costs[:], nil) {
			return nil
		}
		p := Point{X: m.cfg.N, Low: math.Inf(1), Trials: costExecutions}
		for _, c := range m.costs {
			p.Value, p.Low, p.High = p.Value+of(c)/costExecutions, min(p.Low, of(c)), max(p.High, of(c))
		}
		points = append(points, p)
	}
	return points
}

func unmeasured() Finding {
	return Finding{Verdict: Unknown, Measurement: "not every size was measured"}
}

var logPowers = [...]string{1: "log n", 2: "log² n", 3: "log³ n"}

// growth judges the claim that a cost is O(log^power n).
func growth(unit string, power int, of cost) func(*evidence) Finding {
	return func(e *evidence) Finding { return judgeGrowth(unit, power, e.points(of)) }
}

// totalBits divides by n, which leaves a power of log n to judge.
func totalBits(e *evidence) Finding {
	points := e.points(func(c *properties.Costs) float64 { return c.Bits })
	for i, p := range points {
		n := float64(p.X)
		points[i].Value, points[i].Low, points[i].High = p.Value/n, p.Low/n, p.High/n
	}
	return judgeGrowth("bits ÷ n", 3, points)
}

// judgeGrowth fits c·(ln n)^p, and asks which whole power p is nearest to.
func judgeGrowth(unit string, power int, points []Point) Finding {
	if points == nil {
		return unmeasured()
	}
	first, last := points[0], points[len(points)-1]
	var xs, ys []float64
	for i, p := range points {
		ln := math.Log(float64(p.X))
		xs, ys = append(xs, math.Log(ln)), append(ys, math.Log(p.Value))
		points[i].Bound = first.Value * math.Pow(ln/math.Log(float64(first.X)), float64(power))
	}
	_, fitted := stat.LinearRegression(xs, ys, nil, false)
	f := Finding{
		Verdict: Supported,
		Measurement: fmt.Sprintf("%s %s at n = %d and %s at n = %s, which grows like (log n)^%.2f",
			whole(first.Value), unit, first.X, whole(last.Value), words.Commas(last.X), fitted),
		Series: []Series{{"no coalition", AgainstN, unit, logPowers[power] + ", through the first point", points}},
	}
	if fitted >= float64(power)+0.5 {
		f.Verdict = Contradicted
	}
	return f
}

func whole(x float64) string { return words.Commas(int64(math.Round(x))) }

func allToAll(n int) float64 { return float64(n) * float64(n-1) }

func messages(e *evidence) Finding {
	points := e.points(func(c *properties.Costs) float64 { return c.Messages })
	if points == nil {
		return unmeasured()
	}
	for i, p := range points {
		points[i].Bound = allToAll(p.X)
	}
	first, last := points[0], points[len(points)-1]
	before, after := first.Value/first.Bound, last.Value/last.Bound
	f := Finding{
		Verdict: Supported,
		Measurement: fmt.Sprintf("%s messages at n = %d and %s at n = %s, or %.3g and %.3g times n(n−1)",
			whole(first.Value), first.X, whole(last.Value), words.Commas(last.X), before, after),
		Series: []Series{{"no coalition", AgainstN, "messages", "n(n−1)", points}},
	}
	switch {
	case after > before/2:
		f.Verdict = Contradicted
	case after >= 1:
		f.Verdict, f.Measurement = Unknown, f.Measurement+"; that falls, but not yet below 1: use a larger n"
	default:
		f.Measurement += fmt.Sprintf("; by its formula the mean is below n(n−1) from n = %d on", e.crossover(last.X))
	}
	return f
}

// crossover returns the size from which the mean count stays below n(n-1). It
// searches downwards, since each step in q can lift the count above it again.
func (o Options) crossover(from int) int {
	n := from
	for n >= 2 && wire.Messages(o.config(n, model.Strict)) < allToAll(n) {
		n--
	}
	return n + 1
}
