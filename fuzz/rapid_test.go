package fuzz

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/model"
)

// TestProperties checks the invariants on executions that rapid generates.
func TestProperties(t *testing.T) {
	if fuzzing() {
		t.Skip("-fuzz asks for the fuzzer, which would not start if rapid found a violation first")
	}
	s, err := fromEnvironment()
	require.NoError(t, err)
	generator := inputs(s.faults)
	checker := newChecker(s)
	rapid.Check(t, func(t *rapid.T) {
		if err := checker.check(t.Context(), generator.Draw(t, "input")); err != nil {
			t.Fatal(err)
		}
	})
}

// inputs returns rapid's generator.
func inputs(faults bool) *rapid.Generator[input] {
	anyNumber := rapid.Make[number]()
	anyConfig := rapid.Custom(func(t *rapid.T) model.Config {
		next := numbers(func() number { return anyNumber.Draw(t, "number") })
		return next.instance(faults)
	})
	anyStep := rapid.MakeCustom[step](rapid.MakeConfig{Types: map[reflect.Type]*rapid.Generator[any]{
		reflect.TypeFor[[]edit](): rapid.SliceOfN(rapid.Make[edit](), 0, maxEdits).AsAny(),
	}})
	anyPlan := rapid.SliceOfN(anyStep, 0, maxSteps)
	anyPins := rapid.SliceOfN(rapid.Make[pin](), 0, maxPins)
	anyOptions := rapid.Make[optionNumbers]()
	return rapid.Custom(func(t *rapid.T) input {
		return input{
			Config:  anyConfig.Draw(t, "config"),
			Plan:    anyPlan.Draw(t, "plan"),
			Seed:    anyNumber.Draw(t, "seed"),
			Pins:    anyPins.Draw(t, "pins"),
			Options: anyOptions.Draw(t, "options"),
		}
	})
}
