package report_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/report"
)

// onlyK is a tempting saving: in Coherence, compare k and not the whole certificate.
var onlyK = model.Rules{Conflict: func(held, pushed *model.Certificate) bool { return held.K != pushed.K }}

func ExampleText() {
	result, err := enumerate.Check(context.Background(), properties.Job{Config: model.Default(3), Rules: onlyK})
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(report.Text(result)) {
		if strings.Contains(line, "changed rules:") || strings.HasPrefix(line, "Violated") {
			fmt.Println(strings.SplitAfter(line, ".")[0])
		}
	}
	// Output:
	// With changed rules: Conflict.
	// Violated: agreement.
}

// The known trace of a tie fails under the standard rules. Under the variant nobody notices it.
func ExampleStory() {
	trace, err := counterexamples.Known("tie")
	if err != nil {
		log.Fatal(err)
	}
	text, err := report.Story(context.Background(), trace, onlyK)
	if err != nil {
		log.Fatal(err)
	}
	_, ending, _ := strings.Cut(text, "Outcome:")
	fmt.Print("Outcome:", ending)
	// Output:
	// Outcome: split.
	// No agent failed, yet they support different colours.
	// There are two leaders: agent 1 decides on colour 1, and agent 2 decides on
	// colour 2.
	// Under the standard rules the same choices and actions end in failure.
	// This violates agreement.
}

func ExampleRequire() {
	_ = func(t *testing.T) { // a test of your own
		result, err := enumerate.Check(t.Context(), properties.Job{Config: model.Default(4), Rules: onlyK})
		if err != nil {
			t.Fatal(err)
		}
		// With nil in place of the map, every property must be proved or passed.
		report.Require(t, result, map[properties.Name]properties.Verdict{properties.Agreement: properties.Violated})
	}
}
