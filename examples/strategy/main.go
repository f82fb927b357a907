// This example checks a strategy of your own: a cheat that pays under the
// paper's two checks, and does not under all four.
package main

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

// dropOne has each member leave out the one vote without which its k is lowest.
// In all else the members follow the protocol.
func dropOne(c *model.Coalition) model.Moves {
	cfg := c.Config()
	return model.Moves{After: func(phase model.Phase, round model.Round) {
		if phase != model.Voting || int(round) != cfg.Q {
			return // certificates exist once Voting has ended
		}
		for _, member := range c.Members() {
			own := c.Own(member)
			best := own
			for i := range own.NumVotes() {
				forged := own.WithVotes(slices.Delete(own.Votes(), i, i+1))
				forged.K = forged.Sum(cfg.M)
				if forged.K < best.K {
					best = forged
				}
			}
			c.Hold(member, best)
		}
	}}
}

func main() {
	cfg := model.Default(32)
	cfg.Coalition = 2
	cfg.Colors = []model.Group{{Name: "red", Count: 2}, {Name: "blue", Count: 30}} // the members are red

	for _, checks := range []model.Checks{model.Paper, model.Strict} {
		cfg.Verify = checks
		// Set Job.Out to a folder to get a shrunk trace of each violation.
		job := properties.Job{Config: cfg, Strategies: []model.Strategy{strategy.New("drop-one", dropOne)}}
		result, err := sample.Check(context.Background(), job, sample.Options{Trials: 2000, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		attack := result.Attacks[0]
		fmt.Println("checks:", cfg.Verify)
		fmt.Printf("  red wins %v for a share of %v; the protocol fails %v\n",
			attack.CoalitionWins, attack.FairShare, attack.Outcomes.Failure)
		for _, name := range []properties.Name{properties.Forgery, properties.Equilibrium} {
			fmt.Printf("  %s: %s\n", name, result.Property(name).Verdict)
		}
	}
}
