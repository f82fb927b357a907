package odds

import "github.com/fairgossip/fairgossip/model"

// Cut bounds the chance that no push of Coherence passes, either way, between
// two given sets of agents that have none in common.
func Cut(n, some, others, q int) Bounds {
	outwards := Avoid(others, n, int64(some)*int64(q))
	inwards := Avoid(some, n, int64(others)*int64(q))
	return outwards.Times(inwards)
}

// Unnoticed bounds the chance that no push of Coherence shows a difference, given that some
// agents do not all hold one certificate. The holders of one are then cut off from the rest.
// The logarithm of [Cut] is convex in their number, so it is highest for a single holder.
func Unnoticed(n, agents, q int) Bounds {
	if agents < 2 {
		return Bounds{}
	}
	return Cut(n, 1, agents-1, q).Part()
}

// Divided bounds the chance that honest agents do not all end Find-Min on one certificate,
// given that of an unfinished spread. A tie and the spread are independent.
func Divided(cfg model.Config, unfinished Bounds) Bounds {
	tie := Tie(cfg)
	if tie.IsZero() {
		return unfinished
	}
	return tie.Or(unfinished)
}

// Failure bounds the chance that an election among honest agents fails, given that
// of an unfinished spread. It fails when they are divided, unless that goes unnoticed.
func Failure(cfg model.Config, unfinished Bounds) Bounds {
	return Divided(cfg, unfinished).Times(Unnoticed(cfg.N, cfg.Active(), cfg.Q).Not())
}
