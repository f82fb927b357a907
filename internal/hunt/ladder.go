package hunt

import (
	"iter"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Ladder yields valid instances no larger than cfg, smallest n first and then
// smallest q. Up to 8 it takes every size; above, it climbs by halves. It ends
// with the size of cfg, or before n·q passes maxVotes.
func Ladder(cfg model.Config, maxVotes int) iter.Seq[model.Config] {
	return func(yield func(model.Config) bool) {
		for _, n := range rungs(2, cfg.N) {
			for _, q := range rungs(1, cfg.Q) {
				// A list of edges describes one n only.
				if n*q > maxVotes || n < cfg.N && cfg.Graph != nil && len(cfg.Graph.Edges) > 0 {
					break
				}
				for _, small := range variants(cfg, n, q) {
					if small.Validate() == nil && !yield(small) {
						return
					}
				}
			}
		}
	}
}

func rungs(from, to int) []int {
	var sizes []int
	for size := from; size < to; size++ {
		if sizes = append(sizes, size); size >= 8 {
			size += size/2 - 1
		}
	}
	return append(sizes, to)
}

// variants are the instances of one size, with the fewest faulty agents and members first.
func variants(cfg model.Config, n, q int) []model.Config {
	var all []model.Config
	few := func(least, original, room int) []int {
		return slices.Compact([]int{min(least, original), min(least+1, original), max(min(least+1, original), min(original, room))})
	}
	for _, m := range slices.Compact([]model.Residue{min(cfg.M, model.Default(n).M), cfg.M}) {
		for _, faulty := range few(0, cfg.Faulty, n-1-min(1, cfg.Coalition)) {
			for _, coalition := range few(1, cfg.Coalition, n-faulty-1) {
				small := cfg // with all its options
				small.N, small.Q, small.M, small.Faulty, small.FaultySet, small.Coalition = n, q, m, faulty, nil, coalition
				small.Colors = thin(cfg.Colors, small.Active())
				all = append(all, small)
			}
		}
	}
	if n == cfg.N && len(cfg.FaultySet) > 0 {
		cfg.Q = q
		all = append(all, cfg)
	}
	return all
}

// thin deals the active agents out to the colours in turn, giving none more than it had.
func thin(colors []model.Group, active int) []model.Group {
	if len(colors) == 0 || active < 1 {
		return nil
	}
	thinned := make([]model.Group, min(len(colors), active))
	for dealt := true; dealt; {
		dealt = false
		for i := range thinned {
			if active > 0 && thinned[i].Count < colors[i].Count {
				thinned[i] = model.Group{Name: colors[i].Name, Count: thinned[i].Count + 1}
				active, dealt = active-1, true
			}
		}
	}
	thinned[len(thinned)-1].Count += active // those that were faulty
	return thinned
}
