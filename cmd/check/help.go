package main

import (
	"cmp"
	"flag"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

const introduction = "In Protocol P, agents that talk only to random peers draw lottery numbers " +
	"from each other's votes, and the lowest number wins. " +
	"check tests whether that election ends, agrees, is fair, and holds against agents that cheat."

const exitCodes = `
Exit codes:
  0  every property is proved or passed
  1  something is violated
  2  bad usage or input
  3  nothing is violated, but something is unknown
`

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
		name := fmt.Sprintf("  %-9s", cmd.name)
		text += name + words.Wrap(len(name), cmd.summary)
	}
	return text
}

func (f *flagSet) help() string {
	usage := strings.TrimSpace(f.title() + " [flags] " + f.cmd.operands)
	summary := strings.ToUpper(f.cmd.summary[:1]) + f.cmd.summary[1:]
	text := "Usage: " + usage + "\n"
	text += words.Wrap(0, summary+". "+f.cmd.details)
	text += examples(f.cmd)
	text += f.flagList()
	if f.cmd.name == checkCommand.name {
		text += subcommandList() + exitCodes
	}
	return text
}

func (f *flagSet) flagList() string {
	const usageColumn = 23
	text := ""
	for i, name := range f.order {
		if heading := f.headings[i]; heading != "" || i == 0 {
			text += "\n" + cmp.Or(heading, "Flags") + ":\n"
		}
		placeholder, usage := flag.UnquoteUsage(f.Lookup(name))
		text += fmt.Sprintf("%-*s", usageColumn, "  -"+name+" "+placeholder) + words.Wrap(usageColumn, usage)
	}
	return text
}
