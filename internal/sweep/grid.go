// Package sweep runs one check for each cell of a grid of instances and
// strategies, and keeps a row of figures for each.
//
// Start at [Grid], which expands into one [request.Request] for each cell. [Run]
// checks those in turn, and [Resume] and [Merge] go on from saved rows.
package sweep

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

// Grid is all that decides a sweep's rows. What is left zero has a check's default.
// Each field is named, in JSON, after its flag.
type Grid struct {
	// The axes. The last varies fastest.
	N         []int          `json:"n"`
	Alpha     []float64      `json:"alpha,omitempty"`
	Faulty    []int          `json:"faulty,omitempty"`
	Gamma     []float64      `json:"gamma,omitempty"`
	Q         []int          `json:"q,omitempty"`
	Options   OptionAxes     `json:"-"` // each stands in JSON under its own key
	Coalition []int          `json:"coalition,omitempty"`
	Verify    []model.Checks `json:"verify,omitempty"`
	Strategy  []string       `json:"strategy,omitempty"`
	Programs  []string       `json:"strategy_file,omitempty"` // the texts of further strategies

	M           *model.Residue `json:"m,omitempty,string"`
	Colors      []model.Group  `json:"colors,omitempty"`
	OneColor    bool           `json:"one_color,omitempty"` // the members share a colour, and the rest another
	Chi         float64        `json:"chi,omitempty"`
	Epsilon     *float64       `json:"epsilon,omitempty"`
	MaxRisk     *float64       `json:"max_risk,omitempty"`
	RequireSafe bool           `json:"require_safe,omitempty"`

	Exhaustive bool   `json:"exhaustive,omitempty"`
	Trials     int64  `json:"trials,omitempty"`
	Seed       uint64 `json:"seed,omitempty,string"`
}

// OptionAxes has the values that each option takes. A switch has only one.
type OptionAxes map[options.Option][]options.Value

// SetOption gives an option its values. An option that is never on is left out.
func (g *Grid) SetOption(option options.Option, values []options.Value) {
	if !slices.ContainsFunc(values, options.Value.IsOn) {
		delete(g.Options, option)
		return
	}
	if g.Options == nil {
		g.Options = OptionAxes{}
	}
	g.Options[option] = values
}

// OptionOrder lists the options from the one that varies slowest. Saved sweeps depend on it.
func OptionOrder() []options.Option {
	order := slices.Clone(options.All())
	slices.Reverse(order)
	return order
}

// SharedOptions returns a Config that has only the options which all cells share.
func (g Grid) SharedOptions() model.Config {
	var cfg model.Config
	for _, values := range g.Options {
		if len(values) == 1 {
			values[0].Set(&cfg)
		}
	}
	return cfg
}

// OptionsOf returns a Config that has only the options of a cell.
func (g Grid) OptionsOf(cell Cell) model.Config {
	cfg := g.SharedOptions()
	for _, value := range cell.Options {
		value.Set(&cfg)
	}
	return cfg
}

// Mode says how the cells are covered.
func (g Grid) Mode() properties.Mode {
	if g.Exhaustive {
		return properties.Exhaustive
	}
	return properties.Sampled
}

// format is that of the grid's results: the highest that a cell needs.
func (g Grid) format() int {
	format := options.Format(model.Config{})
	for _, values := range g.Options {
		for _, value := range values {
			var cfg model.Config
			value.Set(&cfg)
			format = max(format, options.Format(cfg))
		}
	}
	return format
}

// Validate refuses a grid that is too large, or that has a mistake in what all
// of its cells share. It does not expand the grid.
func (g Grid) Validate() error {
	if _, err := g.harmlessCell().Job(); err != nil {
		return err
	}
	cells, err := g.size()
	if err != nil {
		return err
	}
	if cells > parse.MaxCells {
		return fmt.Errorf("the grid has %.0f cells, and the limit is %s: use fewer values, or several sweeps",
			cells, words.Commas(parse.MaxCells))
	}
	colors := request.Request{N: new(2), Colors: g.Colors, OneColor: g.OneColor}
	if err := colors.Validate(); err != nil {
		return err
	}
	return sample.Options{Trials: g.Trials}.Validate()
}

// harmlessCell has, on each axis that is given, a value that any instance allows.
func (g Grid) harmlessCell() request.Request {
	return request.Request{
		N:        ifGiven(g.N, 2),
		Q:        ifGiven(g.Q, 1),
		Gamma:    ifGiven(g.Gamma, 1),
		Faulty:   ifGiven(g.Faulty, 0),
		Alpha:    ifGiven(g.Alpha, 0),
		M:        g.M,
		Programs: g.Programs,
		Chi:      &g.Chi,
		Epsilon:  g.Epsilon,
		MaxRisk:  g.MaxRisk,
	}
}

func ifGiven[T any](axis []T, value T) *T {
	if len(axis) == 0 {
		return nil
	}
	return &value
}

// size returns at least the number of cells, which may be too many for an int.
func (g Grid) size() (float64, error) {
	allApply := model.Config{Coalition: 1, Faulty: 1}
	for _, name := range g.Strategy {
		if _, err := strategy.Parse(name, allApply); err != nil {
			return 0, err
		}
	}
	strategies := max(1, len(request.ExpandStrategies(g.Strategy, allApply))) + len(g.Programs)
	lengths := []int{
		len(g.N), len(g.Alpha), len(g.Faulty), len(g.Gamma), len(g.Q), len(g.Coalition), len(g.Verify), strategies,
	}
	for _, values := range g.Options {
		lengths = append(lengths, len(values))
	}
	cells := 1.0
	for _, length := range lengths {
		cells *= float64(max(1, length))
	}
	return cells, nil
}
