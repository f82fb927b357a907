// This example checks a changed rule with both engines, and tells how it fails.
// The change is a tempting saving: compare only k in Coherence, so that agents
// need not push their votes. It lets a tie end in disagreement.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/report"
	"github.com/fairgossip/fairgossip/sample"
)

func main() {
	ctx := context.Background()
	// The rules that are left nil stay as they are.
	onlyK := model.Rules{Conflict: func(held, pushed *model.Certificate) bool { return held.K != pushed.K }}
	job := properties.Job{Config: model.Default(4), Rules: onlyK, Out: "counterexamples/found"}
	job.Config.Coalition = 0

	sampled := must(sample.Check(ctx, job, sample.Options{Trials: 20_000, Seed: 1}))
	exact := must(enumerate.Check(ctx, job)) // report.Text(exact) would give the full text
	for _, result := range []*properties.Result{sampled, exact} {
		agreement := result.Property(properties.Agreement)
		fmt.Printf("%s: agreement %s; split %v\n", result.Mode, agreement.Verdict, result.Outcomes.Split)
	}

	trace := must(counterexamples.Load(exact.Property(properties.Agreement).Trace))
	fmt.Print("\n", must(report.Story(ctx, trace, onlyK)))

	const page = "counterexamples/found/only-k.html"
	html := must(report.Page(ctx, exact, onlyK))
	if err := os.WriteFile(page, html, 0o666); err != nil {
		log.Fatal(err)
	}
	fmt.Println("\nTo step through it, open", page)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
