package main

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

var sweepCommand = command{
	name:    "sweep",
	summary: "check every combination of some values, and print a row for each",
	examples: []string{
		"check sweep -n 3..7 -verify paper,strict -exhaustive # five sizes, each with two sets of checks",
		"check sweep -n 16..128x2 -gamma 1..4:0.5 -coalition 0 -trials 2000 -csv # how failures fall as rounds are added",
		"check sweep -n 64 -coalition 2..8:2 -one-color -strategy spoil -trials 2000 # how many cheaters it takes to win",
	},
	define: func(f *flagSet) action {
		s := &sweeper{effort: effort{flags: f}}
		s.define()
		return s.run
	},
}

type sweeper struct {
	effort
	grid   sweep.Grid
	stakes request.Request
	graphs string
	hints  []string // about values that may not mean what they seem to
}

func (s *sweeper) define() {
	f, g := s.flags, &s.grid
	f.heading("The elections. A LIST has numbers and ranges, such as 6,8 or 4..12;\n4..32:4 steps by 4, and 16..1024x2 doubles")
	value(f, &g.N, "n", "a `LIST` of numbers of agents", s.wholes)
	value(f, &g.Gamma, "gamma", "a `LIST` of G: each of the four phases has G times ln n rounds, rounded up (default 4)", parse.Floats)
	value(f, &g.Q, "q", "a `LIST` of rounds a phase, in place of -gamma", s.wholes)
	value(f, &g.Faulty, "faulty", "a `LIST` of numbers of agents that never send or answer (default 0)", s.wholes)
	value(f, &g.Alpha, "alpha", "a `LIST` of faulty shares, such as 0..0.5:0.1, in place of -faulty", shares)
	optional(f, &g.M, "m", "votes and lottery numbers are below `M`, in every row (default n³)", parse.Whole[model.Residue])
	value(f, &g.Colors, "colors", "the `COLOURS` that agents want to win, such as red=4,blue=2, in every row (default: each wants to be leader)", parse.Colors)
	f.oneColorFlag(&g.OneColor)
	f.repairFlags(&g.Sealed, &g.TieBreak)
	value(f, &g.Loss, "loss", "a `LIST` of probabilities with which each message is lost (default 0)", shares)
	value(f, &s.graphs, "graph", "who can contact whom: a comma `LIST` of "+graphs, nonEmpty)
	value(f, &g.Verify, "verify", "a `LIST` of sets of checks that agents make of the winner's claim. A plus joins the checks of one set, "+
		"as in none,paper,sum+votes+owner (default strict)", s.checkSets)
	f.heading("The cheats")
	value(f, &g.Coalition, "coalition", "a `LIST` of numbers of agents that may cheat together; with 0 all are honest (default 1)", s.wholes)
	value(f, &g.Strategy, "strategy", "the cheats to try, with a row for each: all, or a `LIST` of "+strings.Join(strategy.Names(), ", ")+
		" (default: one row, for the forgery that gains most)", func(list string) ([]string, error) { return request.Strategies(list), nil })
	f.programFlag(&g.Programs)
	f.stakeFlags(&s.stakes)
	f.safetyFlag(&g.RequireSafe)
	s.effort.define()
	s.output.define(f)
	s.csvFlag(f)
}

func shares(text string) ([]float64, error) { return parse.Floats(parse.Percent(text)) }

func (s *sweeper) wholes(text string) ([]int, error) {
	if regexp.MustCompile(`\d,0\d\d\b`).MatchString(text) {
		s.hints = append(s.hints, fmt.Sprintf("in a sweep, commas divide the values of a list, so %s is not read as thousands: write 1000 or 1e3", text))
	}
	return parse.Wholes(text)
}

func (s *sweeper) checkSets(text string) ([]model.Checks, error) {
	sets, err := parse.CheckSets(text)
	single := func(set model.Checks) bool { return bits.OnesCount(uint(set)) == 1 }
	if len(sets) > 1 && slices.ContainsFunc(sets, single) && !strings.Contains(text, "+") {
		s.hints = append(s.hints, fmt.Sprintf("in a sweep, -verify %s is %d sets of checks, with a row for each. For one set, write -verify %s",
			text, len(sets), strings.ReplaceAll(text, ",", "+")))
	}
	return sets, err
}

func (s *sweeper) run(ctx context.Context, c console, _ []string) (int, error) {
	g := &s.grid
	g.Chi, g.Epsilon, g.MaxRisk = *cmp.Or(s.stakes.Chi, new(0.0)), s.stakes.Epsilon, s.stakes.MaxRisk
	g.Exhaustive, g.Trials, g.Seed = s.exhaustive, s.trials, s.seed
	if slices.Equal(g.Loss, []float64{0}) {
		g.Loss = nil
	}
	notes, err := loadAll(g, s.graphs)
	if err != nil {
		return 0, err
	}
	earlier, err := s.resumed(true)
	if err == nil && earlier.Sweep == nil {
		err = g.Validate()
	}
	if err == nil {
		earlier, err = s.begin(c, results.Run{Sweep: &sweep.Result{Grid: *g, Shard: s.shardName()}}, earlier)
	}
	if err != nil {
		return 0, err
	}
	if earlier.Sweep != nil {
		g = &earlier.Sweep.Grid
	}
	for _, note := range slices.Concat(s.hints, notes, warnings(ctx, *g)) {
		c.note(note)
	}
	bar := c.progress()
	o := sweep.Options{Workers: s.workers, Out: s.traces, Shard: s.shard, Progress: bar.update}
	if s.results != "" {
		o.Checkpoint = func(r *sweep.Result) error { return s.checkpoint(c, results.Run{Sweep: r}) }
	}
	var result *sweep.Result
	if earlier.Sweep != nil {
		result, err = sweep.Resume(ctx, earlier.Sweep, o)
	} else {
		result, err = sweep.Run(ctx, *g, o)
	}
	bar.clear()
	if err != nil {
		return 0, err
	}
	return s.emitSweep(c, result)
}
