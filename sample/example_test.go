package sample_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// Among 32 agents, three cheaters can take the election, unless the votes are sealed.
func Example() {
	job := properties.Job{Config: model.Default(32)}
	job.Config.Coalition = 3
	for _, job.Config.Sealed = range []bool{false, true} {
		r, err := sample.Check(context.Background(), job, sample.Options{Trials: 500, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("sealed: %v; properties: %s; best cheat: %s\n", job.Config.Sealed, r.Verdict(), r.BestCheat.Verdict)
	}
	// Output:
	// sealed: false; properties: passed; best cheat: exposed
	// sealed: true; properties: passed; best cheat: safe
}
