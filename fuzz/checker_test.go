package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// settings say what is under test.
type settings struct {
	verify model.Checks
	rules  model.Rules
	faults bool   // instances may have faulty agents
	out    string // the folder for traces
}

func fromEnvironment() (s settings, err error) {
	if err := s.verify.UnmarshalText([]byte(cmp.Or(os.Getenv("FAIRGOSSIP_VERIFY"), "strict"))); err != nil {
		return s, fmt.Errorf("FAIRGOSSIP_VERIFY: %w", err)
	}
	faults := cmp.Or(os.Getenv("FAIRGOSSIP_FAULTS"), "true")
	if s.faults, err = strconv.ParseBool(faults); err != nil {
		return s, fmt.Errorf("FAIRGOSSIP_FAULTS is %q: use true or false", faults)
	}
	// Tests run in the package's folder.
	s.out, err = filepath.Abs(cmp.Or(os.Getenv("FAIRGOSSIP_OUT"), "../counterexamples/found"))
	return s, err
}

// run plays an execution to its end.
func run(ctx context.Context, c counterexamples.Case) (*model.Execution, properties.Facts, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, properties.Facts{}, err
	}
	x := model.NewExecution(p)
	if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
		return nil, properties.Facts{}, err
	}
	return x, new(properties.Judge).Facts(x), nil
}

// violation is a kind of failure.
type violation struct {
	property properties.Name
	flaws    properties.Flaws
}

// checker turns violations into traces. It shrinks only the first of each kind,
// because rapid fails many times over as it minimises an input.
type checker struct {
	settings
	reported map[violation]error
}

func newChecker(s settings) *checker { return &checker{s, map[violation]error{}} }

// check returns an error if d violates a property, or cannot be run. It saves
// a trace, unless there is no folder for one.
func (k *checker) check(ctx context.Context, d draft) error {
	c := d.execution(k.settings)
	_, facts, err := run(ctx, c)
	if err != nil || len(facts.Violated()) == 0 {
		return err
	}
	v := violation{property: facts.Violated()[0]}
	text := fmt.Sprintf("%s is violated with the checks %v", v.property, k.verify)
	if v.property == properties.Forgery {
		v.flaws = facts.Accepted
		text += fmt.Sprintf(": a certificate is accepted although %v", v.flaws)
	}
	if k.reported[v] == nil {
		if k.out != "" {
			text += "\n" + k.save(ctx, c, v)
		}
		k.reported[v] = errors.New(text)
	}
	return k.reported[v]
}

// save keeps c as a trace, and says how to replay it.
func (k *checker) save(ctx context.Context, c counterexamples.Case, v violation) string {
	// One file for each kind, so that reruns do not pile up.
	path := filepath.Join(k.out, verdict.FileName(string(v.property), "fuzz", model.Config{Verify: k.verify}, v.flaws.String()))
	t, err := counterexamples.Shrink(ctx, c, v.property)
	if err == nil {
		err = t.Save(ctx, path, k.rules)
	}
	if err != nil {
		return fmt.Sprintf("no trace was saved: %v", err)
	}
	return fmt.Sprintf("shrunk to n = %d, q = %d and saved; to see it, run: check replay %s", t.Config.N, t.Config.Q, words.Shell(path))
}
