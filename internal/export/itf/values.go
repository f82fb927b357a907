package itf

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// integer is written as a big one whatever its size, which every revision of the format accepts.
type integer struct {
	Digits string `json:"#bigint"`
}

func integerOf[T int | model.Agent | model.Round | model.Residue](x T) integer {
	return integer{Digits: fmt.Sprint(x)}
}

// modulus is written as text if it is 2^63, on which a reader with 64-bit integers would stop.
type modulus model.Residue

func (m modulus) isText() bool { return m > math.MaxInt64 }

func (m modulus) MarshalJSON() ([]byte, error) {
	number := integerOf(model.Residue(m))
	if m.isText() {
		return json.Marshal(number.Digits)
	}
	return json.Marshal(number)
}

// modelValue matches the strings that Apalache takes for a value of another type.
var modelValue = regexp.MustCompile(`^\w+_OF_[A-Z_][A-Z0-9_]*$`)

// colorName adds a space to a name that would pass for a model value.
func colorName(x *model.Execution, c model.Color) string {
	return modelValue.ReplaceAllString(x.ColorName(c), "$0 ")
}

// list is a sequence. Unlike a nil slice, an empty one is not written as null.
type list[T any] []T

func (l list[T]) MarshalJSON() ([]byte, error) { return json.Marshal(append([]T{}, l...)) }

type set[T any] struct {
	Members list[T] `json:"#set"`
}

func (s *set[T]) add(member T) { s.Members = append(s.Members, member) }

func setOf(agents []model.Agent) set[integer] {
	var s set[integer]
	for _, u := range slices.Compact(slices.Sorted(slices.Values(agents))) {
		s.add(integerOf(u))
	}
	return s
}

// function is a map, written as pairs in the order in which they were put.
type function[K, V any] struct {
	Pairs list[pair[K, V]] `json:"#map"`
}

func (f *function[K, V]) put(key K, value V) { f.Pairs = append(f.Pairs, pair[K, V]{key, value}) }

type pair[K, V any] struct {
	key   K
	value V
}

func (p pair[K, V]) MarshalJSON() ([]byte, error) { return json.Marshal([2]any{p.key, p.value}) }

func byAgent[V any](agents []model.Agent, value func(model.Agent) V) function[integer, V] {
	var f function[integer, V]
	for _, u := range agents {
		f.put(integerOf(u), value(u))
	}
	return f
}
