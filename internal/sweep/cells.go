package sweep

import (
	"maps"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
)

// Cell is a point of the grid, as a row shows it.
type Cell struct {
	Index     int          `json:"cell"` // from 0
	N         int          `json:"n"`
	Alpha     *float64     `json:"alpha,omitempty"` // nil unless it is an axis
	Faulty    int          `json:"faulty"`
	Gamma     *float64     `json:"gamma,omitempty"` // nil unless it is an axis
	Q         int          `json:"q"`
	Coalition int          `json:"coalition"`
	Verify    model.Checks `json:"verify"`
	Strategy  string       `json:"strategy,omitempty"` // "" for a check's default: the single forgers

	// Options has those that are axes, in [OptionOrder]. A graph has only its name.
	// Each stands in JSON under its own key.
	Options []options.Value `json:"-"`
}

// Option returns the value of an option on its axis, or else its default.
func (c Cell) Option(option options.Option) options.Value {
	for _, value := range c.Options {
		if value.Option() == option {
			return value
		}
	}
	return option.In(model.Config{})
}

func newCell(index int, r request.Request) Cell {
	cfg, _ := r.Config() // an impossible cell is shown too, and its row says why
	cell := Cell{
		Index:     index,
		N:         cfg.N,
		Alpha:     r.Alpha,
		Faulty:    cfg.Faulty,
		Gamma:     r.Gamma,
		Q:         cfg.Q,
		Coalition: cfg.Coalition,
		Verify:    cfg.Verify,
	}
	if len(r.Strategies) > 0 {
		cell.Strategy = r.Strategies[0]
	}
	for _, option := range OptionOrder() {
		if value, ok := r.Options[option]; ok && !option.IsSwitch() {
			spelt, _ := option.Parse(value.String()) // it was spelt to be read
			cell.Options = append(cell.Options, spelt)
		}
	}
	return cell
}

// requests expands a valid grid, and returns the check of each cell.
func (g Grid) requests() []request.Request {
	all := []request.Request{{
		M:           g.M,
		Colors:      g.Colors,
		OneColor:    g.OneColor,
		Options:     options.Values{},
		Chi:         &g.Chi,
		Epsilon:     g.Epsilon,
		MaxRisk:     g.MaxRisk,
		RequireSafe: g.RequireSafe,
	}}
	all = cross(all, g.N, func(r *request.Request, n int) { r.N = &n })
	all = cross(all, g.Alpha, func(r *request.Request, alpha float64) { r.Alpha = &alpha })
	all = cross(all, g.Faulty, func(r *request.Request, faulty int) { r.Faulty = &faulty })
	all = cross(all, g.Gamma, func(r *request.Request, gamma float64) { r.Gamma = &gamma })
	all = cross(all, g.Q, func(r *request.Request, q int) { r.Q = &q })
	for _, option := range OptionOrder() {
		all = cross(all, g.Options[option], func(r *request.Request, value options.Value) {
			r.Options = maps.Clone(r.Options)
			r.Options[option] = value
		})
	}
	all = cross(all, g.Coalition, func(r *request.Request, members int) { r.Coalition = &members })
	all = cross(all, g.Verify, func(r *request.Request, checks model.Checks) { r.Verify = &checks })
	return g.crossStrategies(all)
}

// cross returns each request with each value of an axis. An axis that was not given changes nothing.
func cross[T any](requests []request.Request, axis []T, set func(*request.Request, T)) []request.Request {
	if len(axis) == 0 {
		return requests
	}
	var product []request.Request
	for _, r := range requests {
		for _, value := range axis {
			set(&r, value)
			product = append(product, r)
		}
	}
	return product
}

// crossStrategies is the last axis. Which strategies apply depends on the instance.
func (g Grid) crossStrategies(instances []request.Request) []request.Request {
	var programNames []string
	for _, text := range g.Programs {
		programNames = append(programNames, request.ProgramFlag(text).Means)
	}
	play := func(r *request.Request, name string) { r.Strategies = []string{name} }

	var product []request.Request
	for _, r := range instances {
		cfg, _ := r.Config() // as in newCell
		product = append(product, cross([]request.Request{r}, request.ExpandStrategies(g.Strategy, cfg), play)...)
		for i, name := range programNames {
			isRepeat := slices.Index(programNames, name) < i
			if cfg.Coalition > 0 && !isRepeat {
				play(&r, name)
				r.Programs = g.Programs[i : i+1]
				product = append(product, r)
			}
		}
	}
	return product
}

// requestsBeforeSpoil returns the cells that a grid had in the first release, when
// "all" did not include spoil, and the place of each among today's.
func (g Grid) requestsBeforeSpoil() (requests []request.Request, places []int) {
	const spoil = "spoil"
	isNamed := slices.Contains(g.Strategy, spoil)
	for i, r := range g.requests() {
		if isNamed || !slices.Contains(r.Strategies, spoil) {
			requests = append(requests, r)
			places = append(places, i)
		}
	}
	return requests, places
}
