package results

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
)

// Flags returns those that decide a run's figures.
func (r Run) Flags() request.Flags {
	if r.Sweep == nil {
		return request.FlagsOf(r.Check)
	}
	flags := gridFlags(r.Sweep.Grid)
	if r.Sweep.Shard != "" {
		flags = append(flags, request.Flag{Name: "-shard", Value: r.Sweep.Shard})
	}
	return flags
}

// standard is the axes that only spell out a default.
var standard = map[string]string{
	"-gamma": "[4]", "-alpha": "[0]", "-faulty": "[0]", "-verify": `["` + model.Strict.String() + `"]`,
}

// gridFlags goes by the fields' names in JSON, so that none can be left out.
func gridFlags(g sweep.Grid) (flags request.Flags) {
	if g.Exhaustive {
		g.Trials, g.Seed = 0, 0
	}
	if slices.Equal(g.Coalition, []int{1}) {
		g.Coalition = nil
	}
	for _, graph := range g.Graph {
		flags = append(flags, request.GraphFlag(graph))
	}
	for _, text := range g.Programs {
		flags = append(flags, request.ProgramFlag(text))
	}
	g.Graph, g.Programs = nil, nil
	for field, value := range reflect.ValueOf(g).Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		name := "-" + strings.ReplaceAll(key, "_", "-")
		if text, _ := json.Marshal(value.Interface()); !value.IsZero() && string(text) != standard[name] {
			flags = append(flags, request.Flag{Name: name, Value: string(text)})
		}
	}
	return flags
}
