package main

import (
	"flag"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
)

func overview() string {
	return "check: " + checkCommand.summary + "\n" + examples(checkCommand) + subcommandList() +
		"\nSee check -h for all flags, and check SUBCOMMAND -h for each subcommand.\n"
}

func examples(cmd command) string {
	return "\nExamples:\n  " + strings.Join(cmd.examples, "\n  ") + "\n"
}

func subcommandList() string {
	var rows [][]string
	for _, cmd := range subcommands {
		rows = append(rows, []string{cmd.name, cmd.summary})
	}
	return "\nSubcommands:\n" + words.Table("  ", rows)
}

func (f *flagSet) help() string {
	text := "Usage: " + strings.Join(strings.Fields(f.title()+" [flags] "+f.cmd.operands), " ") + "\n" + f.cmd.summary + "\n" + examples(f.cmd)
	if len(f.order) > 0 {
		text += "\nFlags:\n"
	}
	const column = 21
	for _, name := range f.order {
		value, usage := flag.UnquoteUsage(f.Lookup(name))
		text += fmt.Sprintf("  %-*s", column-2, "-"+name+" "+value) + words.Wrap(column, usage)
	}
	if f.cmd.name == "" {
		text += subcommandList() + "\nExit 0: all proved or passed. 1: violated. 2: bad usage or input. 3: something unknown.\n"
	}
	return text
}
