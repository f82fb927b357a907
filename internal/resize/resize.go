// Package resize makes smaller instances that stand in for a large one.
//
// Start at [To], which all the rest go through. It copies the instance and sets
// its size, so every option carries over without being named. The other
// functions only choose a size:
//
//   - [FewOfEachRole] keeps an agent or two of each role, to test the model on.
//   - [InProportion] keeps each role's share, so that executions stay typical.
//   - [Ladder] lists sizes from the smallest up, to find the smallest that shows something.
package resize

import "github.com/fairgossip/fairgossip/model"

// Size is the fields of a [model.Config] that grow with it.
type Size struct {
	N, Q              int
	M                 model.Residue
	Faulty, Coalition int
	Colors            []model.Group // nil for leader election
}

// To returns cfg at another size, with its checks and all its options. The
// faulty agents take the highest labels. The result is not validated: a graph
// that is a list of edges, for one, fits only the n that it was written for.
func To(cfg model.Config, size Size) model.Config {
	cfg.N = size.N
	cfg.Q = size.Q
	cfg.M = size.M
	cfg.Faulty = size.Faulty
	cfg.FaultySet = nil
	cfg.Coalition = size.Coalition
	cfg.Colors = size.Colors
	return cfg
}

// FewOfEachRole returns cfg with so many active agents, faulty agents and rounds.
// If that drops active agents, at most two members are left. Any colours then
// become two: one that is shared, and one with a single supporter.
func FewOfEachRole(cfg model.Config, active, faulty, q int) model.Config {
	size := Size{N: active + faulty, Q: q, M: cfg.M, Faulty: faulty, Coalition: cfg.Coalition, Colors: cfg.Colors}
	if active < cfg.Active() {
		size.Coalition = min(cfg.Coalition, 2)
		if len(cfg.Colors) > 0 {
			size.Colors = []model.Group{{Name: "red", Count: active - 1}, {Name: "blue", Count: 1}}
		}
	}
	return To(cfg, size)
}

// InProportion returns cfg with q rounds and at most n agents. The faulty agents,
// the members and each colour keep about their share of them.
func InProportion(cfg model.Config, n, q int) model.Config {
	if cfg.N <= n {
		cfg.Q = q
		return cfg
	}
	// It rounds up, so that a role with few agents does not vanish.
	scaled := func(count int) int {
		return int((int64(count)*int64(n) + int64(cfg.N) - 1) / int64(cfg.N))
	}
	size := Size{N: n, Q: q, M: cfg.M}
	size.Faulty = min(scaled(cfg.Faulty), n-2)
	active := n - size.Faulty
	size.Coalition = min(scaled(cfg.Coalition), active-1)

	uncolored := active
	for i, group := range cfg.Colors {
		count := min(scaled(group.Count), uncolored)
		if i == len(cfg.Colors)-1 {
			count = uncolored
		}
		if count > 0 {
			size.Colors = append(size.Colors, model.Group{Name: group.Name, Count: count})
		}
		uncolored -= count
	}
	return To(cfg, size)
}
