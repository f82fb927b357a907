package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

var checkCommand = command{
	summary: "test whether an election by Protocol P ends, agrees, is fair, and holds against agents that cheat",
	examples: []string{
		"check -n 6 -exhaustive # every election among six agents: can one of them cheat?",
		"check -n 6 -exhaustive -sealed # the same, with the repair",
		"check -n 6 -exhaustive -verify paper # a forgery that the paper's checks let through",
		"check -n 1000 -exhaustive # does it work at my size?",
		"check -n 128 -coalition 24 -one-color -strategy all # sample a larger election, with every known cheat",
		"check -n 64 -graph hypercube -loss 0.1% # another network, which loses messages",
	},
	define: func(f *flagSet) action { return newChecker(f).run },
}

// checker is the main job.
type checker struct {
	request.Request
	resumable
	saveTrial *int64
}

func newChecker(f *flagSet) *checker {
	k := &checker{resumable: resumable{flags: f}}
	f.sizeFlags(&k.Request)
	f.optionFlags(&k.Request)
	f.verifyFlag(&k.Verify, "strict")
	f.coalitionFlag(&k.Request)
	value(f, &k.Strategies, "strategy", request.ParseStrategies,
		"the cheats to try: all, or a comma `LIST` of "+strings.Join(strategy.Names(), ", ")+
			" (default: those that forge one claim to win)")
	f.programFlag(&k.Programs)
	f.stakeFlags(&k.Request)
	f.effortFlags(&k.Effort, &k.workers, &k.resume)
	f.toggle(&k.Unreduced, "unreduced",
		"like -exhaustive, but by running the model itself, and merging only executions that reach the same state; "+
			"for two or three agents")
	k.outputFlags(f)
	optional(f, &k.saveTrial, "save-trial", parse.Whole,
		"in place of a check, save sampled election `I` as a trace, for honest agents and for each cheat")
	return k
}

func (k *checker) run(ctx context.Context, c console, _ []string) (int, error) {
	k.Exhaustive = k.Exhaustive || k.Unreduced
	graphNote, err := loadGraph(&k.Request)
	if err != nil {
		return 0, err
	}
	earlier, err := k.prepare(c)
	if err != nil {
		return 0, err
	}
	job, err := k.Job()
	if err != nil {
		return 0, err
	}
	job.Workers = k.workers
	job.Out = k.traces
	if k.Exhaustive {
		return k.enumerate(ctx, c, job, earlier, graphNote)
	}
	c.describeGraph(ctx, graphNote, job.Config)
	if k.saveTrial != nil {
		return exitOK, k.saveTrials(ctx, c, job)
	}
	return k.sample(ctx, c, job, earlier)
}

// prepare settles the request. It returns the result to go on from, if there is one.
func (k *checker) prepare(c console) (*properties.Result, error) {
	if err := k.validateSaveTrial(); err != nil {
		return nil, err
	}
	resumed, err := k.loadResumed(false)
	if err != nil {
		return nil, err
	}
	if resumed.Check != nil {
		saved, err := k.requestOf(resumed.Check)
		if err != nil {
			return nil, err
		}
		k.Request = k.Or(saved, k.flags.given)
	}
	if err := k.validateRequest(); err != nil {
		return nil, err
	}
	earlier, err := k.begin(c, results.Identity{Flags: k.Flags()}, resumed)
	if err != nil || earlier.Check == nil {
		return nil, err
	}
	// The saved run stands as it is, with its own list for -strategy all and its own path to a file.
	givenTrials := k.Trials
	k.Request, err = k.requestOf(earlier.Check)
	if k.Exhaustive {
		k.Trials = givenTrials // only to be told that it has no effect
	}
	return earlier.Check, err
}

func (k *checker) requestOf(saved *properties.Result) (request.Request, error) {
	r, err := request.Of(saved)
	if err != nil {
		return r, fmt.Errorf("%s: %w", cmp.Or(k.resume, k.results), err)
	}
	return r, nil
}

func (k *checker) validateSaveTrial() error {
	switch {
	case k.saveTrial == nil:
		return nil
	case k.html != "" || k.results != "":
		return errors.New("-save-trial makes traces and no result: " +
			"leave out -html and -results, and use check replay -html on a trace")
	case *k.saveTrial < 0:
		return errors.New("trials are numbered from 0: use -save-trial 0 or more")
	}
	return nil
}

func (k *checker) validateRequest() error {
	_, err := k.Job()
	switch {
	case err != nil && k.resume != "":
		return fmt.Errorf("the flags differ from those of %s, or do not fit them: %w", k.resume, err)
	case err != nil:
		return err
	case k.Exhaustive && (k.Shard.Count > 0 || k.saveTrial != nil):
		return errors.New("-shard and -save-trial are about sampled trials: leave them out, or leave out -exhaustive")
	}
	return nil
}

func (k *checker) sample(ctx context.Context, c console, job properties.Job, earlier *properties.Result) (int, error) {
	o := sample.Options{Trials: k.Trials, Seed: k.Seed, Shard: k.Shard.Index, Shards: k.Shard.Count, Resume: earlier}
	if k.results != "" {
		o.Checkpoint = func(r *properties.Result) error { return k.checkpoint(c, results.Run{Check: r}) }
	}
	bar := c.progress()
	job.Progress = bar.update
	result, err := sample.Check(ctx, job, o)
	bar.clear()
	if result == nil {
		return 0, err
	}
	return k.emitCheck(c, result, err)
}

// enumerate always starts again, as an exhaustive check keeps no partial state.
func (k *checker) enumerate(
	ctx context.Context, c console, job properties.Job, earlier *properties.Result, graphNote string,
) (int, error) {
	engine := enumerate.Check
	if k.Unreduced {
		engine = enumerate.Unreduced
	}
	bar := c.progress()
	job.Progress = bar.update
	result, err := engine(ctx, job)
	bar.clear()
	if result == nil {
		return 0, err
	}
	if earlier != nil && earlier.Outcomes != nil && earlier.Local == nil {
		verdict.DropLocal(result) // it was saved without them, and stays so
	}
	foundNothing := !result.Complete && result.Verdict() != properties.Violated
	if k.resume != "" && earlier.Complete && foundNothing {
		c.note(k.resume + " holds the finished check. Repeating it was cut short, so this is the saved result.")
		result = earlier
		if files.Same(k.results, k.resume) {
			k.results = ""
		}
	}
	c.describeGraph(ctx, graphNote, job.Config) // only now, as most graphs are too large to enumerate
	if k.Trials > 0 {
		c.note("-trials has no effect with -exhaustive")
	}
	return k.emitCheck(c, result, err)
}
