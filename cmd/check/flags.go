package main

import (
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
)

// The flags that several commands share. Those of the options come from package options.

// sizeFlags say how large the instance is.
func (f *flagSet) sizeFlags(r *request.Request) {
	f.heading("The election")
	optional(f, &r.N, "n", parse.Whole,
		"`N` agents take part, with the labels 1 to N. N is 2 to 2,000,000")
	optional(f, &r.Gamma, "gamma", parse.Float,
		"each of the four phases has `G` times ln n rounds, rounded up (default 4)")
	optional(f, &r.Q, "q", parse.Whole,
		"each phase has `Q` rounds, in place of -gamma")
	optional(f, &r.M, "m", parse.Whole,
		"votes and lottery numbers are below `M` (default n³)")
	optional(f, &r.Faulty, "faulty", parse.Whole,
		"the last `F` agents never send or answer (default 0)")
	optional(f, &r.Alpha, "alpha", parse.Share,
		"a share `A` of the agents is faulty, such as 0.2 or 20%, in place of -faulty")
	value(f, &r.Colors, "colors", parse.Colors,
		"what the agents that are not faulty want to win, as a `LIST` such as red=4,blue=2 "+
			"(default: each wants to be leader)")
	f.oneColorFlag(&r.OneColor)
}

func (f *flagSet) oneColorFlag(oneColor *bool) {
	f.toggle(oneColor, "one-color", "give the coalition one colour and the rest another, in place of -colors")
}

const optionsHeading = "The protocol and its network"

// optionFlags change the protocol or its network. [loadGraph] reads the graph.
func (f *flagSet) optionFlags(r *request.Request) {
	f.heading(optionsHeading)
	r.Options = options.Values{}
	for _, option := range options.All() {
		f.optionFlag(r.Options, option)
		if option == options.Graph {
			f.graphFormatFlag(&r.GraphFormat)
		}
	}
}

func (f *flagSet) optionFlag(values options.Values, option options.Option) {
	set := func(text string) error {
		value, err := option.Parse(text)
		values[option] = value
		return err
	}
	if option.IsSwitch() {
		f.declareSwitch(option.Flag(), option.Help(), set)
	} else {
		f.declare(option.Flag(), option.Help(), set)
	}
}

func (f *flagSet) verifyFlag(checks **model.Checks, otherwise string) {
	optional(f, checks, "verify", parse.Checks,
		"the `CHECKS` that agents make of the winner's claim: a comma list of sum, votes, omissions, owner, "+
			"or paper for the first two, strict for all, or none (default: "+otherwise+")")
}

func (f *flagSet) coalitionFlag(r *request.Request) {
	f.heading("The cheats")
	optional(f, &r.Coalition, "coalition", parse.Whole,
		"the first `T` agents may cheat together; with 0 all are honest (default 1)")
}

// programFlag may be given more than once.
func (f *flagSet) programFlag(programs *[]string) {
	add := func(path string) error {
		text, err := request.ReadProgram(path)
		*programs = append(*programs, text)
		return err
	}
	f.declare("strategy-file", "also try the cheat in `FILE`, which check search -save writes", add)
}

// stakeFlags say what counts as a violation.
func (f *flagSet) stakeFlags(r *request.Request) {
	optional(f, &r.Chi, "chi", parse.Float,
		"a cheater gains 1 when its colour wins, and loses `X` when the election fails (default 0)")
	f.epsilonFlag(r)
	optional(f, &r.MaxRisk, "max-risk", parse.Share,
		"also exit 1 if the chance that agents give up, disagree or accept a forgery is shown to be above `P`")
	f.requireSafeFlag(r)
}

func (f *flagSet) epsilonFlag(r *request.Request) {
	optional(f, &r.Epsilon, "epsilon", parse.Share, "a gain of up to `E` does not count (default 1/n²)")
}

func (f *flagSet) requireSafeFlag(r *request.Request) {
	f.toggle(&r.RequireSafe, "require-safe",
		"also exit 1 if some cheat is shown to win more than its share (exposed), "+
			"and 3 if that is not ruled out (open)")
}

// effortFlags say how the executions are covered.
func (f *flagSet) effortFlags(e *request.Effort, workers *int, resume *string) {
	f.heading("How much to check")
	value(f, &e.Trials, "trials", parse.Positive,
		"sample `K` elections with honest agents, and K with each cheat (default: a few seconds' worth)")
	f.seedFlag(&e.Seed)
	f.workersFlag(workers)
	f.timeoutFlag()
	value(f, &e.Shard, "shard", parse.ParseShard,
		"run only part `I/N` of the work, counting from 0; check merge joins the parts")
	value(f, resume, "resume", parse.NonEmpty,
		"go on with the run that -results saved in `FILE`, which supplies the other flags")
	f.toggle(&e.Exhaustive, "exhaustive",
		"account for every execution in place of sampling: in fractions, or up to n = 10,000 in certain bounds")
}

func (f *flagSet) seedFlag(seed *uint64) {
	*seed = 1
	value(f, seed, "seed", parse.Whole, "the same `SEED` gives the same samples (default 1)")
}

func (f *flagSet) workersFlag(workers *int) {
	value(f, workers, "workers", parse.Positive,
		"use `W` threads; the result is the same for any number (default: all cores)")
}

func (f *flagSet) timeoutFlag() {
	value(f, &f.timeout, "timeout", parse.Duration,
		"stop after `TIME`, such as 30s or 5m, and report what is known by then")
}

func (f *flagSet) verboseFlag() {
	f.toggle(&f.verbose, "v", "print the full text, in place of one screen")
}

const defaultTraceDir = "counterexamples/found"

func (f *flagSet) tracesFlag(dir *string) {
	*dir = defaultTraceDir
	value(f, dir, "out", parse.NonEmpty, "save traces, which are executions to replay, in `DIR` (default "+*dir+")")
}
