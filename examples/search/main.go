// This example changes a rule, searches for a cheat, and shows the attack. The
// change looks harmless: a peer that gave no answer has declared nothing, so an
// agent has nothing to audit. No cheat in the catalogue pays, but one exists.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/report"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/search"
	"github.com/fairgossip/fairgossip/strategy"
)

func main() {
	ctx := context.Background()
	standard := model.Standard()
	lenient := model.Rules{Audit: func(held *model.Certificate, entry model.Entry) model.Checks {
		if entry.Silent {
			return 0
		}
		return standard.Audit(held, entry)
	}}
	job := properties.Job{Config: model.Default(32), Rules: lenient}
	trials := sample.Options{Trials: 1000, Seed: 1}

	job.Strategies = must(strategy.Parse("all", job.Config))
	catalogue := must(sample.Check(ctx, job, trials))
	fmt.Println("By the catalogue, the best cheat is", catalogue.BestCheat.Verdict)

	// Without a Budget it searches longer, and finds subtler cheats.
	found := must(search.Best(ctx, job, search.Options{Seed: 1, Budget: 5000}))
	fmt.Printf("\nThe search found this:\n%v\n\n", found)

	// The search picked it for its score, so only fresh trials say how well it does.
	job.Strategies = []model.Strategy{found}
	job.Out = "counterexamples/found"
	cheat := must(sample.Check(ctx, job, trials)).BestCheat
	fmt.Printf("On fresh trials it is %s: the cheat wins %v for a share of %.3f.\n\n",
		cheat.Verdict, cheat.Wins, cheat.Share)

	trace := must(counterexamples.Load(cheat.Trace))
	fmt.Print(must(report.Story(ctx, trace, lenient)))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
