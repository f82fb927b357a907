package sweep

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
)

// Flags returns the flags of a grid that are not at their defaults. They are for
// comparing two grids, and not for a shell: most values are spelt in JSON.
func (g Grid) Flags() request.Flags {
	var flags request.Flags
	for _, option := range OptionOrder() {
		for _, value := range g.Options[option] {
			flags = append(flags, request.OptionFlag(value))
		}
	}
	for _, text := range g.Programs {
		flags = append(flags, request.ProgramFlag(text))
	}
	g.Programs = nil

	// Going by the keys in JSON, no field can be left out.
	var fields map[string]json.RawMessage
	data, _ := json.Marshal(gridFields(g.withoutDefaults())) // a valid grid has only finite numbers
	_ = json.Unmarshal(data, &fields)                        // it was just written
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		name := "-" + strings.ReplaceAll(key, "_", "-")
		flags = append(flags, request.Flag{Name: name, Value: string(fields[key])})
	}
	return flags
}

// withoutDefaults drops what only spells a default out, or has no effect.
func (g Grid) withoutDefaults() Grid {
	const defaultGamma = 4
	g.Gamma = unlessOnly(g.Gamma, defaultGamma)
	g.Alpha = unlessOnly(g.Alpha, 0)
	g.Faulty = unlessOnly(g.Faulty, 0)
	g.Coalition = unlessOnly(g.Coalition, 1)
	g.Verify = unlessOnly(g.Verify, model.Strict)
	return g.withoutUnusedEffort()
}

func (g Grid) withoutUnusedEffort() Grid {
	if g.Exhaustive {
		g.Trials = 0
		g.Seed = 0
	}
	return g
}

func unlessOnly[T comparable](axis []T, value T) []T {
	if slices.Equal(axis, []T{value}) {
		return nil
	}
	return axis
}
