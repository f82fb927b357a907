package odds

import "context"

// Holders is the law of how many active agents hold a certificate when Find-Min ends,
// if all of them prefer it to any other. It comes from the chain of a [Spread].
type Holders struct {
	exactly []Bounds // by count, without what is unplaced
	// unplaced bounds the chance that is missing from exactly. It may belong to any count.
	unplaced Bounds
}

// NewHolders follows the chain from some holders at the start. It keeps every
// count, which takes under a second for 10,000 agents. It rounds as [Spread.Curve] does.
func NewHolders(ctx context.Context, n, active, start, rounds int) (Holders, error) {
	h := Holders{exactly: make([]Bounds, active+1)}
	if start == active {
		h.exactly[active] = Certain
		return h, nil
	}
	s := Spread{n: n, active: active}
	for count := start; count <= active; count++ {
		s.grid = append(s.grid, count)
	}
	followed := min(rounds, s.Enough(negligible))
	err := s.follow(ctx, followed, roundDown, func(state int, mass []float64) {
		h.exactly[s.grid[state]] = s.enclose(mass[followed], followed)
	})
	h.unplaced = outward(0, s.dropped(followed))
	if followed < rounds {
		// What is unfinished by then, which is negligible, may still go anywhere.
		h.unplaced = h.Unfinished().Part()
		clear(h.exactly[:active])
	}
	return h, err
}

// enclose allows for the roundings in a mass after some rounds, but not for what was dropped.
func (s Spread) enclose(mass float64, rounds int) Bounds {
	if mass == 0 {
		return Bounds{}
	}
	return outward(mass*(1-s.drift(rounds)), mass*(1+s.drift(rounds)))
}

// Unfinished bounds the chance that some active agent lacks the certificate.
func (h Holders) Unfinished() Bounds {
	return h.UnfinishedAnd(func(int) Bounds { return Certain })
}

// UnfinishedAnd is [Holders.Unfinished] together with an event whose chance depends only on the count of holders.
func (h Holders) UnfinishedAnd(also func(holders int) Bounds) Bounds {
	sum := h.unplaced
	for count, chance := range h.exactly[:len(h.exactly)-1] {
		if !chance.IsZero() {
			sum = sum.Plus(chance.Times(also(count)))
		}
	}
	return sum
}

// Finished bounds the chance that all active agents hold the certificate. It keeps its digits at both ends.
func (h Holders) Finished() Bounds {
	return h.exactly[len(h.exactly)-1].Plus(h.unplaced).Meet(h.Unfinished().Not())
}

// UnfinishedAndAll is [Holders.Unfinished] together with an event of each holder's.
// Those are independent, and have the same chance.
func (h Holders) UnfinishedAndAll(each Bounds) Bounds {
	sum := h.unplaced.Times(each)
	all := Certain
	for _, chance := range h.exactly[1 : len(h.exactly)-1] {
		all = all.Times(each)
		if all.High < cutoff {
			return sum.Plus(all.Part()) // for this count and all higher ones
		}
		sum = sum.Plus(chance.Times(all))
	}
	return sum
}
