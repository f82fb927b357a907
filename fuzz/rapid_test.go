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
	generator, checker := drafts(s.faults), newChecker(s)
	rapid.Check(t, func(t *rapid.T) {
		if err := checker.check(t.Context(), generator.Draw(t, "draft")); err != nil {
			t.Fatal(err)
		}
	})
}

func drafts(faults bool) *rapid.Generator[draft] {
	numbers := rapid.Make[number]()
	configs := rapid.Custom(func(t *rapid.T) model.Config {
		return configure(func() number { return numbers.Draw(t, "number") }, faults)
	})
	steps := rapid.MakeCustom[step](rapid.MakeConfig{Types: map[reflect.Type]*rapid.Generator[any]{
		reflect.TypeFor[[]edit](): rapid.SliceOfN(rapid.Make[edit](), 0, maxEdits).AsAny(),
	}})
	choices := rapid.Make[options]()
	plans, pins := rapid.SliceOfN(steps, 0, maxSteps), rapid.SliceOfN(rapid.Make[pin](), 0, maxPins)
	return rapid.Custom(func(t *rapid.T) draft {
		return draft{configs.Draw(t, "config"), plans.Draw(t, "plan"), numbers.Draw(t, "seed"), pins.Draw(t, "pins"), choices.Draw(t, "options")}
	})
}
