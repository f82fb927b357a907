package itf

import (
	"encoding/json"
	"fmt"
	"regexp"

	"github.com/fairgossip/fairgossip/model"
)

// integer is written as a big one whatever its size, which every revision of the format accepts.
type integer struct {
	Digits string `json:"#bigint"`
}

func big[T int | model.Agent | model.Round | model.Residue](x T) integer {
	return integer{fmt.Sprint(x)}
}

// modulus is written as text if it is 2^63, on which a reader with 64-bit integers would stop.
type modulus struct {
	integer
	isText bool
}

func (m modulus) MarshalJSON() ([]byte, error) {
	if m.isText {
		return json.Marshal(m.Digits)
	}
	return json.Marshal(m.integer)
}

// Apalache takes such a string for a value of another type.
var modelValue = regexp.MustCompile(`^\w+_OF_[A-Z_][A-Z0-9_]*$`)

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

type function[K, V any] struct {
	Pairs list[pair[K, V]] `json:"#map"`
}

func (f *function[K, V]) put(key K, value V) { f.Pairs = append(f.Pairs, pair[K, V]{key, value}) }

type pair[K, V any] struct {
	key   K
	value V
}

func (p pair[K, V]) MarshalJSON() ([]byte, error) { return json.Marshal([2]any{p.key, p.value}) }

func byAgent[V any](agents []model.Agent, value func(model.Agent) V) (f function[integer, V]) {
	for _, u := range agents {
		f.put(big(u), value(u))
	}
	return f
}
