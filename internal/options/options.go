// Package options declares, once each, the fields of [model.Config] that are off
// by default. Flags, help, sweeps, CSV, resuming, the command that repeats a run,
// the format of files and the engines' refusals all loop over them.
//
// Start at table.go, which has a row for each. An engine passes [Declined] the
// options that it models, and so declines any that is added later.
package options

import (
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Option is a row of the table, whatever the type of its field.
type Option interface {
	// Flag is its name on the command line, without the hyphen.
	Flag() string
	// Key is its name in JSON and CSV.
	Key() string
	// Help describes the flag, and names its value in backquotes.
	Help() string
	// IsSwitch is true if the flag takes no value. Any other is an axis in a sweep.
	IsSwitch() bool

	// Adjusts returns the option without which this one has no effect, or nil.
	Adjusts() Option

	// In returns the value that it has in cfg.
	In(cfg model.Config) Value
	// Example returns a value that is on, and that suits any small instance.
	Example() Value
	// Parse reads a value as it is typed.
	Parse(text string) (Value, error)
	// ParseList reads the values of a sweep's axis.
	ParseList(text string) ([]Value, error)
	// Decode reads a value from JSON.
	Decode(data []byte) (Value, error)
}

// all is filled in by the table, and never changes after.
var all []Option

// All returns every option, in the order of the table.
func All() []Option { return slices.Clip(all) }

// On returns the values of the options that are on in cfg.
func On(cfg model.Config) []Value {
	var on []Value
	for _, option := range all {
		if value := option.In(cfg); value.IsOn() {
			on = append(on, value)
		}
	}
	return on
}

// Declined returns the flags, such as "-tie-break", of the options that are set
// in cfg and are not among those that an engine models.
func Declined(cfg model.Config, modelled ...Option) []string {
	var flags []string
	for _, value := range set(cfg) {
		option := value.Option()
		if option.Adjusts() == nil && !slices.Contains(modelled, option) {
			flags = append(flags, "-"+option.Flag())
		}
	}
	return flags
}

// set is like On, but includes a default that a Go program has spelt out, as
// with a graph that is named complete. The model does not take that for off.
func set(cfg model.Config) []Value {
	var values []Value
	for _, option := range all {
		if value := option.In(cfg); !value.isZero() {
			values = append(values, value)
		}
	}
	return values
}

// plainFormat is that of a trace or result that uses no option.
const plainFormat = 1

// Format returns that of a trace or result for cfg: the lowest that has its options.
func Format(cfg model.Config) int {
	format := plainFormat
	for _, value := range set(cfg) {
		format = max(format, value.format())
	}
	return format
}

// NewestFormat returns the highest format that this version reads.
func NewestFormat() int {
	format := plainFormat
	for _, option := range all {
		format = max(format, option.Example().format())
	}
	return format
}

// Phrase continues a sentence with the options of cfg, as in " on a ring, with sealed lists".
func Phrase(cfg model.Config) string {
	var text strings.Builder
	var with []string
	for _, value := range set(cfg) {
		if value.isPlace() {
			text.WriteString(" on " + value.phrase())
		} else {
			with = append(with, value.phrase())
		}
	}
	if len(with) > 0 {
		text.WriteString(", with " + words.And(with))
	}
	return text.String()
}
