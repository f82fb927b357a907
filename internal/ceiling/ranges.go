package ceiling

import "github.com/fairgossip/fairgossip/model"

// The ceiling is not monotone in q, and is not shown to be in t. So these try every value.

// SafeCoalition returns the size up to which every coalition that alone has its
// colour is safe. The coalition and the colours of cfg are ignored.
func SafeCoalition(cfg model.Config, epsilon float64) (int, error) {
	cfg.Colors = nil
	cfg.Coalition = 1
	if err := validate(cfg); err != nil {
		return 0, err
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

// SafeRounds returns the longest run of safe q up to maxQ, or zeros. It does not
// count a q that is safe by [Bound.Reach] alone, as elections then seldom succeed.
func SafeRounds(cfg model.Config, epsilon float64, maxQ int) (low, high int, err error) {
	cfg.Q = 1
	if err := validate(cfg); err != nil {
		return 0, 0, err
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
