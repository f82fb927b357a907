package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/results"
)

// effort is the flags that say how a job is covered, and where its result goes.
type effort struct {
	flags *flagSet
	output

	exhaustive bool
	trials     int64
	seed       uint64
	workers    int
	shard      parse.Shard
	resume     string
}

func (e *effort) define() {
	f := e.flags
	f.heading("How much to check")
	value(f, &e.trials, "trials", "sample `K` elections with honest agents, and K with each cheat (default: a few seconds' worth)", positive[int64])
	f.seedFlag(&e.seed)
	f.workersFlag(&e.workers)
	f.timeoutFlag()
	value(f, &e.shard, "shard", "run only part `I/N` of the work, counting from 0; check merge joins the parts", parse.ParseShard)
	value(f, &e.resume, "resume", "go on with the run that -results saved in `FILE`, which supplies the other flags", nonEmpty)
	f.toggle(&e.exhaustive, "exhaustive", "account for every execution, in exact fractions, in place of sampling; for small n")
}

func (e *effort) shardName() string {
	if e.shard.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", e.shard.Index, e.shard.Count)
}

// resumed opens the run that -resume names, if any.
func (e *effort) resumed(ofSweep bool) (results.Run, error) {
	if e.resume == "" {
		return results.Run{}, nil
	}
	e.results = cmp.Or(e.results, e.resume)
	return results.LoadAs(e.resume, ofSweep)
}

// agree fails if a flag that was given with -resume is not that of the saved run.
func (e *effort) agree(asked, saved results.Run) error {
	differ := asked.Flags().Differ(saved.Flags())
	given := slices.DeleteFunc(slices.Clone(differ), func(name string) bool { return !e.flags.given(name[1:]) })
	if len(given) > 0 || asked.Sweep != nil {
		differ = given // the others are only defaults
	}
	if saved.Exhaustive() && !e.flags.given("exhaustive") && !e.flags.given("unreduced") {
		differ = append(differ, slices.DeleteFunc([]string{"-trials", "-seed"}, func(name string) bool { return !e.flags.given(name[1:]) })...)
	}
	if len(differ) > 0 {
		return fmt.Errorf("the flags differ from those of %s in %s: leave them out, as the file supplies them", e.resume, strings.Join(differ, ", "))
	}
	return nil
}

// begin probes the outputs, and returns the run to go on with: the resumed one,
// or else what the same command has left in the file of -results.
func (e *effort) begin(c console, asked, resumed results.Run) (results.Run, error) {
	if e.resume != "" {
		if err := e.agree(asked, resumed); err != nil {
			return resumed, err
		}
		return resumed, e.probe(resumed, e.resume)
	}
	if err := e.probe(asked); err != nil {
		return results.Run{}, err
	}
	if info, err := os.Stat(e.results); err != nil || info.Size() == 0 || !info.Mode().IsRegular() {
		return results.Run{}, nil //nolint:nilerr // a new run
	}
	if asked.Sweep != nil || !e.exhaustive {
		c.note("going on from " + e.results + ", which holds this run. Remove it to start afresh.")
	}
	return results.Load(e.results)
}
