package ceiling

import (
	"context"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/odds"
)

// EachAgent bounds the chance that a given honest agent decides on a member's colour.
// It is nil without the alarm.
//
// If every honest agent has a chain of pushes to that agent and it does not fail, then all hold its
// certificate and passed Verification. That is all that steps 3 to 6 and the reach need. So
// the chance of a missing chain takes the place of step 1.
func (b Bound) EachAgent(ctx context.Context) (*float64, error) {
	in := b.of
	if !in.alarm {
		return nil, nil
	}
	if in.red == in.a {
		return new(1.0), nil
	}
	unheard, err := in.unheard(ctx)
	if err != nil {
		return nil, err
	}
	terms := in.terms()
	terms.Apart = unheard
	byTerms := aboveShare(b.Share, roundUp(terms.Sum()))
	return new(min(byTerms, roundUp(b.Reach+unheard))), nil
}

// unheard bounds, for any one honest agent, the chance that some other has
// no chain of honest pushes to it, in rising rounds of Coherence.
func (in instance) unheard(ctx context.Context) (float64, error) {
	switch {
	case in.h == 1:
		return 0, nil
	case in.arrives == 0:
		return 1, nil
	case in.hasGraph():
		return in.net.graph.unheard(ctx, int(in.q))
	}
	// With time run backwards, those that have a chain grow as the holders of a pulled certificate do.
	// A push that can be lost is as good as one among more labels.
	const (
		resolution = 512
		maxLabels  = 1e9
	)
	labels := math.Ceil(in.n / in.arrives)
	if labels > maxLabels {
		return 1, nil
	}
	curve, err := odds.NewSpreadAt(int(labels), int(in.h), resolution).Curve(ctx, int(in.q))
	if err != nil {
		return 0, err
	}
	return curve.At(int(in.q)).High, nil
}

// maxSearchWork limits the edges that are looked at to find the distance between every two agents.
const maxSearchWork = 2e7

// unheard follows one shortest path from each agent. A chain takes the
// next edge of its path with chance at least (1 − p)/(Δ + 1) in each round.
func (g *honestGraph) unheard(ctx context.Context, q int) (float64, error) {
	tooSlow := fewerThan(q, g.arrives/slices.Max(g.Peers))
	fromAll := func(distances []int32, detour int32) float64 {
		sum := 0.0
		for _, distance := range distances {
			sum += tooSlow[min(int(distance+detour), q+1)]
		}
		return positive(sum)
	}
	search := g.NewSearch()
	if float64(g.Size())*float64(len(g.edges)) > maxSearchWork {
		distances := search.From(0)
		return fromAll(distances, slices.Max(distances)), nil // by way of the first agent
	}
	worst := 0.0
	for u := range int32(g.Size()) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		worst = max(worst, fromAll(search.From(u), 0))
	}
	return worst, nil
}

// fewerThan returns P(Binomial(trials, p) < k) for k from 0 to trials + 1, to the nearest. It needs 0 < p < 1.
func fewerThan(trials int, p float64) []float64 {
	below := make([]float64, trials+2)
	logWays := 0.0 // ln C(trials, k)
	for k := range trials + 1 {
		misses := float64(trials - k)
		below[k+1] = below[k] + math.Exp(logWays+float64(k)*math.Log(p)+misses*math.Log1p(-p))
		logWays += math.Log(misses / float64(k+1))
	}
	return below
}
