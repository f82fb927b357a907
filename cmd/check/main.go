// Command check is a model checker and property tester for Protocol P of
// "Rational Fair Consensus in the GOSSIP Model". Run it bare for help.
//
// This package is only flags and wiring. Each subcommand has a file of its name,
// and the main job is in check.go.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/properties"
)

// Exit codes.
const (
	exitOK       = 0
	exitViolated = 1
	exitUsage    = 2
	exitUnknown  = 3
)

func exitCode(v properties.Verdict) int {
	switch v {
	case properties.Violated:
		return exitViolated
	case properties.Unknown:
		return exitUnknown
	}
	return exitOK
}

func main() {
	ctx := interruptible()
	code := terminal().run(ctx, os.Args[1:])
	os.Exit(code)
}

// command is the main job or a subcommand.
type command struct {
	name     string
	operands string // for its usage line
	summary  string
	details  string // for its own -h
	examples []string

	// define declares the flags, and returns what to do once they are parsed.
	define func(*flagSet) action
}

// action returns an exit code. With an error that is exitUsage, or exitUnknown if it was interrupted.
type action func(ctx context.Context, c console, operands []string) (int, error)

var subcommands = []command{
	replayCommand, searchCommand, planCommand, sweepCommand, mergeCommand, claimsCommand, exportCommand,
	conformCommand, versionCommand,
}

func (c console) run(ctx context.Context, args []string) int {
	c.noteLines = new(0)
	code, err := c.dispatch(ctx, args)
	switch {
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		c.note("interrupted, so the answer is unknown")
		return exitUnknown
	case err != nil:
		c.fail(err)
		return exitUsage
	}
	return code
}

func (c console) dispatch(ctx context.Context, args []string) (_ int, err error) {
	defer panics.Recover(&err)
	if len(args) == 0 {
		return exitOK, c.print(overview())
	}
	if args[0] == "help" || args[0] == "/?" {
		args = append(slices.Clone(args[1:]), "-h")
	}
	cmd, args, err := findCommand(args)
	if err != nil {
		return 0, err
	}
	flags := newFlagSet(cmd)
	act := cmd.define(flags)
	operands, err := flags.parse(args)
	if errors.Is(err, flag.ErrHelp) {
		return exitOK, c.print(flags.help())
	}
	if err != nil {
		return 0, err
	}
	if flags.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, flags.timeout)
		defer cancel()
	}
	c.style.Brief = flags.Lookup("v") != nil && !flags.verbose
	return act(ctx, c, operands)
}

// findCommand returns the command that the arguments start with, and the rest of them.
func findCommand(args []string) (command, []string, error) {
	first := args[0]
	if first == "-version" || first == "--version" {
		return versionCommand, args[1:], nil
	}
	if isFlag(first) {
		return checkCommand, args, nil
	}
	var names []string
	for _, cmd := range subcommands {
		if strings.EqualFold(cmd.name, first) {
			return cmd, args[1:], nil
		}
		names = append(names, cmd.name)
	}
	guess := ""
	if nearest := parse.Nearest(first, names); nearest != "" {
		guess = " (did you mean " + nearest + "?)"
	}
	return command{}, nil, fmt.Errorf("unknown subcommand %q%s: use one of %s, or flags such as -n 6",
		first, guess, strings.Join(names, ", "))
}
