package findmin

import (
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
)

// A long loop looks for an interruption once in so many passes.
const pollEvery = 1024

// Phase is what both kinds of run need to know.
type Phase struct {
	N, Q    int
	Agents  int // the active ones
	Members int // those of them that insist on a forgery

	Workers  int
	Progress func(share float64) // told of each further share of the work, from any goroutine
}

// ways returns n^(agents·q): the ways to choose every pull of the phase.
func (ph Phase) ways() *big.Int { return arith.IntPower(ph.N, ph.Agents*ph.Q) }

// Result is the final states of a run, summed by the caller's key. A weight is
// that of a start times the ways to choose every pull, so the weights add up to
// the total at the start times n^(agents·q). None is 0.
type Result[Key comparable] struct {
	Weights map[Key]*big.Int
	States  int // that were told apart
}

// keyList numbers the caller's keys, so that sums can be kept in a slice.
type keyList[Key comparable] struct {
	ids map[Key]int32
}

func (l *keyList[Key]) len() int { return len(l.ids) }

// id returns the number of a key, and gives a new key the next one.
func (l *keyList[Key]) id(key Key) int32 {
	if l.ids == nil {
		l.ids = map[Key]int32{}
	}
	id, ok := l.ids[key]
	if !ok {
		id = int32(len(l.ids))
		l.ids[key] = id
	}
	return id
}

// weights turns sums by number into sums by key, and leaves out those that are 0.
func (l *keyList[Key]) weights(sums []*big.Int) map[Key]*big.Int {
	weights := map[Key]*big.Int{}
	for key, id := range l.ids {
		if sums[id].Sign() > 0 {
			weights[key] = sums[id]
		}
	}
	return weights
}
