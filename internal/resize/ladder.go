package resize

import (
	"iter"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Ladder yields valid instances no larger than cfg, smallest n first and then
// smallest q. It ends with the size of cfg, and skips those with n·q above maxVotes.
func Ladder(cfg model.Config, maxVotes int) iter.Seq[model.Config] {
	// A list of edges describes one n only.
	fixedN := cfg.Graph != nil && len(cfg.Graph.Edges) > 0
	return func(yield func(model.Config) bool) {
		for _, n := range steps(2, cfg.N) {
			if fixedN && n < cfg.N {
				continue
			}
			for _, q := range steps(1, cfg.Q) {
				if n*q > maxVotes {
					break
				}
				for _, small := range instancesOfSize(cfg, n, q) {
					if small.Validate() == nil && !yield(small) {
						return
					}
				}
			}
		}
	}
}

// steps climbs from first to last: by one up to 8, and then by half each time.
func steps(first, last int) []int {
	var sizes []int
	for size := first; size < last; {
		sizes = append(sizes, size)
		if size < 8 {
			size++
		} else {
			size += size / 2
		}
	}
	return append(sizes, last)
}

// instancesOfSize puts those with the smallest m, and the fewest faulty agents and members, first.
func instancesOfSize(cfg model.Config, n, q int) []model.Config {
	var all []model.Config
	moduli := slices.Compact([]model.Residue{min(cfg.M, model.Default(n).M), cfg.M})
	leastActive := 1 + min(1, cfg.Coalition) // an honest agent, and a member if there are any
	for _, m := range moduli {
		for _, faulty := range countsToTry(0, cfg.Faulty, n-leastActive) {
			active := n - faulty
			for _, coalition := range countsToTry(1, cfg.Coalition, active-1) {
				colors := dealColors(cfg.Colors, active)
				all = append(all, To(cfg, Size{N: n, Q: q, M: m, Faulty: faulty, Coalition: coalition, Colors: colors}))
			}
		}
	}
	// What is looked for may depend on which labels are faulty.
	if n == cfg.N && len(cfg.FaultySet) > 0 {
		sameLabels := cfg
		sameLabels.Q = q
		all = append(all, sameLabels)
	}
	return all
}

// countsToTry returns how many agents to give a role: the least, one more, and as
// many as there is room for. None is above the original count.
func countsToTry(least, original, room int) []int {
	return slices.Compact([]int{
		min(original, least),
		min(original, least+1),
		min(original, max(least+1, room)),
	})
}

// dealColors deals the active agents out to the colours in turn, and passes over
// a colour that has as many as it had.
func dealColors(colors []model.Group, active int) []model.Group {
	if len(colors) == 0 || active < 1 {
		return nil
	}
	dealt := make([]model.Group, min(len(colors), active))
	left := active
	for turn := 1; left > 0; turn++ {
		before := left
		for i := range dealt {
			if left > 0 && turn <= colors[i].Count {
				dealt[i] = model.Group{Name: colors[i].Name, Count: turn}
				left--
			}
		}
		if left == before {
			break
		}
	}
	// Any that are left were faulty in the original, and had no colour.
	dealt[len(dealt)-1].Count += left
	return dealt
}
