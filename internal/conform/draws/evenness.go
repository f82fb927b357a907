package draws

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
)

// test is some counts that should be even, and the flaw if they are not.
type test struct {
	counts []int64
	Flaw
}

// firstRejected shares out the false alarms among the tests.
func firstRejected(tests []test) *Flaw {
	// This far out the chi-square curve is too thin, by less than this factor with the counts that we have.
	const margin = 10
	level := FalseAlarm / margin / float64(len(tests))
	for _, t := range tests {
		fit := stats.Pearson(t.counts, slices.Repeat([]int64{1}, len(t.counts)))
		if fit.PValue < level {
			t.Found += fmt.Sprintf(" (chi-square %.0f, where about %d is usual)", fit.Statistic, fit.Degrees)
			return &t.Flaw
		}
	}
	return nil
}

// sample is draws that should be uniform below a bound.
type sample struct {
	draws []uint64
	bound uint64
}

// The most cells into which one draw falls, alone and as one of a pair. Each cell expects 45 or more.
const (
	mostCells       = 48
	mostCellsInPair = 8
)

// cells returns a number of them that divides the bound, so that all are equally likely.
func (s sample) cells(most uint64) uint64 {
	for s.bound%most != 0 {
		most--
	}
	return most
}

// high keeps of each draw the part of the range that it is in. A remainder of too few bits shows there.
func (s sample) high(most uint64) sample {
	cells := s.cells(most)
	return s.mapped(cells, func(x uint64) uint64 { return x / (s.bound / cells) })
}

// low keeps a remainder of each draw. A float or a product that is scaled up shows there.
func (s sample) low(most uint64) sample {
	cells := s.cells(most)
	return s.mapped(cells, func(x uint64) uint64 { return x % cells })
}

func (s sample) mapped(bound uint64, f func(uint64) uint64) sample {
	mapped := sample{bound: bound, draws: make([]uint64, len(s.draws))}
	for i, x := range s.draws {
		mapped.draws[i] = f(x)
	}
	return mapped
}

// with pairs each draw with the one in its place in another sample.
func (s sample) with(other sample) sample {
	pairs := sample{bound: s.bound * other.bound}
	for i, x := range s.draws {
		pairs.draws = append(pairs.draws, x*other.bound+other.draws[i])
	}
	return pairs
}

// inTurn pairs the first draw with the second, the third with the fourth, and so on.
func (s sample) inTurn() sample {
	pairs := sample{bound: s.bound * s.bound}
	for pair := range slices.Chunk(s.draws, 2) {
		pairs.draws = append(pairs.draws, pair[0]*s.bound+pair[1])
	}
	return pairs
}

func (s sample) counts() []int64 {
	counts := make([]int64, s.bound)
	for _, x := range s.draws {
		counts[x]++
	}
	return counts
}

func testsAt(size lines.Draw, drawn lines.Drawn) []test {
	peers := sample{bound: uint64(size.N)}
	values := sample{bound: uint64(size.M)}
	for i := range drawn.Peers {
		peers.draws = append(peers.draws, uint64(drawn.Peers[i]-1))
		values.draws = append(values.draws, uint64(drawn.Values[i]))
	}
	atN := " at n = " + words.Commas(size.N)
	atM := fmt.Sprint(" at m = ", size.M)
	roughPeers := peers.high(mostCellsInPair)
	roughValues := values.high(mostCellsInPair)
	return []test{
		{peers.high(mostCells).counts(), Flaw{"favours some peers" + atN, peerRule}},
		{peers.low(mostCells).counts(), Flaw{"favours some peers" + atN, peerRule}},
		{values.high(mostCells).counts(), Flaw{"favours a part of the range of values" + atM, valueRule}},
		{values.low(mostCells).counts(), Flaw{"draws values whose last digits are uneven" + atM, valueRule}},
		{roughPeers.inTurn().counts(), Flaw{"draws peers that depend on the one before" + atN, freshRule}},
		{roughValues.inTurn().counts(), Flaw{"draws values that depend on the one before" + atM, freshRule}},
		{roughPeers.with(roughValues).counts(), Flaw{"draws values that depend on the peers" + atM, freshRule}},
	}
}
