// Package itf writes a replayed trace in the Informal Trace Format of Apalache's ADR-015.
//
// A file is a list of states, each of which gives every variable a value. Start with
// [Encode]. schema.go has the variables and their types, states.go works out their
// values step by step, and values.go is how the format writes each kind of value.
//
// The files keep to the rules in the source of two strict readers, Apalache's and
// itf-go. The tests check those rules, and run neither program.
package itf

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Every state repeats every ledger, so a file grows with n·q².
const (
	maxAgents = 2000
	maxSize   = 250_000
)

// Fits fails if an instance is too large to export.
func Fits(cfg model.Config) error {
	declined := options.Declined(cfg, options.Sealed, options.TieBreak, options.Loss, options.Graph)
	if len(declined) > 0 {
		return fmt.Errorf("an ITF trace cannot show %s: use check replay", strings.Join(declined, " or "))
	}
	if cfg.N > maxAgents || cfg.N*cfg.Q*cfg.Q > maxSize {
		return fmt.Errorf(
			"an ITF trace holds at most %s agents and n·q² = %s: export a smaller trace, or use check replay",
			words.Commas(maxAgents), words.Commas(maxSize))
	}
	return nil
}

// Encode returns the initial state, then one for each step. The source names the trace's file.
func Encode(s *story.Story, source string) ([]byte, error) {
	if s.Untellable != nil {
		return nil, fmt.Errorf("%s cannot be exported, since %w; use check replay for its outcome",
			source, s.Untellable)
	}
	types := varTypes(s.End.Config())
	data, err := json.Marshal(trace{
		Meta: meta{
			Format:      "ITF",
			Source:      source,
			Description: s.Title() + " " + s.Conclusion(),
			Status:      status(s.Verdict()),
			VarTypes:    types,
		},
		Vars:   slices.Sorted(maps.Keys(types)),
		States: statesOf(s),
	})
	return append(data, '\n'), err
}

func status(v properties.Verdict) string {
	switch v {
	case properties.Violated:
		return "violation"
	case properties.Unknown:
		return "unknown"
	}
	return "ok"
}
