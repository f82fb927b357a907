package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/search"
)

// What can one agent in six do if nobody checks that a certificate has all its votes?
func Example() {
	ctx := context.Background()
	job := properties.Job{Config: model.Default(6)}
	job.Config.Verify = model.Paper

	found, err := search.Best(ctx, job, search.Options{Seed: 1, Budget: 3000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found)

	// The search picked it for its score, so only fresh trials say how well it does.
	job.Strategies = []model.Strategy{found}
	result, err := sample.Check(ctx, job, sample.Options{Trials: 2000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	attack := result.Attacks[0]
	fmt.Printf("It wins %.2f for a share of %.2f.\n", attack.CoalitionWins.Value, attack.FairShare)
	// Output:
	// After Voting, the members offer the best certificate that they can get past the checks. To make one, they may leave votes out.
	// It wins 0.95 for a share of 0.17.
}
