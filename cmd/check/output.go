package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

// output is the flags that say where a result goes.
type output struct {
	json, csv bool
	html      htmlFile
	results   string
	traces    string

	warned bool // of a checkpoint that could not be saved
}

func (o *output) define(f *flagSet) {
	o.traces = "counterexamples/found"
	f.jsonFlag(&o.json)
	f.verboseFlag()
	o.html.define(f)
	value(f, &o.traces, "out", "save traces, which are executions to replay, in `DIR` (default counterexamples/found)", nonEmpty)
	value(f, &o.results, "results", "also keep the result in `FILE`, as JSON, while it grows. The same command goes on from there", nonEmpty)
}

func (o *output) csvFlag(f *flagSet) {
	f.toggle(&o.csv, "csv", "print a sweep's rows as CSV in place of text")
}

// probe fails before a long run would end in vain.
func (o *output) probe(start results.Run, inputs ...string) error {
	if o.csv && o.json {
		return errors.New("-csv and -json both set what is printed: give one of them, and keep the JSON with -results FILE")
	}
	if err := cmp.Or(distinct(o.results, o.traces), o.html.probe(append(inputs, o.results, o.traces)...)); err != nil || o.results == "" {
		return err
	}
	if start == (results.Run{}) {
		return nil // a merge is judged once it is made
	}
	return start.Probe(o.results)
}

func (o *output) save(r results.Run) error {
	if r.Check != nil {
		request.Annotate(r.Check)
	}
	if o.results == "" {
		return nil
	}
	return r.Save(o.results)
}

// checkpoint never ends a run, as a later save may succeed.
func (o *output) checkpoint(c console, r results.Run) error {
	if files.IsDevice(o.results) {
		return nil // a pipe would get one result after another
	}
	if err := o.save(r); err != nil && !o.warned && !errors.Is(err, results.ErrBehind) {
		o.warned = true
		c.note(fmt.Sprintf("warning: %v. The run goes on, and will try again.", err))
	}
	return nil
}

// emit prints a result even if it cannot be saved.
func (o *output) emit(c console, r *properties.Result) (int, error) {
	err := c.excuse(o.save(results.Run{Check: r}), results.ErrBehind)
	doc := render.Check(r)
	err = cmp.Or(err, o.html.report(c, r.Complete, doc))
	code := exitCode(r.Verdict())
	if r.Complete && r.Sampling != nil && r.Sampling.Shard != "" && !r.RequireSafe {
		code = shardCode(code)
	}
	return code, cmp.Or(show(c, o.json, r, doc), err)
}

// shardCode is that of a finished shard. What waits for the merge is no failure of its own.
func shardCode(code int) int {
	if code == exitUnknown {
		return exitOK
	}
	return code
}

// emitSweep is emit for a sweep.
func (o *output) emitSweep(c console, r *sweep.Result) (int, error) {
	err := c.excuse(o.save(results.Run{Sweep: r}), results.ErrBehind)
	if err == nil && r.Shard == "" && r.Count(sweep.Impossible) == len(r.Rows) {
		err = fmt.Errorf("no cell is possible; in the first, %s", r.Rows[0].Note)
	}
	doc := render.Sweep(r)
	err = cmp.Or(err, o.html.report(c, r.Complete, doc))
	code := exitCode(r.Verdict())
	if r.Complete && r.Shard != "" && !r.Grid.Exhaustive && !r.Grid.RequireSafe && r.Count(sweep.Impossible) == 0 {
		code = shardCode(code)
	}
	if !o.csv {
		return code, cmp.Or(show(c, o.json, r, doc), err)
	}
	if !r.Complete {
		c.note(doc.Summary)
	}
	return code, cmp.Or(c.print(render.CSV(r)), err)
}
