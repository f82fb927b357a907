// This example checks a changed rule with both engines. The change is a tempting
// saving: compare only k in Coherence, so that agents need not push their votes.
// Both engines find that it lets a tie end in disagreement.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

func main() {
	fmt.Println("Protocol P")
	check(model.Rules{})

	fmt.Println("Coherence compares only k")
	// The rules that are left nil stay as they are.
	check(model.Rules{
		Conflict: func(held, pushed *model.Certificate) bool { return held.K != pushed.K },
	})
}

func check(rules model.Rules) {
	ctx := context.Background()
	// Set Job.Out to a folder to get a shrunk trace of each violation.
	job := properties.Job{Config: model.Default(4), Rules: rules}

	report(enumerate.Check(ctx, job))
	report(sample.Check(ctx, job, sample.Options{Trials: 20_000, Seed: 1}))
}

func report(result *properties.Result, err error) {
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("  %s: agreement %s", result.Mode, result.Property(properties.Agreement).Verdict)
	// Outcomes is nil if the rules are beyond the exact engine at this size.
	if o := result.Outcomes; o != nil {
		fmt.Printf("; failure %v, split %v", o.Failure, o.Split)
	}
	fmt.Println()
}
