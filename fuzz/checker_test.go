package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/ceiling/ceilingtest"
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
	always    optionUse = "network"  // loss, a graph or both, with any of the others but crashes
	deployed  optionUse = "deployed" // the alarm, resending or crashes, with any of the others
)

func fromEnvironment() (settings, error) {
	var s settings
	err := s.verify.UnmarshalText([]byte(getenv("FAIRGOSSIP_VERIFY", "strict")))
	if err != nil {
		return settings{}, fmt.Errorf("FAIRGOSSIP_VERIFY: %w", err)
	}
	faults := getenv("FAIRGOSSIP_FAULTS", "true")
	s.faults, err = strconv.ParseBool(faults)
	if err != nil {
		return settings{}, fmt.Errorf("FAIRGOSSIP_FAULTS is %q: use true or false", faults)
	}
	s.options = optionUse(os.Getenv("FAIRGOSSIP_OPTIONS"))
	if !slices.Contains([]optionUse{sometimes, never, always, deployed}, s.options) {
		return settings{}, fmt.Errorf("FAIRGOSSIP_OPTIONS is %q: use none, network or deployed, or leave it unset", s.options)
	}
	// Tests run in the package's folder.
	s.out, err = filepath.Abs(getenv("FAIRGOSSIP_OUT", "../counterexamples/found"))
	return s, err
}

func getenv(name, otherwise string) string { return cmp.Or(os.Getenv(name), otherwise) }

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

func newChecker(s settings) *checker {
	return &checker{settings: s, reported: map[violation]error{}}
}

// check returns an error if an input violates a property, or cannot be run. It saves
// a trace, unless there is no folder for one.
func (ch *checker) check(ctx context.Context, in input) error {
	c := in.execution(ch.settings)
	x, facts, err := run(ctx, c)
	if err != nil {
		return err
	}
	if onlyImpersonatesTheCrashed(x) {
		facts.Accepted = 0
	}
	if len(facts.Violated()) == 0 {
		return checkCeilingSteps(x, facts)
	}
	v := violation{property: facts.Violated()[0]}
	text := fmt.Sprintf("%s is violated with the checks %v", v.property, ch.verify)
	if v.property == properties.Forgery {
		v.flaws = facts.Accepted
		text += fmt.Sprintf(": a certificate is accepted although %v", v.flaws)
	}
	if ch.reported[v] == nil {
		if ch.out != "" {
			text += "\n" + ch.save(ctx, c, v)
		}
		ch.reported[v] = errors.New(text)
	}
	return ch.reported[v]
}

// onlyImpersonatesTheCrashed is true of the one hole that is known and that no check can close: see the package's doc.
func onlyImpersonatesTheCrashed(x *model.Execution) bool {
	found := false
	for held := range x.Survivors() {
		flaws := properties.FlawsOf(x, held)
		isHole := flaws == properties.Impersonation && x.Decision(held.Owner).Crashed
		if flaws != 0 && !isHole {
			return false
		}
		found = found || isHole
	}
	return found
}

// checkCeilingSteps checks the steps of the ceiling's argument that hold in every execution.
func checkCeilingSteps(x *model.Execution, facts properties.Facts) error {
	hasCeiling := ceiling.Covers(x.Config()) == nil
	if !hasCeiling {
		return nil
	}
	step := ceilingtest.Contradicts(x, facts)
	if step != "" {
		return errors.New("the argument for the ceiling fails: " + step)
	}
	return nil
}

// save keeps c as a trace, and says how to replay it.
func (ch *checker) save(ctx context.Context, c counterexamples.Case, v violation) string {
	// One file for each kind, so that reruns do not pile up.
	name := witness.FileName(string(v.property), "fuzz", model.Config{Verify: ch.verify}, v.flaws.String())
	path := filepath.Join(ch.out, name)
	t, err := counterexamples.Shrink(ctx, c, v.property)
	if err == nil {
		err = t.Save(ctx, path, ch.rules)
	}
	if err != nil {
		return fmt.Sprintf("no trace was saved: %v", err)
	}
	return fmt.Sprintf("shrunk to n = %d, q = %d and saved; to see it, run: check replay %s",
		t.Config.N, t.Config.Q, words.Shell(path))
}
