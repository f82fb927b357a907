package main

import (
	"context"
	"flag"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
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
		"check sweep -n 16..128x2 -gamma 1..4:0.5 -coalition 0 -trials 2000 -csv" +
			" # how failures fall as rounds are added",
		"check sweep -n 64 -coalition 2..8:2 -one-color -strategy spoil -trials 2000" +
			" # how many cheaters it takes to win",
	},
	define: func(f *flagSet) action { return newSweeper(f).run },
}

type sweeper struct {
	resumable
	grid   sweep.Grid
	shared request.Request // the flags that are declared as in a single check
	hints  []string        // about values that may not mean what they seem to
}

func newSweeper(f *flagSet) *sweeper {
	s := &sweeper{resumable: resumable{flags: f}}
	s.electionFlags(f)
	s.optionFlags(f)
	value(f, &s.grid.Verify, "verify", s.parseCheckSets,
		"a `LIST` of sets of checks that agents make of the winner's claim. A plus joins the checks of one set, "+
			"as in none,paper,sum+votes+owner (default strict)")
	s.cheatFlags(f)
	f.effortFlags(&s.shared.Effort, &s.workers, &s.resume)
	s.outputFlags(f)
	s.csvFlag(f)
	return s
}

func (s *sweeper) electionFlags(f *flagSet) {
	g := &s.grid
	f.heading("The elections. A LIST has numbers and ranges, such as 6,8 or 4..12;\n" +
		"4..32:4 steps by 4, and 16..1024x2 doubles")
	value(f, &g.N, "n", s.parseWholes,
		"a `LIST` of numbers of agents")
	value(f, &g.Gamma, "gamma", parse.Floats,
		"a `LIST` of G: each of the four phases has G times ln n rounds, rounded up (default 4)")
	value(f, &g.Q, "q", s.parseWholes,
		"a `LIST` of rounds a phase, in place of -gamma")
	value(f, &g.Faulty, "faulty", s.parseWholes,
		"a `LIST` of numbers of agents that never send or answer (default 0)")
	value(f, &g.Alpha, "alpha", parse.Shares,
		"a `LIST` of faulty shares, such as 0..0.5:0.1, in place of -faulty")
	optional(f, &g.M, "m", parse.Whole,
		"votes and lottery numbers are below `M`, in every row (default n³)")
	value(f, &g.Colors, "colors", parse.Colors,
		"the `COLOURS` that agents want to win, such as red=4,blue=2, in every row (default: each wants to be leader)")
	f.oneColorFlag(&g.OneColor)
}

func (s *sweeper) optionFlags(f *flagSet) {
	f.heading(optionsHeading)
	for _, option := range options.All() {
		set := func(text string) error {
			values, err := option.ParseList(text)
			s.grid.SetOption(option, values)
			return err
		}
		if option.IsSwitch() {
			f.declareSwitch(option.Flag(), option.Help(), set)
			continue
		}
		placeholder, help := flag.UnquoteUsage(&flag.Flag{Usage: option.Help()})
		f.declare(option.Flag(), "a `LIST` of "+placeholder+": "+help, set)
		if option == options.Graph {
			f.graphFormatFlag(&s.shared.GraphFormat)
		}
	}
}

func (s *sweeper) cheatFlags(f *flagSet) {
	g := &s.grid
	f.heading("The cheats")
	value(f, &g.Coalition, "coalition", s.parseWholes,
		"a `LIST` of numbers of agents that may cheat together; with 0 all are honest (default 1)")
	value(f, &g.Strategy, "strategy", request.ParseStrategies,
		"the cheats to try, with a row for each: all, or a `LIST` of "+strings.Join(strategy.Names(), ", ")+
			" (default: one row, for the forgery that gains most)")
	f.programFlag(&g.Programs)
	f.stakeFlags(&s.shared)
}

var looksLikeThousands = regexp.MustCompile(`\d,0\d\d\b`)

func (s *sweeper) parseWholes(text string) ([]int, error) {
	if looksLikeThousands.MatchString(text) {
		s.hints = append(s.hints, fmt.Sprintf(
			"in a sweep, commas divide the values of a list, so %s is not read as thousands: write 1000 or 1e3", text))
	}
	return parse.Wholes(text)
}

func (s *sweeper) parseCheckSets(text string) ([]model.Checks, error) {
	sets, err := parse.CheckSets(text)
	isOneCheck := func(set model.Checks) bool { return bits.OnesCount(uint(set)) == 1 }
	looksLikeOneSet := len(sets) > 1 && slices.ContainsFunc(sets, isOneCheck) && !strings.Contains(text, "+")
	if looksLikeOneSet {
		s.hints = append(s.hints, fmt.Sprintf(
			"in a sweep, -verify %s is %d sets of checks, with a row for each. For one set, write -verify %s",
			text, len(sets), strings.ReplaceAll(text, ",", "+")))
	}
	return sets, err
}

// completeGrid adds the shared flags to the grid.
func (s *sweeper) completeGrid() {
	g := &s.grid
	if s.shared.Chi != nil {
		g.Chi = *s.shared.Chi
	}
	g.Epsilon = s.shared.Epsilon
	g.MaxRisk = s.shared.MaxRisk
	g.RequireSafe = s.shared.RequireSafe
	g.Exhaustive = s.shared.Exhaustive
	g.Trials = s.shared.Trials
	g.Seed = s.shared.Seed
}

func (s *sweeper) run(ctx context.Context, c console, _ []string) (int, error) {
	s.completeGrid()
	graphNotes, err := loadGraphs(&s.grid, s.shared.GraphFormat)
	if err != nil {
		return 0, err
	}
	earlier, err := s.prepare(c)
	if err != nil {
		return 0, err
	}
	if earlier != nil {
		s.grid = earlier.Grid
	}
	for _, note := range slices.Concat(s.hints, graphNotes, graphWarnings(ctx, s.grid)) {
		c.note(note)
	}
	result, err := s.sweep(ctx, c, earlier)
	if result == nil {
		return 0, err
	}
	return s.emitSweep(c, result, err)
}

// prepare returns the result to go on from, if there is one.
func (s *sweeper) prepare(c console) (*sweep.Result, error) {
	resumed, err := s.loadResumed(true)
	if err != nil {
		return nil, err
	}
	if resumed.Sweep == nil {
		if err := s.grid.Validate(); err != nil {
			return nil, err
		}
	}
	earlier, err := s.begin(c, results.SweepIdentity(s.grid, s.shared.Shard), resumed)
	return earlier.Sweep, err
}

func (s *sweeper) sweep(ctx context.Context, c console, earlier *sweep.Result) (*sweep.Result, error) {
	bar := c.progress()
	defer bar.clear()
	o := sweep.Options{Workers: s.workers, Out: s.traces, Shard: s.shared.Shard, Progress: bar.update}
	if s.results != "" {
		o.Checkpoint = func(r *sweep.Result) error { return s.checkpoint(c, results.Run{Sweep: r}) }
	}
	if earlier != nil {
		return sweep.Resume(ctx, earlier, o)
	}
	return sweep.Run(ctx, s.grid, o)
}
