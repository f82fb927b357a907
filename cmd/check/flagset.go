package main

import (
	"cmp"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/parse"
)

// flagSet lets flags stand before or after operands, and lists them in the order of declaration.
type flagSet struct {
	*flag.FlagSet
	cmd      command
	order    []string
	headings map[int]string // in -h, by the place in order of the flag that follows

	// These two apply to the command as a whole.
	timeout time.Duration
	verbose bool
}

func newFlagSet(cmd command) *flagSet {
	return &flagSet{FlagSet: flag.NewFlagSet(cmd.name, flag.ContinueOnError), cmd: cmd, headings: map[int]string{}}
}

func (f *flagSet) title() string { return strings.TrimSpace("check " + f.cmd.name) }

// heading stands in -h above the flags that are declared next.
func (f *flagSet) heading(text string) { f.headings[len(f.order)] = text }

// declare adds a flag whose value is handed to set. The usage names that value in backquotes.
func (f *flagSet) declare(name, usage string, set func(string) error) {
	f.order = append(f.order, name)
	f.Func(name, usage, set)
}

// declareSwitch adds a flag that takes no value. Given alone, it hands set "true".
func (f *flagSet) declareSwitch(name, usage string, set func(string) error) {
	f.order = append(f.order, name)
	f.BoolFunc(name, usage, set)
}

// into returns what stores a flag's value in a variable.
func into[T any](variable *T, read func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := read(text)
		*variable = value
		return err
	}
}

// value declares a flag that keeps its variable as it is, unless it is given.
func value[T any](f *flagSet, variable *T, name string, read func(string) (T, error), usage string) {
	f.declare(name, usage, into(variable, read))
}

// optional declares a flag whose variable stays nil, unless it is given.
func optional[T any](f *flagSet, variable **T, name string, read func(string) (T, error), usage string) {
	f.declare(name, usage, func(text string) error {
		*variable = new(T)
		return into(*variable, read)(text)
	})
}

func (f *flagSet) toggle(variable *bool, name, usage string) {
	f.declareSwitch(name, usage, into(variable, strconv.ParseBool))
}

// parse reads Go-style flags, and returns the operands.
func (f *flagSet) parse(args []string) ([]string, error) {
	var operands []string
	for len(args) > 0 {
		switch {
		case args[0] == "--":
			operands = append(operands, args[1:]...)
			args = nil
		case isFlag(args[0]):
			used, err := f.parseFlag(args)
			if err != nil {
				return nil, err
			}
			args = args[used:]
		default:
			operands = append(operands, args[0])
			args = args[1:]
		}
	}
	return operands, f.validateOperands(operands)
}

// parseFlag reads the flag that args start with, and returns how many of them it
// used. It forgives the spelling of a name as [parse.Spell] does.
func (f *flagSet) parseFlag(args []string) (int, error) {
	typed, attached, hasAttached := strings.Cut(strings.TrimLeft(args[0], dashes), "=")
	name := parse.Spell(typed, f.order)
	declared := f.Lookup(name)
	switch {
	case name == "h" || name == "help" || name == "?":
		return 0, flag.ErrHelp
	case declared == nil:
		return 0, f.unknownFlag(name)
	case hasAttached:
		return 1, f.set(declared, attached)
	case isSwitch(declared):
		return 1, f.set(declared, "true")
	case len(args) == 1 || f.isDeclared(args[1]):
		placeholder, _ := flag.UnquoteUsage(declared)
		return 0, fmt.Errorf("-%s has no value: write -%[1]s %s, and see %s -h", name, placeholder, f.title())
	}
	return 2, f.set(declared, args[1])
}

func (f *flagSet) isDeclared(arg string) bool {
	return isFlag(arg) && slices.Contains(f.order, strings.TrimLeft(arg, dashes))
}

func (f *flagSet) set(declared *flag.Flag, text string) error {
	err := f.Set(declared.Name, text)
	switch {
	case err == nil:
		return nil
	case isSwitch(declared):
		return fmt.Errorf("-%s takes no value: give it alone, or leave it out", declared.Name)
	}
	return fmt.Errorf("invalid value %q for -%s: %w", text, declared.Name, err)
}

// A word processor turns hyphens into the other three.
const dashes = "-–—−"

func isFlag(arg string) bool {
	name := strings.TrimLeft(arg, dashes)
	return name != arg && name != ""
}

func isSwitch(fl *flag.Flag) bool {
	_, ok := fl.Value.(interface{ IsBoolFlag() bool })
	return ok
}

// synonyms are what people call a flag before they know its name.
var synonyms = map[string]string{
	"agents":  "n",
	"nodes":   "n",
	"rounds":  "q",
	"threads": "workers",
	"samples": "trials",
	"exact":   "exhaustive",
	"verbose": "v",
}

func (f *flagSet) unknownFlag(name string) error {
	if others := commandsWith(name); len(others) > 0 {
		return fmt.Errorf("-%s is not a flag of %s, but of %s: see %[2]s -h",
			name, f.title(), strings.Join(others, ", "))
	}
	if nearest := parse.Nearest(cmp.Or(synonyms[name], name), f.order); nearest != "" {
		return fmt.Errorf("unknown flag -%s: did you mean -%s? Or see %s -h", name, nearest, f.title())
	}
	return fmt.Errorf("unknown flag -%s: see %s -h", name, f.title())
}

// commandsWith lists those that have a flag.
func commandsWith(name string) []string {
	var titles []string
	for _, cmd := range append([]command{checkCommand}, subcommands...) {
		flags := newFlagSet(cmd)
		cmd.define(flags)
		if flags.Lookup(name) != nil {
			titles = append(titles, flags.title())
		}
	}
	return titles
}

func (f *flagSet) validateOperands(operands []string) error {
	takesNone := f.cmd.operands == ""
	takesMany := strings.HasSuffix(f.cmd.operands, "...")
	needsOne := strings.HasPrefix(f.cmd.operands, "FILE")
	switch {
	case takesNone && len(operands) > 0:
		return fmt.Errorf("unexpected argument %q: give flags only, and any subcommand first; see %s -h",
			operands[0], f.title())
	case !takesMany && len(operands) > 1:
		return fmt.Errorf("unexpected argument %q: name one file", operands[1])
	case needsOne && len(operands) == 0:
		return fmt.Errorf("no file is named: use %s %s", f.title(), f.cmd.operands)
	}
	return nil
}

// given reports whether a flag was on the command line.
func (f *flagSet) given(name string) bool {
	found := false
	f.Visit(func(fl *flag.Flag) { found = found || fl.Name == name })
	return found
}
