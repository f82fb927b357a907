// Command mutant is the small checker that the tests build from an edited
// model. For each instance it prints what the exact engine says, and what the
// model then does.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"runtime"
	"time"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

type report struct {
	Exact, Sampled *properties.Result
	Refused        string // why Exact is nil
	Behavior       uint64 // a hash of how some executions end on both engines
}

func main() {
	go watchMemory()
	var configs []model.Config
	if err := json.NewDecoder(os.Stdin).Decode(&configs); err != nil {
		panic(err)
	}
	ctx := context.Background()
	for _, cfg := range configs {
		var r report
		var err error
		job := properties.Job{Config: cfg, Workers: 1}
		if r.Exact, err = enumerate.Check(ctx, job); err != nil {
			r.Refused = err.Error()
		}
		r.Sampled, _ = sample.Check(ctx, job, sample.Options{Trials: 3000, Seed: 1}) // nil if it notices the edit
		if r.Exact != nil && r.Exact.Outcomes != nil {
			r.Behavior = behavior(ctx, cfg)
		}
		if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
			panic(err)
		}
	}
}

// behavior shows an edit that changes one execution in a thousand, which no rate would.
func behavior(ctx context.Context, cfg model.Config) uint64 {
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		panic(err)
	}
	hash, runs := fnv.New64(), append(strategy.Forgers(cfg), nil)
	var judge properties.Judge
	for _, x := range []*model.Execution{model.NewDefinition(p), model.NewExecution(p)} {
		for trial := range 2000 {
			if err := x.Run(ctx, runs[trial%len(runs)], dice(trial)); err != nil {
				return 0
			}
			f := judge.Facts(x)
			fmt.Fprint(hash, f.Failed, f.Winner, f.Good, f.Accepted != 0, f.Violated())
		}
	}
	return hash.Sum64()
}

// dice does not change with an edit to model.Random.
type dice uint64

func (d dice) Choose(at model.Address, bound uint64) uint64 {
	var pcg rand.PCG
	pcg.Seed(uint64(d), uint64(at.Round)<<40|uint64(at.Agent)<<16|uint64(at.Phase)<<8|uint64(at.Slot))
	pcg.Uint64()
	return pcg.Uint64() % bound
}

// An edit can make a loop that allocates for ever.
func watchMemory() {
	for range time.Tick(100 * time.Millisecond) {
		var stats runtime.MemStats
		if runtime.ReadMemStats(&stats); stats.HeapAlloc > 1<<29 {
			panic("out of memory")
		}
	}
}
