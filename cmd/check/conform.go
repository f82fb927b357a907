package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/fairgossip/fairgossip/internal/conform"
	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/suite"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/model"
)

var conformCommand = command{
	name:     "conform",
	operands: "-- COMMAND...",
	summary:  "test your own implementation of an agent against the model",
	details: "COMMAND is run as given, with no shell. It reads requests and writes replies, " +
		"one JSON object to a line: see docs/conform.md. The exit code is 1 if it differs from the model.",
	examples: []string{
		"check conform -sealed -tie-break -alarm -- go run ./examples/node",
	},
	define: func(f *flagSet) action { return newConformer(f).run },
}

// suiteFlags say which elections a node is given, apart from the options. check export has them too.
type suiteFlags struct {
	verify *model.Checks
	trials int
	seed   uint64
}

func (s *suiteFlags) defineSuite(f *flagSet) {
	f.verifyFlag(&s.verify, "strict")
	value(f, &s.trials, "trials", parse.Positive,
		fmt.Sprintf("add `K` random elections to those that are aimed at corners (default %d)", suite.DefaultTrials))
	f.seedFlag(&s.seed)
}

func (s *suiteFlags) suite(n *int, values options.Values) (suite.Suite, error) {
	cfg := model.Config{Verify: model.Strict}
	values.Set(&cfg)
	if s.verify != nil {
		cfg.Verify = *s.verify
	}
	if n != nil {
		if *n == 0 {
			return suite.Suite{}, errors.New("n = 0 is out of range: use 2 agents or more, or leave -n out")
		}
		cfg.N = *n
	}
	return suite.Suite{Protocol: cfg, Trials: s.trials, Seed: s.seed}, nil
}

type conformer struct {
	printer
	suiteFlags
	flags *flagSet

	n        *int
	options  options.Values
	node     conform.Node
	workers  int
	casePath string
	out      string
}

func newConformer(f *flagSet) *conformer {
	k := &conformer{flags: f, options: options.Values{}}
	f.heading("The protocol that the node implements, and the suite")
	for _, option := range election.Options {
		f.optionFlag(k.options, option)
	}
	k.defineSuite(f)
	optional(f, &k.n, "n", parse.Whole, "every election has `N` agents, up to 1,000 (default: from 2 to 40)")
	value(f, &k.casePath, "case", parse.NonEmpty, "run only the case that is saved in `FILE`, in place of the suite")

	f.heading("Running the node")
	value(f, &k.node.Wait, "wait", parse.Duration,
		fmt.Sprintf("wait `TIME` for each reply, and four times that for the first (default %v)", conform.DefaultWait))
	value(f, &k.workers, "workers", parse.Positive,
		"run `W` processes at a time; the result is the same for any number (default: one for each core)")
	f.timeoutFlag()

	k.formFlags(f)
	f.verboseFlag()
	k.out = defaultTraceDir
	value(f, &k.out, "out", parse.NonEmpty, "save a case that the node fails in `DIR` (default "+k.out+")")
	return k
}

func (k *conformer) run(ctx context.Context, c console, operands []string) (int, error) {
	if len(operands) == 0 {
		return 0, errors.New("no node is named: put its command after --, as in check conform -- python3 node.py")
	}
	k.node.Command = operands
	if err := k.html.probe(k.casePath, k.out); err != nil {
		return 0, err
	}
	// A node hears neither Ctrl-\ nor that the terminal has closed, so we must live to end it.
	endings := []os.Signal{syscall.SIGQUIT}
	if !signal.Ignored(syscall.SIGHUP) {
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(ctx, endings...)
	defer stop()

	test := k.runSuite
	if k.casePath != "" {
		test = k.runCase
	}
	result, err := test(ctx, c)
	if err != nil {
		return 0, err
	}
	var saveErr error
	if result.Violation != nil && k.casePath == "" {
		saveErr = result.Save(k.out, k.node)
	}
	showErr := show(c, k.printer, result, result.Complete, render.Conform(result))
	return exitCode(result.Verdict), cmp.Or(saveErr, showErr)
}

func (k *conformer) runSuite(ctx context.Context, c console) (*conform.Result, error) {
	s, err := k.suite(k.n, k.options)
	if err != nil {
		return nil, err
	}
	bar := c.progress()
	defer bar.clear()
	return conform.Run(ctx, conform.Job{Node: k.node, Suite: s, Workers: k.workers, Progress: bar.update})
}

func (k *conformer) runCase(ctx context.Context, _ console) (*conform.Result, error) {
	saved, err := conform.Load(ctx, k.casePath)
	if err != nil {
		return nil, err
	}
	for _, name := range k.overruledBy(saved.Election) {
		if k.flags.given(name) {
			return nil, fmt.Errorf("-%s does not fit the case, which holds its own election: leave it out", name)
		}
	}
	return saved.Run(ctx, k.node)
}

// overruledBy lists the flags that would have no effect beside a saved election, if they were given.
func (k *conformer) overruledBy(e *election.Election) []string {
	names := []string{"trials", "seed"}
	if e == nil {
		return names
	}
	if k.n != nil && *k.n != e.Config.N {
		names = append(names, "n")
	}
	if k.verify != nil && *k.verify != e.Config.Verify {
		names = append(names, "verify")
	}
	for _, option := range election.Options {
		if given := k.options[option]; given != nil && given.IsOn() != option.In(e.Config).IsOn() {
			names = append(names, option.Flag())
		}
	}
	return names
}
