package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/internal/studies/results"
	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/internal/telling"
	"github.com/fairgossip/fairgossip/internal/telling/page"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

var sweepCommand = command{
	name:    "sweep",
	summary: "check a grid of instances and strategies, with a row for each cell",
	examples: []string{
		"check sweep -n 3..7 -verify paper,strict -exhaustive",
		"check sweep -n 16..128x2 -gamma 1..4:0.5 -coalition 0 -trials 2000 -csv",
		"check sweep -n 64 -coalition 4..24:4 -one-color -strategy late-commit -trials 2000",
	},
	define: func(f *flagSet) action {
		s := &sweeper{flags: f}
		s.define()
		return s.run
	},
}

type sweeper struct {
	flags  *flagSet
	grid   sweep.Grid
	stakes request.Request
	effort
	tableOutput
}

func (s *sweeper) define() {
	f, g := s.flags, &s.grid
	value(f, &g.N, "n", "agents: a comma `LIST` of numbers and ranges, such as 6,8 or 4..12; 4..32:4 steps by 4, and 16..1024x2 doubles", sweep.Wholes)
	value(f, &g.Gamma, "gamma", "a `LIST` of γ, for ⌈γ ln n⌉ rounds a phase (default 4)", sweep.Floats)
	value(f, &g.Q, "q", "a `LIST` of rounds a phase, in place of -gamma", sweep.Wholes)
	value(f, &g.Faulty, "faulty", "a `LIST` of numbers of faulty agents (default 0)", sweep.Wholes)
	value(f, &g.Alpha, "alpha", "a `LIST` of faulty shares, such as 0..0.5:0.1, in place of -faulty", sweep.Floats)
	value(f, &g.Coalition, "coalition", "a `LIST` of coalition sizes. 0 leaves only the cooperative protocol (default 1)", sweep.Wholes)
	value(f, &g.Verify, "verify", "a `LIST` of sets of checks, such as none,paper,sum+votes+owner (default strict)", sweep.CheckSets)
	value(f, &g.Strategy, "strategy", "all, or a `LIST` of "+strings.Join(strategy.Names(), ", ")+
		", with a row for each (default: one row, for the single forger that gains most)", sweep.Names)
	optional(f, &g.M, "m", "votes are mod `M` in every cell (default n³)", request.Whole[model.Residue])
	value(f, &g.Colors, "colors", "the `COLOURS` of every cell, such as red=4,blue=2 (default: leader election)", request.Colors)
	f.toggle(&g.OneColor, "one-color", "give the coalition one colour, whatever its size, and the rest another")
	f.stakeFlags(&s.stakes)
	s.effort.define(f)
	s.tableOutput.define(f)
}

func (s *sweeper) run(ctx context.Context, c console, _ []string) (int, error) {
	g := &s.grid
	g.Chi, g.Epsilon, g.MaxRisk = *cmp.Or(s.stakes.Chi, new(0.0)), s.stakes.Epsilon, s.stakes.MaxRisk
	g.Exhaustive, g.Trials, g.Seed = s.exhaustive, s.trials, s.seed
	earlier, err := s.recall()
	if err == nil && earlier == nil {
		err = g.Validate()
	}
	if err == nil {
		err = s.probe(s.resume)
	}
	if err != nil {
		return 0, err
	}
	bar := c.progress()
	o := sweep.Options{Workers: s.workers, Out: s.traces, Shard: s.shard, Progress: bar.update, Checkpoint: s.saveSweep}
	var result *sweep.Result
	if earlier != nil {
		result, err = sweep.Resume(ctx, earlier, o)
	} else {
		result, err = sweep.Run(ctx, *g, o)
	}
	bar.clear()
	if err != nil {
		return 0, err
	}
	return s.emitSweep(c, result)
}

// recall opens the sweep to resume. A flag that is given must agree with it.
func (s *sweeper) recall() (*sweep.Result, error) {
	if s.resume == "" {
		return nil, nil
	}
	earlier, err := results.LoadSweep(s.resume)
	if err != nil {
		return nil, err
	}
	s.results = cmp.Or(s.results, s.resume)
	differ := s.grid.Differences(earlier.Grid)
	if s.shard != earlier.Part() {
		differ = append(differ, "shard")
	}
	differ = slices.DeleteFunc(differ, func(name string) bool {
		return !s.flags.given(name) || earlier.Grid.Exhaustive && (name == "seed" || name == "trials")
	})
	if len(differ) > 0 {
		return nil, fmt.Errorf("the flags differ from those of %s in -%s: resume with none, or with the same", s.resume, strings.Join(differ, ", -"))
	}
	return earlier, nil
}

// tableOutput is output for a command that can give the rows of a sweep.
type tableOutput struct {
	output
	csv bool
}

func (o *tableOutput) define(f *flagSet) {
	f.toggle(&o.csv, "csv", "print a sweep's rows as CSV in place of text")
	o.output.define(f)
}

func (o *tableOutput) probe(inputs ...string) error {
	if o.csv && o.json {
		return errors.New("-csv and -json both set what is printed: give one of them, and keep the JSON with -results FILE")
	}
	return o.output.probe(inputs...)
}

func (o *tableOutput) saveSweep(r *sweep.Result) error {
	if o.results == "" {
		return nil
	}
	return results.Save(o.results, r)
}

// emitSweep prints a sweep even if it cannot be saved.
func (o *tableOutput) emitSweep(c console, r *sweep.Result) (int, error) {
	err := o.saveSweep(r)
	if err == nil && r.Shard == "" && r.Count(sweep.Impossible) == len(r.Rows) {
		err = fmt.Errorf("no cell is possible; in the first, %s", r.Rows[0].Note)
	}
	err = cmp.Or(err, o.html.write(func() ([]byte, error) { return page.Of(context.Background(), telling.Sweep(r), model.Rules{}) }))
	code := exitCode(r.Verdict())
	switch {
	case o.json:
		return code, cmp.Or(printJSON(c, r), err)
	case o.csv:
		if !r.Complete {
			fmt.Fprintln(c.stderr, words.Safe(telling.Sweep(r).Summary))
		}
		return code, cmp.Or(c.print(telling.CSV(r)), err)
	}
	return code, cmp.Or(c.print(telling.Sweep(r).Text(c.style)), err)
}
