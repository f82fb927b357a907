package main

import (
	"cmp"
	"flag"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

const introduction = "In Protocol P, agents that talk only to random peers draw lottery numbers from each other's votes, " +
	"and the lowest number wins. check tests whether that election ends, agrees, is fair, and holds against agents that cheat."

func overview() string {
	return words.Wrap(0, introduction) + examples(checkCommand) + subcommandList() +
		"\nSee check -h for all flags, and check SUBCOMMAND -h for each subcommand.\n"
}

// examples gives each its comment on a line above it, so that both fit a terminal.
func examples(cmd command) string {
	text := "\nExamples:\n"
	for _, example := range cmd.examples {
		line, comment, commented := strings.Cut(example, " # ")
		if commented {
			text += "  # " + comment + "\n"
		}
		text += "  " + words.Command(2, strings.TrimSpace(line))
	}
	return text
}

func subcommandList() string {
	text := "\nSubcommands:\n"
	for _, cmd := range subcommands {
		text += fmt.Sprintf("  %-9s", cmd.name) + words.Wrap(11, cmd.summary)
	}
	return text
}

func (f *flagSet) help() string {
	text := "Usage: " + strings.Join(strings.Fields(f.title()+" [flags] "+f.cmd.operands), " ") + "\n" +
		words.Wrap(0, strings.ToUpper(f.cmd.summary[:1])+f.cmd.summary[1:]+". "+f.cmd.details) + examples(f.cmd)
	const column = 23
	for i, name := range f.order {
		if heading := f.headings[i]; heading != "" || i == 0 {
			text += "\n" + cmp.Or(heading, "Flags") + ":\n"
		}
		value, usage := flag.UnquoteUsage(f.Lookup(name))
		text += fmt.Sprintf("  %-*s", column-2, "-"+name+" "+value) + words.Wrap(column, usage)
	}
	if f.cmd.name == "" {
		text += subcommandList() + "\nExit codes:\n  0  every property is proved or passed\n  1  something is violated\n" +
			"  2  bad usage or input\n  3  nothing is violated, but something is unknown\n"
	}
	return text
}
