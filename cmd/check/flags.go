package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// flagSet lets flags stand before or after operands, and lists them in the order of declaration.
type flagSet struct {
	*flag.FlagSet
	cmd     command
	order   []string
	timeout *time.Duration
}

func newFlagSet(cmd command) *flagSet {
	f := &flagSet{FlagSet: flag.NewFlagSet(cmd.name, flag.ContinueOnError), cmd: cmd}
	f.SetOutput(io.Discard)
	return f
}

func (f *flagSet) title() string { return strings.TrimSpace("check " + f.cmd.name) }

func (f *flagSet) parse(args []string) (operands []string, err error) {
	for len(args) > 0 {
		err := f.Parse(args)
		switch rest := f.Args(); {
		case errors.Is(err, flag.ErrHelp), err != nil && strings.HasPrefix(err.Error(), "invalid value"):
			return nil, err
		case err != nil:
			return nil, fmt.Errorf("%w: see %s -h", err, f.title())
		case len(rest) == 0, len(rest) < len(args) && args[len(args)-len(rest)-1] == "--":
			operands, args = append(operands, rest...), nil
		default:
			operands, args = append(operands, rest[0]), rest[1:]
		}
	}
	many := strings.HasSuffix(f.cmd.operands, "...")
	switch {
	case f.cmd.operands == "" && len(operands) > 0:
		return nil, fmt.Errorf("unexpected argument %q: give flags only, and any subcommand first; see %s -h", operands[0], f.title())
	case len(operands) > 1 && !many:
		return nil, fmt.Errorf("unexpected argument %q: name one file", operands[1])
	case len(operands) == 0 && strings.HasPrefix(f.cmd.operands, "FILE"):
		return nil, fmt.Errorf("no file is named: use %s %s", f.title(), f.cmd.operands)
	}
	return operands, nil
}

// given reports whether a flag was on the command line.
func (f *flagSet) given(name string) (found bool) {
	f.Visit(func(fl *flag.Flag) { found = found || fl.Name == name })
	return found
}

// value declares a flag that is read by parse. The usage names its value in backquotes.
func value[T any](f *flagSet, into *T, name, usage string, parse func(string) (T, error)) {
	f.order = append(f.order, name)
	f.Func(name, usage, func(text string) (err error) {
		*into, err = parse(text)
		return err
	})
}

// optional is value for a flag that stays nil unless it is given.
func optional[T any](f *flagSet, into **T, name, usage string, parse func(string) (T, error)) {
	value(f, into, name, usage, func(text string) (*T, error) {
		v, err := parse(text)
		return &v, err
	})
}

func (f *flagSet) toggle(into *bool, name, usage string) {
	f.order = append(f.order, name)
	f.BoolVar(into, name, false, usage)
}

func nonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("give it a value that is not empty")
	}
	return text, nil
}

func positive[T int | int64](text string) (T, error) {
	x, err := request.Whole[T](text)
	if err == nil && x < 1 {
		err = errors.New("use at least 1")
	}
	return x, err
}

// sizeFlags say how large the instance is.
func (f *flagSet) sizeFlags(r *request.Request) {
	optional(f, &r.N, "n", "`N` agents, 2 to 2,000,000", request.Whole[int])
	optional(f, &r.Gamma, "gamma", "a phase has ⌈`G` ln n⌉ rounds (default 4)", request.Float)
	optional(f, &r.Q, "q", "`Q` rounds a phase, in place of -gamma", request.Whole[int])
	optional(f, &r.M, "m", "votes are mod `M` (default n³)", request.Whole[model.Residue])
	optional(f, &r.Faulty, "faulty", "`F` agents never send or answer: the highest labels (default 0)", request.Whole[int])
	optional(f, &r.Alpha, "alpha", "⌊`A`·n⌋ faulty agents, in place of -faulty", request.Float)
	value(f, &r.Colors, "colors", "a `LIST` such as red=4,blue=2: the active agents' colours, in label order (default: leader election)", request.Colors)
}

// optionFlags change the protocol or its network.
func (f *flagSet) optionFlags(r *request.Request) {
	f.toggle(&r.Sealed, "sealed", "hide the values of the votes that agents declare")
	f.toggle(&r.TieBreak, "tie-break", "let the lower label win a tie")
	optional(f, &r.Loss, "loss", "lose each message with probability `P` (default 0)", request.Share)
	optional(f, &r.Graph, "graph", "the `NETWORK`", func(text string) (model.Graph, error) { return model.Graph{Name: text}, nil })
}

func (c console) network(*request.Request) error { return nil }

func (f *flagSet) verifyFlag(into **model.Checks, otherwise string) {
	optional(f, into, "verify", "the `CHECKS` of Verification: none, paper, strict, or a comma list of sum, votes, omissions, owner (default "+otherwise+")", request.Checks)
}

func (f *flagSet) coalitionFlag(r *request.Request) {
	optional(f, &r.Coalition, "coalition", "`T` agents may cheat: the lowest labels. 0 leaves only the cooperative protocol (default 1)", request.Whole[int])
}

func (f *flagSet) strategyFlag(r *request.Request) {
	optional(f, &r.Strategy, "strategy", "all, or a comma `LIST` of "+strings.Join(strategy.Names(), ", ")+" (default: the single forgers)", nonEmpty)
}

// stakeFlags say what counts as a violation.
func (f *flagSet) stakeFlags(r *request.Request) {
	optional(f, &r.Chi, "chi", "a member loses `X` when the protocol fails, and gains 1 when its colour wins (default 0)", request.Float)
	optional(f, &r.Epsilon, "epsilon", "tolerate a gain of `E` (default 1/n²)", request.Float)
	optional(f, &r.MaxRisk, "max-risk", "also exit 1 when a risk is shown to be above `P`", request.Float)
}

func (f *flagSet) seedFlag(into *uint64) {
	*into = 1
	value(f, into, "seed", "the `SEED` of the samples (default 1)", request.Whole[uint64])
}

func (f *flagSet) workersFlag(into *int) {
	value(f, into, "workers", "`W` threads; the result is the same for any (default: all cores)", positive[int])
}

func (f *flagSet) timeoutFlag() {
	optional(f, &f.timeout, "timeout", "stop after `TIME`, such as 30s or 5m; what is left is unknown", func(text string) (time.Duration, error) {
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return 0, errors.New("use a time above 0 with its unit, such as 30s or 5m")
		}
		return d, nil
	})
}

func (f *flagSet) jsonFlag(into *bool) { f.toggle(into, "json", "print JSON in place of text") }
