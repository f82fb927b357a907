// Package sweep runs one check for each cell of a grid of instances and
// strategies, and keeps a row of figures for each.
package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

const maxCells = parse.MaxCells

// Grid is all that decides a sweep's rows. What is left zero has a check's default.
// Each field is named, in JSON, after its flag.
type Grid struct {
	// The axes. The last varies fastest.
	N         []int          `json:"n"`
	Alpha     []float64      `json:"alpha,omitempty"`
	Faulty    []int          `json:"faulty,omitempty"`
	Gamma     []float64      `json:"gamma,omitempty"`
	Q         []int          `json:"q,omitempty"`
	Graph     []model.Graph  `json:"graph,omitempty"`
	Loss      []float64      `json:"loss,omitempty"`
	Coalition []int          `json:"coalition,omitempty"`
	Verify    []model.Checks `json:"verify,omitempty"`
	Strategy  []string       `json:"strategy,omitempty"`
	Programs  []string       `json:"strategy_file,omitempty"` // the texts of further strategies

	M           *model.Residue `json:"m,omitempty,string"`
	Colors      []model.Group  `json:"colors,omitempty"`
	OneColor    bool           `json:"one_color,omitempty"` // the members share a colour, and the rest another
	Sealed      bool           `json:"sealed,omitempty"`
	TieBreak    bool           `json:"tie_break,omitempty"`
	Chi         float64        `json:"chi,omitempty"`
	Epsilon     *float64       `json:"epsilon,omitempty"`
	MaxRisk     *float64       `json:"max_risk,omitempty"`
	RequireSafe bool           `json:"require_safe,omitempty"`

	Exhaustive bool   `json:"exhaustive,omitempty"`
	Trials     int64  `json:"trials,omitempty"`
	Seed       uint64 `json:"seed,omitempty,string"`
}

// Validate refuses a grid that is too large, or that has a mistake in what all
// of its cells share. It does not expand the grid.
func (g Grid) Validate() error {
	shared := request.Request{N: first(g.N), Chi: &g.Chi, Epsilon: g.Epsilon, MaxRisk: g.MaxRisk, M: g.M, Programs: g.Programs}
	if shared.N != nil {
		// Values that any instance allows, so that only their presence is judged.
		shared.N = new(2)
		shared.Q, shared.Gamma = present(g.Q, 1), present(g.Gamma, 1)
		shared.Faulty, shared.Alpha = present(g.Faulty, 0), present(g.Alpha, 0)
	}
	if _, err := shared.Job(); err != nil {
		return err
	}
	strategies := map[string]bool{}
	for _, name := range g.Strategy {
		some, err := strategy.Parse(name, model.Config{Coalition: 1, Faulty: 1})
		if err != nil {
			return err
		}
		for _, s := range some {
			strategies[s.Name()] = true
		}
	}
	cells := 1.0
	for _, size := range []int{
		len(g.N), len(g.Alpha), len(g.Faulty), len(g.Gamma), len(g.Q),
		len(g.Graph), len(g.Loss), len(g.Coalition), len(g.Verify), max(1, len(strategies)) + len(g.Programs),
	} {
		cells *= float64(max(1, size))
	}
	switch {
	case cells > maxCells:
		return fmt.Errorf("the grid has %.0f cells, and the limit is %s: use fewer values, or several sweeps", cells, words.Commas(maxCells))
	case g.OneColor && len(g.Colors) > 0:
		return errors.New("-one-color and -colors both set the colours: give one of them")
	}
	return sample.Options{Trials: g.Trials}.Validate()
}

func first[T any](axis []T) *T { return choices(axis)[0] }

func present[T any](axis []T, value T) *T {
	if len(axis) == 0 {
		return nil
	}
	return &value
}

// choices returns the values of an axis, or nil for the default.
func choices[T any](axis []T) []*T {
	values := make([]*T, max(1, len(axis)))
	for i := range axis {
		values[i] = &axis[i]
	}
	return values
}

// cell is the flags of one check.
type cell struct{ request.Request }

// cells expands a valid grid.
func (g Grid) cells() []cell {
	all := []cell{{request.Request{
		M: g.M, Colors: g.Colors, OneColor: g.OneColor, Sealed: g.Sealed, TieBreak: g.TieBreak,
		Chi: &g.Chi, Epsilon: g.Epsilon, MaxRisk: g.MaxRisk, RequireSafe: g.RequireSafe,
	}}}
	all = cross(all, g.N, func(c *cell, x *int) { c.N = x })
	all = cross(all, g.Alpha, func(c *cell, x *float64) { c.Alpha = x })
	all = cross(all, g.Faulty, func(c *cell, x *int) { c.Faulty = x })
	all = cross(all, g.Gamma, func(c *cell, x *float64) { c.Gamma = x })
	all = cross(all, g.Q, func(c *cell, x *int) { c.Q = x })
	all = cross(all, g.Graph, func(c *cell, x *model.Graph) { c.Graph = x })
	all = cross(all, g.Loss, func(c *cell, x *float64) { c.Loss = x })
	all = cross(all, g.Coalition, func(c *cell, x *int) { c.Coalition = x })
	all = cross(all, g.Verify, func(c *cell, x *model.Checks) { c.Verify = x })
	var programs []string
	for _, text := range g.Programs {
		programs = append(programs, request.ProgramFlag(text).Means)
	}
	var cells []cell
	for _, c := range all {
		cfg := c.instance()
		cells = append(cells, cross([]cell{c}, g.strategies(cfg), func(c *cell, x *string) { c.Strategy = x })...)
		for i, name := range programs {
			if cfg.Coalition > 0 && slices.Index(programs, name) == i {
				c.Strategy, c.Programs = &name, g.Programs[i:i+1]
				cells = append(cells, c)
			}
		}
	}
	return cells
}

func cross[T any](cells []cell, axis []T, set func(*cell, *T)) (product []cell) {
	for _, c := range cells {
		for _, value := range choices(axis) {
			set(&c, value)
			product = append(product, c)
		}
	}
	return product
}

// strategies replaces "all" by those that apply to cfg, and drops repeats.
func (g Grid) strategies(cfg model.Config) (names []string) {
	add := func(name string) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, name := range g.Strategy {
		some, err := strategy.Parse(name, cfg)
		if err != nil {
			add(name) // its row will say why not
		}
		for _, s := range some {
			add(s.Name())
		}
	}
	return names
}

// instance is as much of the configuration as can be worked out, valid or not.
func (c cell) instance() model.Config {
	r := c.Request
	if _, err := (request.Request{N: r.N, Gamma: r.Gamma}).Config(); err != nil {
		r.Gamma, r.Q = nil, new(0)
	}
	if _, err := (request.Request{N: r.N, Alpha: r.Alpha}).Config(); err != nil {
		r.Alpha = nil
	}
	cfg, _ := r.Config() // what is left to go wrong, Grid.Validate has refused
	return cfg
}

// Mode says how the cells are covered.
func (g Grid) Mode() properties.Mode {
	if g.Exhaustive {
		return properties.Exhaustive
	}
	return properties.Sampled
}

// format is that of the grid's results: 1 unless an option is on in some cell.
func (g Grid) format() int {
	cfg := model.Config{Sealed: g.Sealed, TieBreak: g.TieBreak, Loss: cmp.Or(g.Loss...)}
	for _, graph := range g.Graph {
		if !request.Complete(&graph) {
			cfg.Graph = &graph
		}
	}
	return options.Format(cfg)
}

// beforeSpoil returns the cells that a grid had when "all" did not include spoil,
// and the place of each among today's.
func (g Grid) beforeSpoil() (cells []cell, places []int) {
	for i, c := range g.cells() {
		if c.Strategy == nil || *c.Strategy != bestcheat.Spoil || slices.Contains(g.Strategy, bestcheat.Spoil) {
			cells, places = append(cells, c), append(places, i)
		}
	}
	return cells, places
}

// owner is the shard that checks an exact cell. Dealing them out in turn spreads
// the large ones. A sampled cell is split among all shards, by its trials.
func owner(cell int, shard parse.Shard) int { return cell % cmp.Or(shard.Count, 1) }
