// Package sweep runs one check for each cell of a grid of instances and
// strategies, and keeps a row of figures for each.
package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

const maxCells = 10_000

// Grid is all that decides a sweep's rows. What is left zero has a check's default.
// Each field is named, in JSON, after its flag.
type Grid struct {
	// The axes. The last varies fastest.
	N         []int          `json:"n"`
	Alpha     []float64      `json:"alpha,omitempty"`
	Faulty    []int          `json:"faulty,omitempty"`
	Gamma     []float64      `json:"gamma,omitempty"`
	Q         []int          `json:"q,omitempty"`
	Coalition []int          `json:"coalition,omitempty"`
	Verify    []model.Checks `json:"verify,omitempty"`
	Strategy  []string       `json:"strategy,omitempty"`

	M        *model.Residue `json:"m,omitempty,string"`
	Colors   []model.Group  `json:"colors,omitempty"`
	OneColor bool           `json:"one_color,omitempty"` // the members share a colour, and the rest another
	Chi      float64        `json:"chi,omitempty"`
	Epsilon  *float64       `json:"epsilon,omitempty"`
	MaxRisk  *float64       `json:"max_risk,omitempty"`

	Exhaustive bool   `json:"exhaustive,omitempty"`
	Trials     int64  `json:"trials,omitempty"`
	Seed       uint64 `json:"seed,omitempty,string"`
}

// Validate refuses a grid that is too large, or that has a mistake in what all
// of its cells share. It does not expand the grid.
func (g Grid) Validate() error {
	shared := request.Request{N: first(g.N), Chi: &g.Chi, Epsilon: g.Epsilon, MaxRisk: g.MaxRisk, M: g.M}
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
	for _, size := range []int{len(g.N), len(g.Alpha), len(g.Faulty), len(g.Gamma), len(g.Q), len(g.Coalition), len(g.Verify), len(strategies)} {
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
	all := []cell{{request.Request{M: g.M, Colors: g.Colors, Chi: &g.Chi, Epsilon: g.Epsilon, MaxRisk: g.MaxRisk}}}
	all = cross(all, g.N, func(c *cell, x *int) { c.N = x })
	all = cross(all, g.Alpha, func(c *cell, x *float64) { c.Alpha = x })
	all = cross(all, g.Faulty, func(c *cell, x *int) { c.Faulty = x })
	all = cross(all, g.Gamma, func(c *cell, x *float64) { c.Gamma = x })
	all = cross(all, g.Q, func(c *cell, x *int) { c.Q = x })
	all = cross(all, g.Coalition, func(c *cell, x *int) { c.Coalition = x })
	all = cross(all, g.Verify, func(c *cell, x *model.Checks) { c.Verify = x })
	var cells []cell
	for _, c := range all {
		cfg := c.instance()
		if g.OneColor {
			groups := []model.Group{{Name: "coalition", Count: cfg.Coalition}, {Name: "rest", Count: cfg.Active() - cfg.Coalition}}
			c.Colors = slices.DeleteFunc(groups, func(g model.Group) bool { return g.Count == 0 })
		}
		cells = append(cells, cross([]cell{c}, g.strategies(cfg), func(c *cell, x *string) { c.Strategy = x })...)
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

// flags returns the value of each field, by the name of its flag.
func (g Grid) flags() map[string]reflect.Value {
	flags := map[string]reflect.Value{}
	for field, value := range reflect.ValueOf(g).Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		flags[strings.ReplaceAll(name, "_", "-")] = value
	}
	return flags
}

// Differences names the flags in which two grids differ.
func (g Grid) Differences(other Grid) []string {
	ours, theirs := g.flags(), other.flags()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(ours)), func(name string) bool {
		return reflect.DeepEqual(ours[name].Interface(), theirs[name].Interface())
	})
}

// owner is the shard that checks an exact cell. Dealing them out in turn spreads
// the large ones. A sampled cell is split among all shards, by its trials.
func owner(cell int, shard request.Shard) int { return cell % cmp.Or(shard.Count, 1) }
