package main

import (
	"errors"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// value declares a flag that is read by parse. The usage names its value in backquotes.
func value[T any](f *flagSet, into *T, name, usage string, parse func(string) (T, error)) {
	f.order = append(f.order, name)
	f.Func(name, usage, func(text string) (err error) {
		*into, err = parse(text)
		return err
	})
}

// optional is value for a flag that stays nil unless it is given.
func optional[T any](f *flagSet, into **T, name, usage string, parse func(string) (T, error)) {
	value(f, into, name, usage, func(text string) (*T, error) {
		v, err := parse(text)
		return &v, err
	})
}

func (f *flagSet) toggle(into *bool, name, usage string) {
	f.order = append(f.order, name)
	f.BoolVar(into, name, false, usage)
}

// heading stands in -h above the flags that are declared next.
func (f *flagSet) heading(text string) { f.headings[len(f.order)] = text }

func nonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("give it a value that is not empty")
	}
	return text, nil
}

func positive[T int | int64](text string) (T, error) {
	x, err := parse.Whole[T](text)
	if err == nil && x < 1 {
		err = errors.New("use at least 1")
	}
	return x, err
}

// sizeFlags say how large the instance is.
func (f *flagSet) sizeFlags(r *request.Request) {
	f.heading("The election")
	optional(f, &r.N, "n", "`N` agents take part, with the labels 1 to N. N is 2 to 2,000,000", parse.Whole[int])
	optional(f, &r.Gamma, "gamma", "each of the four phases has `G` times ln n rounds, rounded up (default 4)", parse.Float)
	optional(f, &r.Q, "q", "each phase has `Q` rounds, in place of -gamma", parse.Whole[int])
	optional(f, &r.M, "m", "votes and lottery numbers are below `M` (default n³)", parse.Whole[model.Residue])
	optional(f, &r.Faulty, "faulty", "the last `F` agents never send or answer (default 0)", parse.Whole[int])
	optional(f, &r.Alpha, "alpha", "a share `A` of the agents is faulty, such as 0.2 or 20%, in place of -faulty", parse.Share)
	value(f, &r.Colors, "colors", "what the agents that are not faulty want to win, as a `LIST` such as red=4,blue=2 (default: each wants to be leader)", parse.Colors)
	f.oneColorFlag(&r.OneColor)
}

func (f *flagSet) oneColorFlag(into *bool) {
	f.toggle(into, "one-color", "give the coalition one colour and the rest another, in place of -colors")
}

// optionFlags change the protocol or its network. [load] reads the graph.
func (f *flagSet) optionFlags(r *request.Request) {
	f.repairFlags(&r.Sealed, &r.TieBreak)
	optional(f, &r.Loss, "loss", "each message is lost with probability `P` (default 0)", parse.Share)
	optional(f, &r.Graph, "graph", "who can contact whom: `G` is "+graphs, func(text string) (model.Graph, error) {
		name, err := nonEmpty(text)
		return model.Graph{Name: name}, err
	})
}

const graphs = "complete (the default), ring, star, torus, hypercube, regular:D for D neighbours each, or a file with one edge to a line"

func (f *flagSet) repairFlags(sealed, tieBreak *bool) {
	f.heading("The protocol and its network")
	f.toggle(sealed, "sealed", "agents declare whom they will vote for, but hide the values, so that a cheater cannot aim its own votes")
	f.toggle(tieBreak, "tie-break", "if two agents have the same lottery number, the one with the lower label wins")
}

func (f *flagSet) verifyFlag(into **model.Checks, otherwise string) {
	optional(f, into, "verify", "the `CHECKS` that agents make of the winner's claim: a comma list of sum, votes, omissions, owner, "+
		"or paper for the first two, strict for all, or none (default: "+otherwise+")", parse.Checks)
}

func (f *flagSet) coalitionFlag(r *request.Request) {
	f.heading("The cheats")
	optional(f, &r.Coalition, "coalition", "the first `T` agents may cheat together; with 0 all are honest (default 1)", parse.Whole[int])
}

func (f *flagSet) strategyFlag(r *request.Request) {
	optional(f, &r.Strategy, "strategy", "the cheats to try: all, or a comma `LIST` of "+strings.Join(strategy.Names(), ", ")+
		" (default: those that forge one claim to win)", nonEmpty)
	f.programFlag(&r.Programs)
}

// programFlag may be given more than once.
func (f *flagSet) programFlag(into *[]string) {
	value(f, into, "strategy-file", "also try the cheat in `FILE`, which check search -save writes", func(path string) ([]string, error) {
		text, err := request.Program(path)
		return append(*into, text), err
	})
}

// stakeFlags say what counts as a violation.
func (f *flagSet) stakeFlags(r *request.Request) {
	optional(f, &r.Chi, "chi", "a cheater gains 1 when its colour wins, and loses `X` when the election fails (default 0)", parse.Float)
	f.epsilonFlag(r)
	optional(f, &r.MaxRisk, "max-risk", "also exit 1 if the chance that agents give up, disagree or accept a forgery is shown to be above `P`", parse.Share)
}

func (f *flagSet) epsilonFlag(r *request.Request) {
	optional(f, &r.Epsilon, "epsilon", "a gain of up to `E` does not count (default 1/n²)", parse.Share)
}

func (f *flagSet) safetyFlag(into *bool) {
	f.toggle(into, "require-safe", "also exit 1 if some cheat is shown to win more than its share (exposed), and 3 if that is not ruled out (open)")
}

func (f *flagSet) seedFlag(into *uint64) {
	*into = 1
	value(f, into, "seed", "the same `SEED` gives the same samples (default 1)", parse.Whole[uint64])
}

func (f *flagSet) workersFlag(into *int) {
	value(f, into, "workers", "use `W` threads; the result is the same for any number (default: all cores)", positive[int])
}

func (f *flagSet) timeoutFlag() {
	optional(f, &f.timeout, "timeout", "stop after `TIME`, such as 30s or 5m, and report what is known by then", func(text string) (time.Duration, error) {
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return 0, errors.New("use a time above 0 with its unit, such as 30s or 5m")
		}
		return d, nil
	})
}

func (f *flagSet) jsonFlag(into *bool) {
	f.heading("Output")
	f.toggle(into, "json", "print JSON in place of text")
}

func (f *flagSet) verboseFlag() {
	f.toggle(&f.verbose, "v", "print the full text, in place of one screen")
}
