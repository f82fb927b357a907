package premises

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// evenness confirms that model.Random makes the choices that the fractions
// count: even over their range, and apart from one another. Its seeds are fixed.
func evenness(cfg model.Config, draws int) string {
	var peers, values []model.Address
	for round := model.Round(1); int(round) <= min(cfg.Q, 32); round++ {
		for u := model.Agent(1); int(u) <= min(cfg.N, 32); u++ {
			values = append(values, model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot})
			for phase := range model.Coherence + 1 {
				peers = append(peers, model.Address{Phase: phase, Round: round, Agent: u})
			}
		}
	}
	switch all := slices.Concat(values, peers); {
	case !distinct(all):
		return "model.Random makes one choice for two addresses, or in two trials"
	case !even(peers, uint64(cfg.N), draws):
		return fmt.Sprintf("model.Random does not draw peers evenly from %d labels", cfg.N)
	case !even(values, uint64(cfg.M), draws):
		return fmt.Sprintf("model.Random does not draw votes evenly from %d residues", cfg.M)
	case !unrelated(all, draws):
		return "the choices of model.Random depend on one another"
	}
	return ""
}

func distinct(addresses []model.Address) bool {
	seen := map[uint64]bool{}
	sources := []model.Random{{}, {Seed: 1}, {Stream: 1}, {Trial: 1}, {Trial: 2}}
	for _, random := range sources {
		for _, at := range addresses {
			seen[random.Choose(at, 1<<63)] = true
		}
	}
	return len(seen) == len(sources)*len(addresses)
}

// even counts the draws in each stretch of the range, over all and for each
// agent, round and phase, and then by their lowest bits.
func even(addresses []model.Address, bound uint64, draws int) bool {
	cells, last := min(bound, 1024), addresses[len(addresses)-1]
	rows := 1 + int(last.Agent) + int(last.Round) + 4
	counts, totals, low := make([]int, rows*int(cells)), make([]int, rows), make([]int, min(bound, 8))
	for random := (model.Random{Seed: 2}); totals[0] < draws; random.Trial++ {
		for _, at := range addresses {
			value := random.Choose(at, bound)
			if value >= bound {
				return false
			}
			low[value%8]++
			for _, row := range [...]int{0, int(at.Agent), int(last.Agent) + int(at.Round), rows - 1 - int(at.Phase)} {
				counts[row*int(cells)+int(scaled(value, cells, bound))]++
				totals[row]++
			}
		}
	}
	for i, count := range counts {
		// Cell c has the values from ⌈c·bound/cells⌉, and the ceiling of x is bound less the floor of bound - x.
		c := uint64(i) % cells
		size := scaled(cells-c, bound, cells) - scaled(cells-c-1, bound, cells)
		if surprising(count, float64(totals[i/int(cells)])*float64(size)/float64(bound)) {
			return false
		}
	}
	for i, count := range low {
		if surprising(count, float64(totals[0])*float64((bound-uint64(i)+7)/8)/float64(bound)) {
			return false
		}
	}
	return true
}

// scaled returns ⌊x·by/over⌋ for x up to over.
func scaled(x, by, over uint64) uint64 {
	high, low := bits.Mul64(x, by)
	quotient, _ := bits.Div64(high, low, over)
	return quotient
}

// unrelated takes runs of three choices, along the agents, rounds, phases, slots
// and trials. It counts the pairs that the first two make, and the second
// differences, which a hash that is too near to linear leaves uneven.
func unrelated(addresses []model.Address, draws int) bool {
	const directions = 5
	var counts [directions][2][16]int
	runs := draws / directions / 2
	for i := range runs {
		for direction := range directions {
			at, random := addresses[i%len(addresses)], model.Random{Seed: 3, Trial: 3 * uint64(i)}
			var run [3]uint64
			for j := range run {
				run[j] = random.Choose(at, 1<<32)
				switch direction {
				case 0:
					at.Agent++
				case 1:
					at.Round++
				case 2:
					at.Phase = (at.Phase + 1) % 4
				case 3:
					at.Slot = (at.Slot + 1) % 3
				default:
					random.Trial++
				}
			}
			counts[direction][0][run[0]>>30%4*4+run[1]>>30%4]++
			counts[direction][1][(run[0]-2*run[1]+run[2])>>28%16]++
		}
	}
	for _, rows := range counts {
		for _, count := range append(rows[0][:], rows[1][:]...) {
			if surprising(count, float64(runs)/16) {
				return false
			}
		}
	}
	return true
}

// surprising is Chernoff's bound: fair draws stray so far with a chance below e^-40.
func surprising(count int, mean float64) bool {
	if count == 0 {
		return mean > 40
	}
	c := float64(count)
	return c*math.Log(c/mean)-c+mean > 40
}
