package ceiling

import "github.com/fairgossip/fairgossip/model"

// The ceiling is not monotone in q, and is not shown to be in t. So these try every value.

// SafeCoalition returns the size up to which every coalition that alone has its
// colour is safe. The coalition and the colours of cfg are ignored.
func SafeCoalition(cfg model.Config, epsilon float64) (int, error) {
	cfg.Colors, cfg.Coalition = nil, 1
	if err := applies(cfg); err != nil {
		return 0, err
	}
	var reaches []float64
	for ; cfg.Coalition < cfg.Active(); cfg.Coalition++ {
		in, reach := newInstance(cfg), 1.0
		if in.safeByTerms(epsilon) {
			continue
		}
		if in.hasChain() {
			if reaches == nil {
				reaches = in.reaches() // serves the larger coalitions too
			}
			reach = reaches[int(in.h)]
		}
		if !in.bound(reach).Safe(epsilon) {
			break
		}
	}
	return cfg.Coalition - 1, nil
}

// SafeRounds returns the longest run of safe q up to most, or zeros. It does not
// count a q that is safe by [Bound.Reach] alone, as elections then seldom succeed.
func SafeRounds(cfg model.Config, epsilon float64, most int) (low, high int, err error) {
	cfg.Q = 1
	if err := applies(cfg); err != nil {
		return 0, 0, err
	}
	for from := 1; cfg.Q <= most; cfg.Q++ {
		if !newInstance(cfg).safeByTerms(epsilon) {
			from = cfg.Q + 1
		} else if low == 0 || cfg.Q-from > high-low {
			low, high = from, cfg.Q
		}
	}
	return low, high, nil
}

// safeByTerms is in.bound(1).Safe(epsilon). Most values that a scan tries are far
// from the edge, and need neither the long sum of step 5 nor any rounding.
func (in instance) safeByTerms(epsilon float64) bool {
	const margin = 1.001 // wider than the rounding
	rest := in.allButSteered().Sum()
	switch {
	case (rest+max(in.red*in.known(in.q), tiny))*margin <= epsilon:
		return true
	case min(rest, 1-in.red/in.a) > epsilon*margin:
		return false
	}
	return in.bound(1).Safe(epsilon)
}
