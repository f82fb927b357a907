// Package support lets an engine name the options that it models. It then
// declines every other, including those that are added after it was written.
package support

import (
	"reflect"
	"slices"
	"strings"
)

// instance is the fields of a model.Config that are not options.
var instance = []string{"N", "Q", "M", "Faulty", "FaultySet", "Coalition", "Colors", "Verify"}

// Declined returns the flags, such as "-tie-break", of the options that are on
// in a model.Config and are not among the given fields. With no fields it lists
// all the options that are on.
func Declined[Config any](cfg Config, fields ...string) (flags []string) {
	for field, value := range reflect.ValueOf(cfg).Fields() {
		if !value.IsZero() && !slices.Contains(instance, field.Name) && !slices.Contains(fields, field.Name) {
			key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			flags = append(flags, "-"+strings.ReplaceAll(key, "_", "-"))
		}
	}
	return flags
}

// IsFast names the options that the model's fast path has. With any other,
// model.NewExecution takes the definition.
func IsFast[Config any](cfg Config) bool { return len(Declined(cfg, "Sealed", "TieBreak")) == 0 }

// Format returns that of a trace or result for a model.Config: 1 unless an option is on.
func Format[Config any](cfg Config) int {
	if len(Declined(cfg)) > 0 {
		return Newest
	}
	return 1
}

// Newest is the highest format that this version reads.
const Newest = 2
