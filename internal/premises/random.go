package premises

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// checkRandom confirms that model.Random makes the choices that the fractions
// count: even over their range, and independent. Its seeds are fixed.
func (e *examiner) checkRandom() string {
	const maxRounds, maxAgents = 32, 32
	cfg := e.cfg
	draws := e.budget.draws
	var peers, votes []model.Address
	for round := model.Round(1); int(round) <= min(cfg.Q, maxRounds); round++ {
		for u := model.Agent(1); int(u) <= min(cfg.N, maxAgents); u++ {
			votes = append(votes, voteAddress(round, u))
			for phase := range model.Phase(phases) {
				peers = append(peers, peerAddress(phase, round, u))
			}
		}
	}
	all := slices.Concat(votes, peers)
	switch {
	case !drawsAreDistinct(all):
		return sharedDraw
	case !drawsAreEven(peers, uint64(cfg.N), draws):
		return fmt.Sprintf("model.Random does not draw peers evenly from %d labels", cfg.N)
	case !drawsAreEven(votes, uint64(cfg.M), draws):
		return fmt.Sprintf("model.Random does not draw votes evenly from %d residues", cfg.M)
	case !drawsAreIndependent(all, draws):
		return "the choices of model.Random depend on one another"
	case e.budget.allAgentsAtOnce:
		return checkEachDrawer(cfg)
	}
	return ""
}

// checkEachDrawer is for a large instance, where checkRandom reaches only the first agents and rounds.
// It makes a coarser test of the draws of every agent, and of every round, in each phase.
func checkEachDrawer(cfg model.Config) string {
	const drawsEach, bins = 256, 4
	kinds := []model.Address{voteAddress(1, 1)}
	for phase := range model.Phase(phases) {
		kinds = append(kinds, peerAddress(phase, 1, 1))
	}
	var all []model.Address
	for _, at := range kinds {
		bound := uint64(cfg.N)
		if at.Slot == model.ValueSlot {
			bound = uint64(cfg.M)
		}
		used := min(bound, bins)
		byAgent := newHistograms(cfg.N, used)
		byRound := newHistograms(cfg.Q, used)
		for trial := range drawsEach {
			random := model.Random{Seed: 4, Trial: uint64(trial)}
			for i := range max(cfg.N, cfg.Q) {
				at.Agent = model.Agent(i%cfg.N + 1)
				at.Round = model.Round((i+trial)%cfg.Q + 1)
				bin := mulDiv(random.Choose(at, bound)%bound, used, bound)
				byAgent[at.Agent-1][bin]++
				byRound[at.Round-1][bin]++
				if trial == 0 {
					all = append(all, at)
				}
			}
		}
		for _, h := range slices.Concat(byAgent, byRound) {
			if !h.fits(shareOfBins(used, bound)) {
				return fmt.Sprintf("in %v, model.Random does not draw evenly for every agent and round", at.Phase)
			}
		}
	}
	if !drawsAreDistinct(all) {
		return sharedDraw
	}
	return ""
}

const sharedDraw = "model.Random makes one choice for two addresses, or in two trials"

// drawsAreDistinct draws from so wide a range that two draws are equal only if they are the same draw.
func drawsAreDistinct(addresses []model.Address) bool {
	seen := map[uint64]bool{}
	sources := []model.Random{{}, {Seed: 1}, {Stream: 1}, {Trial: 1}, {Trial: 2}}
	for _, random := range sources {
		for _, at := range addresses {
			seen[random.Choose(at, 1<<63)] = true
		}
	}
	return len(seen) == len(sources)*len(addresses)
}

// drawsAreEven cuts the range into bins, and counts the draws in each: over all, and
// for each agent, round and phase. Wide bins hide the lowest bits, so it counts by those too.
func drawsAreEven(addresses []model.Address, bound uint64, draws int) bool {
	const maxBins, lowValues = 1024, 8
	bins := min(bound, maxBins)
	last := addresses[len(addresses)-1]
	overall := make(histogram, bins)
	byAgent := newHistograms(int(last.Agent), bins)
	byRound := newHistograms(int(last.Round), bins)
	byPhase := newHistograms(phases, bins)
	byLowBits := make(histogram, min(bound, lowValues))

	random := model.Random{Seed: 2}
	for drawn := 0; drawn < draws; drawn += len(addresses) {
		for _, at := range addresses {
			value := random.Choose(at, bound)
			if value >= bound {
				return false
			}
			bin := mulDiv(value, bins, bound)
			overall[bin]++
			byAgent[at.Agent-1][bin]++
			byRound[at.Round-1][bin]++
			byPhase[at.Phase][bin]++
			byLowBits[value%lowValues]++
		}
		random.Trial++
	}

	for _, h := range slices.Concat([]histogram{overall}, byAgent, byRound, byPhase) {
		if !h.fits(shareOfBins(bins, bound)) {
			return false
		}
	}
	return byLowBits.fits(func(low uint64) float64 {
		values := (bound - low + lowValues - 1) / lowValues
		return float64(values) / float64(bound)
	})
}

// shareOfBins says what share of the numbers below bound falls in each of some bins.
func shareOfBins(bins, bound uint64) func(bin uint64) float64 {
	// A bin starts at ⌈bin·bound/bins⌉. It is written with a floor, counted from the top.
	start := func(bin uint64) uint64 { return bound - mulDiv(bins-bin, bound, bins) }
	return func(bin uint64) float64 { return float64(start(bin+1)-start(bin)) / float64(bound) }
}

// mulDiv returns ⌊x·by/over⌋ without overflow, for x up to over.
func mulDiv(x, by, over uint64) uint64 {
	high, low := bits.Mul64(x, by)
	quotient, _ := bits.Div64(high, low, over)
	return quotient
}

// draw is one choice of one trial.
type draw struct {
	at    model.Address
	trial uint64
}

// The directions in which one draw can be next to another.
const (
	nextAgent = iota
	nextRound
	nextPhase
	nextSlot
	nextTrial
	directions
)

func (d draw) neighbor(direction int) draw {
	switch direction {
	case nextAgent:
		d.at.Agent++
	case nextRound:
		d.at.Round++
	case nextPhase:
		d.at.Phase = (d.at.Phase + 1) % model.Phase(phases)
	case nextSlot:
		d.at.Slot = (d.at.Slot + 1) % (model.CoinSlot + 1)
	case nextTrial:
		d.trial++
	}
	return d
}

func (d draw) value() uint32 {
	random := model.Random{Seed: 3, Trial: d.trial}
	return uint32(random.Choose(d.at, 1<<32))
}

// drawsAreIndependent takes runs of three neighbouring draws, in each direction. It
// counts the pairs that the top bits of the first two make. It also counts the second
// differences, which a hash that is too near to linear leaves uneven.
func drawsAreIndependent(addresses []model.Address, draws int) bool {
	const bins = 16
	equalShare := func(uint64) float64 { return 1.0 / bins }
	runs := draws / directions / 2
	for direction := range directions {
		pairs := make(histogram, bins)
		differences := make(histogram, bins)
		for i := range runs {
			first := draw{at: addresses[i%len(addresses)], trial: 3 * uint64(i)}
			second := first.neighbor(direction)
			third := second.neighbor(direction)
			a := first.value()
			b := second.value()
			c := third.value()
			pairs[4*(a>>30)+b>>30]++
			differences[(a-2*b+c)>>28]++
		}
		if !pairs.fits(equalShare) || !differences.fits(equalShare) {
			return false
		}
	}
	return true
}

// histogram counts draws by bin.
type histogram []int

func newHistograms(count int, bins uint64) []histogram {
	all := make([]histogram, count)
	for i := range all {
		all[i] = make(histogram, bins)
	}
	return all
}

// fits reports whether each bin has about its share of the draws.
func (h histogram) fits(share func(bin uint64) float64) bool {
	total := 0
	for _, count := range h {
		total += count
	}
	for bin, count := range h {
		if isSurprising(count, float64(total)*share(uint64(bin))) {
			return false
		}
	}
	return true
}

// isSurprising is Chernoff's bound: fair draws stray so far from the mean with a chance below e^-40.
func isSurprising(count int, mean float64) bool {
	const limit = 40
	if count == 0 {
		return mean > limit
	}
	c := float64(count)
	return c*math.Log(c/mean)-c+mean > limit
}
