package enumerate_test

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Every election among three agents, with one round a phase and votes below 3.
// A tie-break makes fewer of them fail, and favours the low labels.
func ExampleCheck() {
	for _, tieBreak := range []bool{false, true} {
		cfg := model.Config{N: 3, Q: 1, M: 3, Verify: model.Strict, TieBreak: tieBreak}
		r, err := enumerate.Check(context.Background(), properties.Job{Config: cfg})
		if err != nil {
			panic(err)
		}
		fmt.Printf("failure %v, agent 1 wins %v, agent 3 wins %v, fairness %s\n",
			r.Outcomes.Failure.Exact, r.Wins["1"].Exact, r.Wins["3"].Exact, r.Property(properties.Fairness).Verdict)
	}
	// Output:
	// failure 16918/19683, agent 1 wins 34/2187, agent 3 wins 34/2187, fairness proved
	// failure 190/243, agent 1 wins 139/2187, agent 3 wins 34/2187, fairness proved
}
