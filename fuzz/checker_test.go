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
	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/witness"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// settings say what is under test.
type settings struct {
	verify  model.Checks
	rules   model.Rules
	faults  bool // instances may have faulty agents
	options optionUse
	out     string // the folder for traces
}

// optionUse says how often an instance has options.
type optionUse string

const (
	sometimes optionUse = ""
	never     optionUse = "none"
	always    optionUse = "network" // loss, a graph or both, with any of the others
)

func fromEnvironment() (s settings, err error) {
	if err := s.verify.UnmarshalText([]byte(cmp.Or(os.Getenv("FAIRGOSSIP_VERIFY"), "strict"))); err != nil {
		return s, fmt.Errorf("FAIRGOSSIP_VERIFY: %w", err)
	}
	faults := cmp.Or(os.Getenv("FAIRGOSSIP_FAULTS"), "true")
	if s.faults, err = strconv.ParseBool(faults); err != nil {
		return s, fmt.Errorf("FAIRGOSSIP_FAULTS is %q: use true or false", faults)
	}
	if s.options = optionUse(os.Getenv("FAIRGOSSIP_OPTIONS")); s.options != sometimes && s.options != never && s.options != always {
		return s, fmt.Errorf("FAIRGOSSIP_OPTIONS is %q: use none or network, or leave it unset", s.options)
	}
	// Tests run in the package's folder.
	s.out, err = filepath.Abs(cmp.Or(os.Getenv("FAIRGOSSIP_OUT"), "../counterexamples/found"))
	return s, err
}

// run plays an execution on the definition, and fails if the fast path would play it otherwise.
func run(ctx context.Context, c counterexamples.Case) (*model.Execution, properties.Facts, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, properties.Facts{}, err
	}
	x := model.NewDefinition(p)
	if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
		return nil, properties.Facts{}, err
	}
	if c.Config.HasFastPath() {
		fast := model.NewExecution(p)
		if err := fast.Run(ctx, c.Strategy, c.Choices); err != nil {
			return nil, properties.Facts{}, err
		}
		if difference := hunt.Differ(x, fast); difference != "" {
			return nil, properties.Facts{}, errors.New("the fast path and the definition differ in " + difference)
		}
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
	x, facts, err := run(ctx, c)
	if err != nil {
		return err
	}
	if len(facts.Violated()) == 0 {
		return contradiction(x, facts)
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

// contradiction checks the steps of the ceiling's argument that hold in every execution.
func contradiction(x *model.Execution, facts properties.Facts) error {
	if step := ceiling.Contradicts(x, facts); step != "" {
		return errors.New("the argument for the ceiling fails: " + step)
	}
	return nil
}

// save keeps c as a trace, and says how to replay it.
func (k *checker) save(ctx context.Context, c counterexamples.Case, v violation) string {
	// One file for each kind, so that reruns do not pile up.
	path := filepath.Join(k.out, witness.FileName(string(v.property), "fuzz", model.Config{Verify: k.verify}, v.flaws.String()))
	t, err := counterexamples.Shrink(ctx, c, v.property)
	if err == nil {
		err = t.Save(ctx, path, k.rules)
	}
	if err != nil {
		return fmt.Sprintf("no trace was saved: %v", err)
	}
	return fmt.Sprintf("shrunk to n = %d, q = %d and saved; to see it, run: check replay %s", t.Config.N, t.Config.Q, words.Shell(path))
}
