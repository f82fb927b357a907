package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fairgossip/fairgossip/internal/conform"
	"github.com/fairgossip/fairgossip/internal/export/itf"
	"github.com/fairgossip/fairgossip/internal/export/prism"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/story"
)

var exportCommand = command{
	name:     "export",
	operands: "[FILE]",
	summary:  "write an election as a model for PRISM, a trace for the Quint and Apalache tools, or test vectors",
	examples: []string{
		"check export -format prism -n 3 -o p.prism   # the model, and its properties in p.props",
		"check export -format itf -o drop-all.itf.json drop-all # a built-in trace, or a file",
		"check export -format vectors -sealed -o vectors.ndjson # the suite of check conform",
	},
	define: func(f *flagSet) action {
		e := &exporter{flags: f}
		value(f, &e.format, "format", parse.NonEmpty,
			"the `FORMAT`: prism for an election among honest agents, itf for the trace in FILE, "+
				"or vectors for the requests and right replies of check conform")
		value(f, &e.path, "o", parse.NonEmpty, "write to `PATH` in place of standard output")
		f.sizeFlags(&e.Request)
		f.optionFlags(&e.Request)
		f.heading("The suite, for -format vectors")
		e.defineSuite(f)
		return e.run
	},
}

type exporter struct {
	request.Request
	suiteFlags
	flags        *flagSet
	format, path string
}

func (e *exporter) run(ctx context.Context, c console, operands []string) (int, error) {
	switch strings.ToLower(e.format) {
	case "prism":
		return exitOK, e.prism(c, operands)
	case "itf":
		return exitOK, e.itf(ctx, c, operands)
	case "vectors":
		return exitOK, e.vectors(ctx, c, operands)
	case "":
		return 0, errors.New("no format is named: use -format prism, itf or vectors")
	}
	return 0, fmt.Errorf("unknown format %q: use -format prism, itf or vectors", e.format)
}

func (e *exporter) vectors(ctx context.Context, c console, operands []string) error {
	if len(operands) > 0 {
		return fmt.Errorf("unexpected argument %q: use -o to name the file of the vectors", operands[0])
	}
	for _, name := range []string{"gamma", "q", "m", "faulty", "alpha", "colors", "one-color"} {
		if e.flags.given(name) {
			return fmt.Errorf("-%s is for -format prism, as the suite has elections of many kinds: leave it out", name)
		}
	}
	s, err := e.suite(e.N, e.Options)
	if err != nil {
		return err
	}
	data, err := conform.Vectors(ctx, s)
	if err != nil {
		return err
	}
	if e.path == "" {
		return c.print(string(data))
	}
	return conform.VectorsFile.Write(e.path, data)
}

func (e *exporter) itf(ctx context.Context, c console, operands []string) error {
	for _, name := range e.flags.order {
		if e.flags.given(name) && name != "format" && name != "o" {
			return fmt.Errorf("-%s is for -format prism or vectors, as a trace holds its instance: leave it out", name)
		}
	}
	if len(operands) == 0 {
		return errors.New("no trace is named: use check export -format itf FILE")
	}
	if e.path != "" && files.Same(e.path, operands[0]) {
		return fmt.Errorf("%s is the trace itself: give -o another file, such as trace.itf.json", e.path)
	}
	data, err := encodeITF(ctx, operands[0])
	if err != nil {
		return err
	}
	if e.path == "" {
		return c.print(string(data))
	}
	return files.ITF.Write(e.path, data)
}

func encodeITF(ctx context.Context, path string) ([]byte, error) {
	trace, err := openTrace(path)
	if err != nil {
		return nil, err
	}
	if err := itf.Fits(trace.Config); err != nil {
		return nil, err
	}
	s, err := story.Replay(ctx, trace)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return itf.Encode(s, filepath.Base(path))
}

func (e *exporter) prism(c console, operands []string) error {
	if len(operands) > 0 {
		return fmt.Errorf("unexpected argument %q: PRISM gets an instance, such as -n 3; use -o to name its file",
			operands[0])
	}
	for _, name := range []string{"verify", "trials", "seed"} {
		if e.flags.given(name) {
			return fmt.Errorf("-%s is for -format vectors: leave it out", name)
		}
	}
	if _, err := loadGraph(&e.Request); err != nil {
		return err
	}
	cfg, err := e.Config()
	if err != nil {
		return err
	}
	cfg.Coalition = 0
	source, err := prism.Model(cfg)
	if err != nil {
		return err
	}
	if e.path == "" {
		return c.print(source)
	}
	if files.IsStream(e.path) && filepath.Ext(e.path) == "" {
		return files.Write(e.path, []byte(source)) // such as /dev/stdout, beside which no file belongs
	}
	return writePrism(e.path, source, prism.Properties(cfg))
}

// writePrism writes both files or neither, as properties that do not fit their model would mislead.
func writePrism(path, source, props string) error {
	propsPath := strings.TrimSuffix(path, filepath.Ext(path)) + ".props"
	if strings.EqualFold(propsPath, path) || files.Same(propsPath, path) {
		return errors.New("the properties go to NAME.props: use -o NAME.prism for the model")
	}
	if err := files.Prism.Probe(path); err != nil {
		return err
	}
	if err := files.Props.Probe(propsPath); err != nil {
		return err
	}
	if err := files.Prism.Write(path, []byte(source)); err != nil {
		return err
	}
	return files.Props.Write(propsPath, []byte(props))
}
