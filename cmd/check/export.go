package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fairgossip/fairgossip/internal/export/itf"
	"github.com/fairgossip/fairgossip/internal/export/prism"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/request"
)

var exportCommand = command{
	name: "export", operands: "[FILE]",
	summary: "write an election as a model for PRISM, or a trace for the Quint and Apalache tools",
	examples: []string{
		"check export -format prism -n 3 -o p.prism   # the model, and its properties in p.props",
		"check export -format itf -o drop-all.itf.json drop-all # a built-in trace, or a file",
	},
	define: func(f *flagSet) action {
		e := export{flags: f}
		value(f, &e.format, "format", "the `FORMAT`: prism for an election among honest agents, or itf for the trace in FILE", nonEmpty)
		value(f, &e.to, "o", "write to `PATH` in place of standard output", nonEmpty)
		f.sizeFlags(&e.Request)
		f.optionFlags(&e.Request)
		return e.run
	},
}

type export struct {
	request.Request
	flags      *flagSet
	format, to string
}

func (e *export) run(ctx context.Context, c console, operands []string) (int, error) {
	switch strings.ToLower(e.format) {
	case "prism":
		return exitOK, e.prism(c, operands)
	case "itf":
		return exitOK, e.itf(ctx, c, operands)
	case "":
		return 0, errors.New("no format is named: use -format prism or -format itf")
	}
	return 0, fmt.Errorf("unknown format %q: use -format prism or -format itf", e.format)
}

func (e *export) itf(ctx context.Context, c console, operands []string) error {
	for _, name := range e.flags.order {
		if e.flags.given(name) && name != "format" && name != "o" {
			return fmt.Errorf("-%s is for -format prism, as a trace holds its own instance: leave it out", name)
		}
	}
	switch {
	case len(operands) == 0:
		return errors.New("no trace is named: use check export -format itf FILE")
	case e.to != "" && files.Same(e.to, operands[0]):
		return fmt.Errorf("%s is the trace itself: give -o another file, such as trace.itf.json", e.to)
	}
	s, err := replay(ctx, operands[0], nil, itf.Fits)
	if err != nil {
		return err
	}
	data, err := itf.Encode(s, filepath.Base(operands[0]))
	switch {
	case err != nil:
		return err
	case e.to == "":
		return c.print(string(data))
	}
	return files.ITF.Write(e.to, data)
}

func (e *export) prism(c console, operands []string) error {
	if len(operands) > 0 {
		return fmt.Errorf("unexpected argument %q: PRISM gets an instance, such as -n 3; use -o to name its file", operands[0])
	}
	if _, err := load(&e.Request); err != nil {
		return err
	}
	cfg, err := e.Config()
	if err != nil {
		return err
	}
	cfg.Coalition = 0
	model, err := prism.Model(cfg)
	if err != nil {
		return err
	}
	if e.to == "" {
		return c.print(model)
	}
	props := strings.TrimSuffix(e.to, filepath.Ext(e.to)) + ".props"
	if strings.EqualFold(props, e.to) || files.Same(props, e.to) {
		return errors.New("the properties go to NAME.props: use -o NAME.prism for the model")
	}
	// Both or neither, as properties that do not fit their model would mislead.
	if err := cmp.Or(files.Prism.Probe(e.to), files.Props.Probe(props)); err != nil {
		return err
	}
	return cmp.Or(files.Prism.Write(e.to, []byte(model)), files.Props.Write(props, []byte(prism.Properties(cfg))))
}
