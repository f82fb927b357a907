package main

import (
	"cmp"
	"context"

	"github.com/fairgossip/fairgossip/internal/base/files"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/internal/studies/results"
	"github.com/fairgossip/fairgossip/internal/telling"
	"github.com/fairgossip/fairgossip/internal/telling/page"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// output is the flags that say where a result goes.
type output struct {
	json    bool
	html    htmlFile
	results string
	traces  string
}

func (o *output) define(f *flagSet) {
	o.traces = "counterexamples/found"
	f.jsonFlag(&o.json)
	o.html.define(f)
	value(f, &o.traces, "out", "save traces in `DIR` (default counterexamples/found)", nonEmpty)
	value(f, &o.results, "results", "also keep the JSON result in `FILE`, with its progress, for -resume and merge", nonEmpty)
}

// probe fails before a long run would end in vain. The results file may be one of the inputs.
func (o *output) probe(inputs ...string) error {
	if err := o.html.probe(append([]string{o.results}, inputs...)...); err != nil || o.results == "" {
		return err
	}
	return cmp.Or(files.Kind{}.Probe(o.results), results.MayReplace(o.results, inputs))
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
	// An interrupted check gets its page too, so this has a context of its own.
	err := cmp.Or(o.save(r), o.html.write(func() ([]byte, error) { return page.Of(context.Background(), telling.Check(r), model.Rules{}) }))
	if o.json {
		return exitCode(r.Verdict()), cmp.Or(printJSON(c, r), err)
	}
	return exitCode(r.Verdict()), cmp.Or(c.print(telling.Check(r).Text(c.style)), err)
}
