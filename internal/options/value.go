package options

import (
	"encoding/json"

	"github.com/fairgossip/fairgossip/model"
)

// Value is an option with one of its values.
type Value interface {
	Option() Option
	// IsOn is false of the default.
	IsOn() bool
	// Set gives cfg this value.
	Set(cfg *model.Config)
	// String spells it as [Option.Parse] reads it.
	String() string
	// Identity is equal for two values that give the same runs. For a file it
	// stands for the content, and not the path.
	Identity() string
	// MarshalJSON writes it as in a [model.Config].
	json.Marshaler

	isZero() bool
	phrase() string
	isPlace() bool
	format() int
}

type value[T comparable] struct {
	row *row[T]
	x   T
}

func (v value[T]) Option() Option               { return v.row }
func (v value[T]) String() string               { return v.row.syntax.spell(v.x) }
func (v value[T]) MarshalJSON() ([]byte, error) { return json.Marshal(v.x) }
func (v value[T]) phrase() string               { return v.row.phrase(v.x) }
func (v value[T]) isPlace() bool                { return v.row.isPlace }
func (v value[T]) format() int                  { return v.row.format }

func (v value[T]) isZero() bool {
	var zero T
	return v.x == zero
}

func (v value[T]) IsOn() bool {
	if v.isZero() {
		return false
	}
	return v.row.isOff == nil || !v.row.isOff(v.x)
}

func (v value[T]) Set(cfg *model.Config) {
	var x T
	if v.IsOn() {
		x = v.x
	}
	*v.row.field(cfg) = x
}

func (v value[T]) Identity() string {
	if v.row.syntax.identity == nil {
		return v.String()
	}
	return v.row.syntax.identity(v.x)
}

// Values has at most one value for each option.
type Values map[Option]Value

// Set gives cfg these values.
func (values Values) Set(cfg *model.Config) {
	for _, value := range values {
		value.Set(cfg)
	}
}
