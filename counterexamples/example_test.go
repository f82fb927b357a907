package counterexamples_test

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
)

// A forgery passes the paper's checks. With all four, the same execution catches it.
func Example() {
	trace, err := counterexamples.Known("drop-all")
	if err != nil {
		panic(err)
	}
	for _, trace.Config.Verify = range []model.Checks{model.Paper, model.Strict} {
		facts, err := trace.Replay(context.Background(), model.Rules{})
		if err != nil {
			panic(err)
		}
		fmt.Printf("violated: %v, caught by: %v\n", facts.Violated(), facts.Caught)
	}
	// Output:
	// violated: [forgery], caught by: none
	// violated: [], caught by: omissions
}
