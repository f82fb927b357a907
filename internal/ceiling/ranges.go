package ceiling

import (
	"context"
	"sort"

	"github.com/fairgossip/fairgossip/model"
)

// The ceiling is not monotone in q, and is not shown to be in t. So these try every value,
// but for q under sealing.

// SafeCoalition returns the size up to which every coalition is safe, with the colours of cfg.
// On a large graph it gives up after some seconds of work, so a larger one may be safe too.
func SafeCoalition(ctx context.Context, cfg model.Config, epsilon float64) (int, error) {
	cfg.Coalition = 1
	if err := validate(cfg); err != nil {
		return 0, err
	}
	if OnNetwork(cfg) {
		return safeCoalitionOnNetwork(ctx, cfg, epsilon), ctx.Err()
	}
	var reachByHonest []float64 // computed once, as it serves the larger coalitions too
	for members := 1; members < cfg.Active(); members++ {
		cfg.Coalition = members
		in := newInstance(cfg)
		if in.safeByTerms(epsilon) {
			continue
		}
		if !in.hasReach() {
			return members - 1, nil
		}
		if reachByHonest == nil {
			reachByHonest = in.reachByHonest()
		}
		if !in.bound(reachByHonest[int(in.h)]).Safe(epsilon) {
			return members - 1, nil
		}
	}
	return cfg.Active() - 1, nil
}

// maxScanWork limits the graphs that a scan of coalitions looks at. The unit is about what one edge costs.
const maxScanWork = 1e6

func safeCoalitionOnNetwork(ctx context.Context, cfg model.Config, epsilon float64) int {
	const stepsPerUnit = 10_000 // of the h³ that the eigenvalue takes
	work := 0.0
	for cfg.Coalition = 1; cfg.Coalition < cfg.Active() && work <= maxScanWork; cfg.Coalition++ {
		in, err := instanceOf(ctx, cfg)
		if err == nil && !in.boundByTerms().Safe(epsilon) {
			err = in.net.addEigenvalue(ctx)
			work += in.h * in.h * in.h / stepsPerUnit
		}
		if err != nil || !in.boundByTerms().Safe(epsilon) {
			break
		}
		if in.hasGraph() {
			work += float64(len(in.net.graph.edges))
		}
	}
	return cfg.Coalition - 1
}

// FewestSafeRounds returns the least q up to maxQ at which the terms make a sealed
// instance safe, or 0. No term then rises with q, so every larger q is safe too.
func (b Bound) FewestSafeRounds(epsilon float64, maxQ int) int {
	in := b.of
	tooFew := sort.Search(maxQ, func(i int) bool {
		in.q = float64(i + 1)
		return in.boundByTerms().Safe(epsilon)
	})
	if tooFew == maxQ {
		return 0
	}
	return tooFew + 1
}

// SafeRounds returns the longest run of safe q up to maxQ, or zeros. It does not
// count a q that is safe by [Bound.Reach] alone, as elections then seldom succeed.
func SafeRounds(ctx context.Context, cfg model.Config, epsilon float64, maxQ int) (low, high int, err error) {
	cfg.Q = 1
	if err := validate(cfg); err != nil {
		return 0, 0, err
	}
	if OnNetwork(cfg) {
		return safeRoundsOnNetwork(ctx, cfg, epsilon, maxQ)
	}
	runStart := 1
	for q := 1; q <= maxQ; q++ {
		cfg.Q = q
		if !newInstance(cfg).safeByTerms(epsilon) {
			runStart = q + 1
			continue
		}
		if low == 0 || q-runStart > high-low {
			low, high = runStart, q
		}
	}
	return low, high, nil
}

func safeRoundsOnNetwork(ctx context.Context, cfg model.Config, epsilon float64, maxQ int) (low, high int, err error) {
	bound, err := OfContext(ctx, cfg)
	if err != nil {
		return 0, 0, err
	}
	low = bound.FewestSafeRounds(epsilon, maxQ)
	if low == 0 {
		return 0, 0, nil
	}
	return low, maxQ, nil
}

// safeByTerms is in.boundByTerms().Safe(epsilon), but faster. Most values that a scan
// tries are far from the edge, and need neither the long sum of step 5 nor any rounding.
// That step's term lies between 0 and R · known(q).
func (in instance) safeByTerms(epsilon float64) bool {
	const margin = 1.001 // wider than the rounding
	others := in.termsButSteered().Sum()

	mostExcess := others + positive(in.red*in.known(in.q))
	if mostExcess*margin <= epsilon {
		return true
	}
	leastExcess := min(others, 1-in.share())
	if leastExcess > epsilon*margin {
		return false
	}
	return in.boundByTerms().Safe(epsilon)
}
