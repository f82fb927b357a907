package main

import (
	"cmp"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/properties"
)

// output is the flags that say where a result goes.
type output struct {
	json    bool
	results string
	traces  string
}

func (o *output) define(f *flagSet) {
	o.traces = "counterexamples/found"
	f.jsonFlag(&o.json)
	value(f, &o.traces, "out", "save traces in `DIR` (default counterexamples/found)", nonEmpty)
	value(f, &o.results, "results", "also keep the JSON result in `FILE`, with its progress, for -resume and merge", nonEmpty)
}

// probe fails before a long run would end in vain. The results file may be one of the inputs.
func (o *output) probe(inputs ...string) error {
	if o.results == "" {
		return nil
	}
	return cmp.Or(files.Probe(o.results), results.MayReplace(o.results, inputs))
}

func (o *output) save(r *properties.Result) error {
	request.Annotate(r)
	if o.results == "" {
		return nil
	}
	return results.Save(o.results, r)
}

// emit prints a result even if it cannot be saved.
func (o *output) emit(c console, r *properties.Result) (int, error) {
	err := o.save(r)
	if o.json {
		return exitCode(r.Verdict()), cmp.Or(printJSON(c, r), err)
	}
	return exitCode(r.Verdict()), cmp.Or(c.print(c.style.Result(r)), err)
}
