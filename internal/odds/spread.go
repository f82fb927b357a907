package odds

import (
	"context"
	"math"

	"github.com/fairgossip/fairgossip/internal/parallel"
)

// MaxRounds is the model's limit on q.
const MaxRounds = 10_000

const (
	// budget is the number of multiply-adds that the choice of a grid aims at.
	budget = 6e9
	// coarsest is the lowest resolution in use. It skips no count up to 2,048.
	coarsest = 512
	// negligible is a chance of not finishing below which the chain is not followed.
	// It is ten digits below the lowest tie floor, which is 2^-63.
	negligible = 1e-30
)

// Spread is the Markov chain of how many agents hold a unique minimum during
// Find-Min. It starts at 1. When i agents hold it, each of the a − i others pulls
// a holder with chance i/n. So a round takes i to i + Binomial(a − i, i/n).
//
// Under loss the pull and its answer must also arrive, which scales that chance.
//
// A large chain keeps only a grid of counts. More holders now never means fewer
// later. So rounding the count down to the grid after each round can only delay
// the end, and rounding it up can only hasten it. The two enclose the true chain.
type Spread struct {
	n, active int
	loss      float64 // of each message
	grid      []int   // the counts that are kept, rising from 1 to active
}

// NewSpread takes the finest grid that fits the budget. The grid depends on the
// agents alone, so that a search for q and a later look at that q give the same bounds.
func NewSpread(n, active int) Spread {
	return NewLossySpread(n, active, 0)
}

// NewLossySpread is [NewSpread] when each message is lost with some chance.
func NewLossySpread(n, active int, loss float64) Spread {
	resolution := coarsest
	s := NewSpreadAt(n, active, resolution)
	s.loss = loss
	for !s.isExact() {
		resolution += resolution / 4
		finer := NewSpreadAt(n, active, resolution)
		finer.loss = loss
		if finer.cost() > budget {
			break
		}
		s = finer
	}
	return s
}

// NewSpreadAt spaces the grid so that rounding changes neither the holders nor the
// others by more than one part in resolution.
func NewSpreadAt(n, active, resolution int) Spread {
	s := Spread{n: n, active: active}
	for holders := 1; holders <= active; {
		s.grid = append(s.grid, holders)
		fewer := min(holders, active-holders)
		holders += max(1, fewer/resolution)
	}
	return s
}

// isExact reports whether the grid has every count.
func (s Spread) isExact() bool { return len(s.grid) == s.active }

// cost estimates the multiply-adds of one pass, for a typical target. It only
// chooses the grid, and no bound relies on it.
//
// Each state has a row of about 25 standard deviations of its binomial. An entry
// takes about 20 operations to make. The entries that fall on one grid point are
// then used together, once a round.
func (s Spread) cost() float64 {
	rounds := min(50*float64(s.n)/float64(s.active)/bothArrive(s.loss), MaxRounds)
	total := 0.0
	for state, holders := range s.grid[:len(s.grid)-1] {
		p := float64(holders) / float64(s.n)
		deviation := math.Sqrt(float64(s.active-holders) * p * (1 - p))
		entries := 20 + 25*deviation
		spacing := float64(s.grid[state+1] - holders)
		total += entries * (20 + rounds/spacing)
	}
	return total
}

// Enough overestimates the rounds after which the chance of an unfinished spread
// is below p, up to [MaxRounds]. It decides how far to compute, and no bound relies on it.
//
// With rate = (a − 1)/n, the holders first grow by a factor of 1 + rate a round, for
// ln a / ln(1 + rate) rounds. The others then fall by a factor of e^rate a round,
// from a to p. A margin is added, and the sum is rounded down.
func (s Spread) Enough(p float64) int {
	const margin = 8 // in factors of e
	rate := float64(s.active-1) / float64(s.n) * bothArrive(s.loss)
	if rate == 0 {
		return 1
	}
	logActive := math.Log(float64(s.active))
	growing := logActive / math.Log1p(rate)
	finishing := (logActive - math.Log(p) + margin) / rate
	return int(min(growing+finishing, MaxRounds))
}

// Curve bounds, for each number of rounds from 0, the chance that some active
// agent still lacks the minimum.
type Curve []Bounds

// At returns the bounds after q rounds. It also answers past the end of the curve,
// as the chance never rises.
func (c Curve) At(q int) Bounds {
	if q >= len(c) {
		return Bounds{Low: 0, High: c[len(c)-1].High}
	}
	return c[q]
}

// Curve follows the chain for so many rounds, or until the rest is negligible.
// It rounds outwards:
//
//	low  = (what the hastened chain has unfinished) · (1 − drift)
//	high = (what the delayed chain has unfinished) · (1 + drift) + dropped
func (s Spread) Curve(ctx context.Context, rounds int) (Curve, error) {
	rounds = min(rounds, s.Enough(negligible))
	delayed, hastened, err := s.bothChains(ctx, rounds)
	if err != nil {
		return nil, err
	}
	curve := make(Curve, rounds+1)
	for round := range curve {
		low := hastened[round] * (1 - s.drift(round))
		if low < negligible {
			low = 0 // mostly dropped by now, so its digits mean little
		}
		high := delayed[round]*(1+s.drift(round)) + s.dropped(round)
		curve[round] = Bounds{Low: low, High: min(high, 1)}
	}
	return curve, nil
}

// drift bounds the relative error of a mass after some rounds. All terms are positive, so a round
// adds a bounded one: ten roundings for each entry of the widest row, and two for each state.
func (s Spread) drift(rounds int) float64 {
	const oneRounding = 0x1p-53
	perRound := (10*s.widestRow() + 2*float64(len(s.grid))) * oneRounding
	if s.loss > 0 {
		perRound *= 3 // for the roundings in the chance that a pull brings an answer
	}
	return float64(rounds+1) * perRound
}

// dropped bounds the mass that is lost in some rounds. One loses at most a
// cutoff for each state, and one for each entry of a row.
func (s Spread) dropped(rounds int) float64 {
	return float64(rounds+1) * 2 * float64(s.active-1) * cutoff
}

// bothChains returns the unfinished mass in each round, with counts rounded down and rounded up.
func (s Spread) bothChains(ctx context.Context, rounds int) (delayed, hastened []float64, err error) {
	if s.isExact() {
		exact, err := s.unfinished(ctx, rounds, roundDown)
		return exact, exact, err
	}
	err = parallel.Do(ctx,
		func(ctx context.Context) (err error) {
			delayed, err = s.unfinished(ctx, rounds, roundDown)
			return err
		},
		func(ctx context.Context) (err error) {
			hastened, err = s.unfinished(ctx, rounds, roundUp)
			return err
		},
	)
	return delayed, hastened, err
}
