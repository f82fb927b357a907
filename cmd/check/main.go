// Command check is a model checker and property tester for Protocol P of
// "Rational Fair Consensus in the GOSSIP Model". Run it bare for help.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/term"

	"github.com/fairgossip/fairgossip/internal/base/files"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/telling/document"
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
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	fancy := func(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }
	if width, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil {
		words.Width = max(width, 60)
	}
	c := console{
		stdout: os.Stdout, stderr: os.Stderr,
		style: document.Style{Color: fancy(os.Stdout) && os.Getenv("NO_COLOR") == ""},
		live:  fancy(os.Stderr),
	}
	os.Exit(c.run(ctx, os.Args[1:]))
}

// console is where a command writes.
type console struct {
	stdout, stderr io.Writer
	style          document.Style
	live           bool // stderr can redraw a line
}

// command is the main job or a subcommand.
type command struct {
	name     string
	operands string // for its usage line
	summary  string
	examples []string
	// define declares the flags, and returns what to do once they are parsed.
	define func(*flagSet) action
}

// action returns an exit code. With an error that is exitUsage, or exitUnknown if it was interrupted.
type action func(ctx context.Context, c console, operands []string) (int, error)

var subcommands = []command{replayCommand, planCommand, sweepCommand, mergeCommand, claimsCommand, exportCommand, versionCommand}

func (c console) run(ctx context.Context, args []string) int {
	code, err := c.dispatch(ctx, args)
	switch {
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		fmt.Fprintln(c.stderr, "check: interrupted, so the answer is unknown")
		return exitUnknown
	case err != nil:
		fmt.Fprintln(c.stderr, "check:", words.Safe(err.Error()))
		return exitUsage
	}
	return code
}

func (c console) dispatch(ctx context.Context, args []string) (int, error) {
	if len(args) == 0 {
		return exitOK, c.print(overview())
	}
	if args[0] == "help" {
		args = append(slices.Clone(args[1:]), "-h")
	}
	cmd, args, err := pick(args)
	if err != nil {
		return 0, err
	}
	flags := newFlagSet(cmd)
	act := cmd.define(flags)
	operands, err := flags.parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return exitOK, c.print(flags.help())
	case err != nil:
		return 0, err
	case flags.timeout != nil:
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, *flags.timeout)
		defer cancel()
	}
	return act(ctx, c, operands)
}

func pick(args []string) (command, []string, error) {
	if args[0] == "-version" || args[0] == "--version" {
		return versionCommand, args[1:], nil
	}
	if strings.HasPrefix(args[0], "-") {
		return checkCommand, args, nil
	}
	var names []string
	for _, cmd := range subcommands {
		if names = append(names, cmd.name); cmd.name == args[0] {
			return cmd, args[1:], nil
		}
	}
	return command{}, nil, fmt.Errorf("unknown subcommand %q: use one of %s, or flags such as -n 6", args[0], strings.Join(names, ", "))
}

func (c console) print(text string) error {
	if _, err := io.WriteString(c.stdout, text); err != nil {
		return fmt.Errorf("cannot write the output (%w): send it elsewhere", err)
	}
	return nil
}

func printJSON[T any](c console, v T) error {
	data, err := files.Encode(v)
	if err != nil {
		return err
	}
	return c.print(string(data))
}
