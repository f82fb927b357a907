package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

var checkCommand = command{
	summary: "test whether an election by Protocol P ends, agrees, is fair, and holds against agents that cheat",
	examples: []string{
		"check -n 6 -exhaustive # every election among six agents: can one of them cheat?",
		"check -n 6 -exhaustive -sealed # the same, with the repair",
		"check -n 6 -exhaustive -verify paper # a forgery that the paper's checks let through",
		"check -n 128 -coalition 24 -one-color -strategy all # sample a larger election, with every known cheat",
		"check -n 64 -graph hypercube -loss 0.1% # another network, which loses messages",
	},
	define: func(f *flagSet) action {
		k := &check{effort: effort{flags: f}}
		k.define()
		return k.run
	},
}

// check is the main job.
type check struct {
	request.Request
	effort
	unreduced bool
	saveTrial *int64
}

func (k *check) define() {
	f := k.flags
	f.sizeFlags(&k.Request)
	f.optionFlags(&k.Request)
	f.verifyFlag(&k.Verify, "strict")
	f.coalitionFlag(&k.Request)
	f.strategyFlag(&k.Request)
	f.stakeFlags(&k.Request)
	f.safetyFlag(&k.RequireSafe)
	k.effort.define()
	f.toggle(&k.unreduced, "unreduced", "like -exhaustive, but run each execution one by one; for two or three agents")
	k.output.define(f)
	optional(f, &k.saveTrial, "save-trial", "in place of a check, save sampled election `I` as a trace, for honest agents and for each cheat", parse.Whole[int64])
}

func (k *check) run(ctx context.Context, c console, _ []string) (int, error) {
	k.exhaustive = k.exhaustive || k.unreduced
	note, err := load(&k.Request)
	if err != nil {
		return 0, err
	}
	job, earlier, err := k.prepare(c)
	if err != nil {
		return 0, err
	}
	job.Workers, job.Out = k.workers, k.traces
	if !k.exhaustive {
		c.survey(ctx, note, job.Config)
	}
	if k.saveTrial != nil {
		return exitOK, k.saveTrials(ctx, c, job)
	}
	bar := c.progress()
	job.Progress = bar.update
	result, err := k.cover(ctx, c, job, earlier)
	bar.clear()
	if err != nil {
		return 0, err
	}
	if k.resume != "" && k.exhaustive && earlier.Complete && !result.Complete && result.Verdict() != properties.Violated {
		c.note(k.resume + " holds the finished check. Repeating it was cut short, so this is the saved result.")
		if result = earlier; files.Same(k.results, k.resume) {
			k.results = ""
		}
	}
	if k.exhaustive {
		c.survey(ctx, note, job.Config) // only now, as most graphs are too large to enumerate
		if k.trials > 0 {
			c.note("-trials has no effect with -exhaustive")
		}
	}
	return k.emit(c, result)
}

// prepare returns the job, and the result to go on from, if there is one.
func (k *check) prepare(c console) (job properties.Job, _ *properties.Result, err error) {
	if k.saveTrial != nil && (k.html != "" || k.results != "") {
		return job, nil, errors.New("-save-trial makes traces and no result: leave out -html and -results, and use check replay -html on a trace")
	}
	if k.saveTrial != nil && *k.saveTrial < 0 {
		return job, nil, errors.New("trials are numbered from 0: use -save-trial 0 or more")
	}
	earlier, err := k.resumed(false)
	if err == nil && earlier.Check != nil {
		err = k.recall(earlier.Check, k.flags.given)
	}
	if err != nil {
		return job, nil, err
	}
	switch job, err = k.Job(); {
	case err != nil && k.resume != "":
		return job, nil, fmt.Errorf("the flags differ from those of %s, or do not fit them: %w", k.resume, err)
	case err != nil:
		return job, nil, err
	case k.exhaustive && (k.shard.Count > 0 || k.saveTrial != nil):
		return job, nil, errors.New("-shard and -save-trial are about sampled trials: leave them out, or leave out -exhaustive")
	}
	if earlier, err = k.begin(c, k.asked(job), earlier); err != nil || earlier.Check == nil {
		return job, nil, err
	}
	// The saved run stands as it is, with its own list for -strategy all and its own path to a file.
	k.Request = request.Request{}
	if err := k.recall(earlier.Check, func(string) bool { return false }); err != nil {
		return job, nil, err
	}
	job, err = k.Job()
	return job, earlier.Check, err
}

// recall takes from a saved result each flag that is not given.
func (k *check) recall(earlier *properties.Result, given func(flag string) bool) error {
	recalled, err := request.Of(earlier)
	if err != nil {
		return fmt.Errorf("%s: %w", k.results, err)
	}
	k.Request = k.Or(recalled, given)
	s := earlier.Sampling
	if s == nil {
		// An exhaustive check keeps no partial state, so it starts again.
		k.exhaustive = k.exhaustive || !given("exhaustive")
		k.unreduced = k.unreduced || earlier.Coverage.Engine == "unreduced"
		return nil
	}
	shard, _ := parse.ParseShard(s.Shard) // none, if it is the whole run
	k.trials, k.shard = cmp.Or(k.trials, s.Trials), cmp.Or(k.shard, shard)
	if !given("seed") {
		k.seed = s.Seed
	}
	return nil
}

// asked returns the run that the flags ask for, before it has started.
func (k *check) asked(job properties.Job) results.Run {
	r := k.Blank(job)
	if k.unreduced {
		r.Coverage = &properties.Coverage{Engine: "unreduced"}
	} else if !k.exhaustive {
		r.Sampling = &properties.Sampling{Seed: k.seed, Trials: cmp.Or(k.trials, trials.Default(job.Config)), Shard: k.shardName()}
	}
	return results.Run{Check: r}
}

func (k *check) cover(ctx context.Context, c console, job properties.Job, earlier *properties.Result) (*properties.Result, error) {
	switch {
	case k.unreduced:
		return enumerate.Unreduced(ctx, job)
	case k.exhaustive:
		return enumerate.Check(ctx, job)
	}
	o := sample.Options{Trials: k.trials, Seed: k.seed, Shard: k.shard.Index, Shards: k.shard.Count, Resume: earlier}
	if k.results != "" {
		o.Checkpoint = func(r *properties.Result) error { return k.checkpoint(c, results.Run{Check: r}) }
	}
	return sample.Check(ctx, job, o)
}
