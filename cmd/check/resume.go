package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/results"
)

// resumable is what a check and a sweep share: each can go on from a saved result.
type resumable struct {
	output
	flags   *flagSet
	workers int
	resume  string
}

// loadResumed opens the run that -resume names, if any. Unless -results names
// another file, the run goes on in that one.
func (r *resumable) loadResumed(ofSweep bool) (results.Run, error) {
	if r.resume == "" {
		return results.Run{}, nil
	}
	r.results = cmp.Or(r.results, r.resume)
	return results.LoadAs(r.resume, ofSweep)
}

// begin probes the outputs, and returns the run to go on with: the resumed one,
// or else what the same command has left in the file of -results, or else none.
func (r *resumable) begin(c console, asked results.Identity, resumed results.Run) (results.Run, error) {
	if r.resume != "" {
		if differ := r.contradictions(asked, resumed); len(differ) > 0 {
			return resumed, fmt.Errorf(
				"the flags differ from those of %s in %s: leave them out, as the file supplies them",
				r.resume, strings.Join(differ, ", "))
		}
		if err := r.probe(resumed.Identity(), r.resume); err != nil {
			return resumed, err
		}
		c.warnOfStaleFiles(resumed)
		return resumed, nil
	}
	if err := r.probe(asked); err != nil {
		return results.Run{}, err
	}
	if !files.HasContent(r.results) {
		return results.Run{}, nil
	}
	earlier, err := results.Load(r.results)
	if err != nil {
		return results.Run{}, err
	}
	startsAgain := earlier.Check != nil && earlier.Exhaustive()
	if !startsAgain {
		c.note("going on from " + r.results + ", which holds this run. Remove it to start afresh.")
	}
	c.warnOfStaleFiles(earlier)
	return earlier, nil
}

// contradictions lists the flags that were given with -resume, and are not those of the saved run.
func (r *resumable) contradictions(asked results.Identity, saved results.Run) []string {
	differ := asked.Flags.Differ(saved.Identity().Flags)
	// One that was not given is named only as a last resort, as when -gamma has changed
	// -q. In a sweep it never is, as there it only has its default.
	if given := r.thoseGiven(differ...); len(given) > 0 || asked.IsSweep {
		differ = given
	}
	meansToSample := !r.flags.given("exhaustive") && !r.flags.given("unreduced")
	if saved.Exhaustive() && meansToSample {
		differ = append(differ, r.thoseGiven("-trials", "-seed")...)
	}
	return differ
}

func (r *resumable) thoseGiven(flags ...string) []string {
	var given []string
	for _, flag := range flags {
		if r.flags.given(strings.TrimPrefix(flag, "-")) {
			given = append(given, flag)
		}
	}
	return given
}
