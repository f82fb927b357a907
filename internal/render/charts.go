package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/properties"
)

// The labels that several charts share.
const (
	fairShare     = "fair share"
	winsAxis      = "share of all executions won"
	coalitionAxis = "t, the members of the coalition"
	agentsAxis    = "n, the agents (log scale)"
)

// mostNames is how many colours or rows an axis names. With more, it numbers them.
const mostNames = 24

// measured returns the point of a probability. What was never seen is drawn as its bound.
func measured(x float64, at string, p properties.Probability) chart.Point {
	hasOnlyUpperBound := p.Bounded && p.Low == 0 && p.High > 0
	if isUnseen(p) || hasOnlyUpperBound {
		return chart.Point{
			X: x, Y: p.High, Low: p.High, High: p.High, Bound: true, Certain: p.Bounded, At: at, Text: p.String(),
		}
	}
	return chart.Point{X: x, Y: p.Value, Low: p.Low, High: p.High, Certain: p.Bounded, At: at, Text: rate(p)}
}

func measuredAt(x int, p properties.Probability) chart.Point {
	return measured(float64(x), fmt.Sprint(x), p)
}

func computedAt(x int, y float64) chart.Point { return chart.Computed(float64(x), fmt.Sprint(x), y) }

func ceilingPoint(coalition int, ceiling, share float64) chart.Point {
	p := computedAt(coalition, ceiling)
	p.Text = ceilingText(ceiling, share)
	return p
}

// inOrder sorts points by x, and keeps one of each: cells that differ only in what a chart ignores repeat them.
func inOrder(points []chart.Point) []chart.Point {
	slices.SortStableFunc(points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	return slices.CompactFunc(points, func(a, b chart.Point) bool { return a.X == b.X })
}

// failureFrame is for the rate of failure against something.
func failureFrame(against, axis string) chart.Chart {
	return chart.Chart{
		Title:   "Failure rate against " + against,
		X:       axis,
		Y:       "probability (log scale)",
		LogY:    true,
		Caption: "With no coalition.",
	}
}

func failureByRoundsFrame() chart.Chart { return failureFrame("q", "q, the rounds in each phase") }

// cheatFrame is for the best cheat against the size of the coalition. It leaves out a series with no points.
func cheatFrame(series ...chart.Series) chart.Chart {
	c := chart.Chart{Title: "Share, best cheat and ceiling against t", X: coalitionAxis, Y: winsAxis}
	for _, s := range series {
		if len(s.Points) > 0 {
			s.Points = inOrder(s.Points)
			c.Series = append(c.Series, s)
		}
	}
	return c
}

// shareFrame is for a coalition's wins against its size, among n agents.
func shareFrame(n int) chart.Chart {
	threshold := float64(n) / math.Log(float64(n))
	return chart.Chart{
		Title:   "A coalition's share against its size",
		X:       coalitionAxis,
		Y:       winsAxis,
		Marks:   []chart.Mark{{Name: fmt.Sprintf("n/ln n = %.1f", threshold), X: threshold}},
		Caption: "Theorem 7 speaks only of coalitions well below n/ln n.",
	}
}

// winsAgainstShare sets what the coalition won against what it is due, at the same values of x.
func winsAgainstShare(axis string, won, due []chart.Point) chart.Chart {
	return chart.Chart{
		Title: "The coalition's wins against its fair share",
		X:     axis,
		Y:     winsAxis,
		Series: []chart.Series{
			{Name: "the coalition's wins", Points: won},
			{Name: fairShare, Style: chart.Level, Points: due},
		},
	}
}
