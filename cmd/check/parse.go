package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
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
	timeout  *time.Duration
	verbose  bool
}

func newFlagSet(cmd command) *flagSet {
	return &flagSet{FlagSet: flag.NewFlagSet(cmd.name, flag.ContinueOnError), cmd: cmd, headings: map[int]string{}}
}

func (f *flagSet) title() string { return strings.TrimSpace("check " + f.cmd.name) }

// parse reads Go-style flags, and forgives their spelling as [parse.Spell] does.
func (f *flagSet) parse(args []string) (operands []string, err error) {
	for i := 0; i < len(args); i++ {
		if args[i] == "--" {
			operands = append(operands, args[i+1:]...)
			break
		}
		if !isFlag(args[i]) {
			operands = append(operands, args[i])
			continue
		}
		name, text, attached := strings.Cut(strings.TrimLeft(args[i], dashes), "=")
		name = parse.Spell(name, f.order)
		switch fl := f.Lookup(name); {
		case name == "h" || name == "help" || name == "?":
			return nil, flag.ErrHelp
		case fl == nil:
			return nil, f.unknown(name)
		case attached:
		case isSwitch(fl):
			text = "true"
		case i+1 == len(args) || isFlag(args[i+1]) && slices.Contains(f.order, strings.TrimLeft(args[i+1], dashes)):
			placeholder, _ := flag.UnquoteUsage(fl)
			return nil, fmt.Errorf("-%s has no value: write -%[1]s %s, and see %s -h", name, placeholder, f.title())
		default:
			i++
			text = args[i]
		}
		if err := f.Set(name, text); err != nil && isSwitch(f.Lookup(name)) {
			return nil, fmt.Errorf("-%s takes no value: give it alone, or leave it out", name)
		} else if err != nil {
			return nil, fmt.Errorf("invalid value %q for -%s: %w", text, name, err)
		}
	}
	return operands, f.count(operands)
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
var synonyms = map[string]string{"agents": "n", "nodes": "n", "rounds": "q", "threads": "workers", "samples": "trials", "exact": "exhaustive"}

func (f *flagSet) unknown(name string) error {
	var others []string
	for _, cmd := range append([]command{checkCommand}, subcommands...) {
		other := newFlagSet(cmd)
		if cmd.define(other); other.Lookup(name) != nil {
			others = append(others, other.title())
		}
	}
	nearest := parse.Nearest(cmp.Or(synonyms[name], name), f.order)
	switch {
	case len(others) > 0:
		return fmt.Errorf("-%s is not a flag of %s, but of %s: see %[2]s -h", name, f.title(), strings.Join(others, ", "))
	case nearest != "":
		return fmt.Errorf("unknown flag -%s: did you mean -%s? Or see %s -h", name, nearest, f.title())
	}
	return fmt.Errorf("unknown flag -%s: see %s -h", name, f.title())
}

func (f *flagSet) count(operands []string) error {
	switch {
	case f.cmd.operands == "" && len(operands) > 0:
		return fmt.Errorf("unexpected argument %q: give flags only, and any subcommand first; see %s -h", operands[0], f.title())
	case len(operands) > 1 && !strings.HasSuffix(f.cmd.operands, "..."):
		return fmt.Errorf("unexpected argument %q: name one file", operands[1])
	case len(operands) == 0 && strings.HasPrefix(f.cmd.operands, "FILE"):
		return fmt.Errorf("no file is named: use %s %s", f.title(), f.cmd.operands)
	}
	return nil
}

// given reports whether a flag was on the command line.
func (f *flagSet) given(name string) (found bool) {
	f.Visit(func(fl *flag.Flag) { found = found || fl.Name == name })
	return found
}

// expand does for part-*.json what the shells of Windows do not.
func expand(patterns []string) (paths []string) {
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern) // a bad pattern is a plain name
		if _, err := os.Stat(pattern); err == nil || len(matches) == 0 {
			matches = []string{pattern}
		}
		paths = append(paths, matches...)
	}
	return paths
}
