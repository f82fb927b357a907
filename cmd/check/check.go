package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/internal/studies/results"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

var checkCommand = command{
	summary: "does Protocol P, a fair leader election by gossip, do what its paper says?",
	examples: []string{
		"check -n 6 -exhaustive                 # cover every execution, exactly",
		"check -n 6 -exhaustive -verify paper   # find the forgery that the paper's checks allow",
		"check -n 1000                          # sample a larger instance",
		"check -n 128 -colors red=24,blue=104 -coalition 24 -strategy all",
	},
	define: func(f *flagSet) action {
		c := &check{flags: f}
		c.define()
		return c.run
	},
}

// check is the main job.
type check struct {
	flags *flagSet
	request.Request
	effort
	output
	unreduced bool
	saveTrial *int64
}

// effort is the flags that say how a job is covered.
type effort struct {
	exhaustive bool
	trials     int64
	seed       uint64
	workers    int
	shard      request.Shard
	resume     string
}

func (e *effort) define(f *flagSet) {
	f.toggle(&e.exhaustive, "exhaustive", "cover every execution, in exact fractions; otherwise sample")
	value(f, &e.trials, "trials", "sample `K` executions for the cooperative run and for each strategy (default: a few seconds' worth)", positive[int64])
	f.seedFlag(&e.seed)
	f.workersFlag(&e.workers)
	f.timeoutFlag()
	value(f, &e.shard, "shard", "run part `I/N` of the work, from 0, for check merge", request.ParseShard)
	value(f, &e.resume, "resume", "continue the result in `FILE`, and keep it up to date; it supplies the other flags", nonEmpty)
}

func (k *check) define() {
	f := k.flags
	f.sizeFlags(&k.Request)
	f.optionFlags(&k.Request)
	f.verifyFlag(&k.Verify, "strict")
	f.coalitionFlag(&k.Request)
	f.strategyFlag(&k.Request)
	f.stakeFlags(&k.Request)
	k.effort.define(f)
	f.toggle(&k.unreduced, "unreduced", "like -exhaustive, but run the model on every choice sequence; tiny instances only")
	k.output.define(f)
	optional(f, &k.saveTrial, "save-trial", "in place of a check, save sampled trial `I` of each run as a trace, unshrunk", request.Whole[int64])
}

func (k *check) run(ctx context.Context, c console, _ []string) (int, error) {
	k.exhaustive = k.exhaustive || k.unreduced
	earlier, err := k.recall()
	if err != nil {
		return 0, err
	}
	job, err := k.Job()
	if err != nil {
		return 0, err
	}
	job.Workers, job.Out = k.workers, k.traces
	switch {
	case k.exhaustive && (k.shard.Count > 0 || k.saveTrial != nil):
		return 0, errors.New("-shard and -save-trial are about sampled trials: leave them out, or leave out -exhaustive")
	case k.saveTrial != nil && (k.html != "" || k.results != ""):
		return 0, errors.New("-save-trial makes traces and no result: leave out -html and -results, and use check replay -html on a trace")
	case k.saveTrial != nil:
		return exitOK, k.saveTrials(ctx, c, job)
	}
	if err := k.probe(k.resume); err != nil {
		return 0, err
	}
	if k.exhaustive && k.trials > 0 {
		fmt.Fprintln(c.stderr, "check: -trials has no effect, as -exhaustive samples nothing")
	}
	bar := c.progress()
	job.Progress = bar.update
	result, err := k.cover(ctx, job, earlier)
	bar.clear()
	if err != nil {
		return 0, err
	}
	return k.emit(c, result)
}

func (k *check) cover(ctx context.Context, job properties.Job, earlier *properties.Result) (*properties.Result, error) {
	switch {
	case k.unreduced:
		return enumerate.Unreduced(ctx, job)
	case k.exhaustive:
		return enumerate.Check(ctx, job)
	}
	o := sample.Options{Trials: k.trials, Seed: k.seed, Shard: k.shard.Index, Shards: k.shard.Count, Resume: earlier}
	if k.results != "" {
		o.Checkpoint = k.save
	}
	return sample.Check(ctx, job, o)
}

// recall opens the result to resume, and takes from it each flag that is not
// given. One that is given must agree with it.
func (k *check) recall() (*properties.Result, error) {
	if k.resume == "" {
		return nil, nil
	}
	earlier, err := results.Load(k.resume)
	if err != nil {
		return nil, err
	}
	recalled, err := request.Of(earlier)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", k.resume, err)
	}
	k.Request, k.results = k.Or(recalled), cmp.Or(k.results, k.resume)
	s := earlier.Sampling
	if s == nil {
		// An exhaustive check keeps no partial state, so it starts again.
		k.exhaustive = true
	} else {
		k.trials = cmp.Or(k.trials, s.Trials)
		if !k.flags.given("seed") {
			k.seed = s.Seed
		}
		if shard, err := request.ParseShard(s.Shard); err == nil {
			k.shard = cmp.Or(k.shard, shard)
		}
	}
	job, err := k.Job()
	sameTrials := s == nil || !k.exhaustive && k.trials == s.Trials && k.seed == s.Seed
	if err == nil && (!sameTrials || !request.Matches(job, earlier)) {
		err = fmt.Errorf("the flags differ from those of %s: resume with none, or with %s", k.resume, request.Command(earlier))
	}
	return earlier, err
}
