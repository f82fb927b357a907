package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

// printer is the flags that say in which forms an answer is given.
type printer struct {
	json bool
	html htmlFile
}

func (p *printer) formFlags(f *flagSet) {
	f.heading("Output")
	f.toggle(&p.json, "json", "print JSON in place of text")
	p.html.define(f)
}

// show writes the page of a result, and prints the result even if that fails.
func show[Result any](c console, p printer, result Result, finished bool, doc *document.Document) error {
	pageErr := p.html.report(c, finished, doc)
	var printErr error
	if p.json {
		printErr = printJSON(c, result)
	} else {
		printErr = c.printDocument(doc)
	}
	return cmp.Or(printErr, pageErr)
}

// output is the flags that say where the result of a check or a sweep goes.
type output struct {
	printer
	csv     bool
	results string
	traces  string

	warned bool // of a checkpoint that could not be saved
}

func (o *output) outputFlags(f *flagSet) {
	o.formFlags(f)
	f.verboseFlag()
	f.tracesFlag(&o.traces)
	value(f, &o.results, "results", parse.NonEmpty,
		"also keep the result in `FILE`, as JSON, while it grows. The same command goes on from there")
}

func (o *output) csvFlag(f *flagSet) {
	f.toggle(&o.csv, "csv", "print a sweep's rows as CSV in place of text")
}

// validate fails if the outputs clash with each other or with an input, or if the page cannot be written.
func (o *output) validate(inputs ...string) error {
	if o.csv && o.json {
		return errors.New(
			"-csv and -json both set what is printed: give one of them, and keep the JSON with -results FILE")
	}
	if err := distinct(o.results, o.traces); err != nil {
		return err
	}
	return o.html.probe(append(inputs, o.results, o.traces)...)
}

// probe fails before a long run would end in vain.
func (o *output) probe(run results.Identity, inputs ...string) error {
	if err := o.validate(inputs...); err != nil {
		return err
	}
	if o.results == "" {
		return nil
	}
	return run.Probe(o.results)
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
	if files.IsStream(o.results) {
		return nil // it would get one result after another
	}
	if err := o.save(r); err != nil && !o.warned && !errors.Is(err, results.ErrBehind) {
		o.warned = true
		c.note(fmt.Sprintf("warning: %v. The run goes on, and will try again.", err))
	}
	return nil
}

// emitCheck prints a result even if it cannot be saved. traceErr is the failure to
// save a trace, if there was one, which an engine returns beside its result.
func (o *output) emitCheck(c console, r *properties.Result, traceErr error) (int, error) {
	saveErr := c.tolerate(o.save(results.Run{Check: r}), results.ErrBehind)
	showErr := show(c, o.printer, r, r.Complete, render.Check(r))

	code := exitCode(r.Verdict())
	isShard := r.Sampling != nil && r.Sampling.Shard != ""
	if isShard && r.Complete && !r.RequireSafe {
		code = shardCode(code)
	}
	return code, cmp.Or(saveErr, showErr, traceErr)
}

// emitSweep is emitCheck for a sweep.
func (o *output) emitSweep(c console, r *sweep.Result, traceErr error) (int, error) {
	saveErr := c.tolerate(o.save(results.Run{Sweep: r}), results.ErrBehind)
	showErr := o.showSweep(c, r)

	impossible := r.Count(sweep.Impossible)
	var gridErr error
	if r.Shard == "" && impossible == len(r.Rows) {
		gridErr = fmt.Errorf("no cell is possible; in the first, %s", r.Rows[0].Note)
	}
	code := exitCode(r.Verdict())
	isSampledShard := r.Shard != "" && !r.Grid.Exhaustive
	if isSampledShard && r.Complete && !r.Grid.RequireSafe && impossible == 0 {
		code = shardCode(code)
	}
	return code, cmp.Or(saveErr, gridErr, showErr, traceErr)
}

func (o *output) showSweep(c console, r *sweep.Result) error {
	doc := render.Sweep(r)
	if !o.csv {
		return show(c, o.printer, r, r.Complete, doc)
	}
	pageErr := o.html.report(c, r.Complete, doc)
	if !r.Complete {
		c.note(doc.Summary)
	}
	printErr := c.print(render.CSV(r))
	return cmp.Or(printErr, pageErr)
}

// shardCode is that of a finished shard. What waits for the merge is no failure of its own.
func shardCode(code int) int {
	if code == exitUnknown {
		return exitOK
	}
	return code
}
