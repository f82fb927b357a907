package main

import (
	"encoding/csv"
	"encoding/json"
	"flag"
	"html"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// These tests run each command that an answer prints, in any of its forms, and want what it stood beside.

var allPrinted = flag.Bool("printed", false, "test what many answers print, and not only a few")

// linesToAsk returns the first, or with -printed all of them.
func linesToAsk(lines ...string) []string {
	if *allPrinted {
		return lines
	}
	return lines[:1]
}

func TestPrintedCommandsOfACheck(t *testing.T) {
	inFolderWithFiles(t)
	ran := kinds{}
	for _, line := range linesToAsk(
		"-n 4 -verify paper -gamma 3 -chi 0.5 -epsilon 0.01 -max-risk 0.5 -trials 200 -seed 7",
		"-n 4 -verify none -colors 'it s=1,b=2' -faulty 1 -m 50 -exhaustive",
		"-n 4 -verify paper -strategy abort,drop-all -strategy-file 'my read.txt' -tie-break -trials 200",
		"-graph 'my star.txt' -q 2 -strategy follow -trials 1500",
		"-n 5 -q 3 -sealed -alarm -loss 1% -resend 2 -trials 50",
	) {
		a := ask[properties.Result](t, line)
		for _, command := range a.commands {
			ran.add(command)
			switch kindOf(command) {
			case "check":
				sameFigures(t, &a.result, figures[properties.Result](t, command), command)
			case "replay":
				replayShowsWhatItShould(t, command, a.result.Properties, a.result.BestCheat)
			case "plan":
				planned := figures[plan.Answer](t, command)
				assert.LessOrEqual(t, planned.NoConsensus.High, 0.01, command)
				assert.Equal(t, a.result.Config.Graph, planned.Config.Graph, command)
				assert.Equal(t, a.result.Config.Active(), planned.Config.Active(), command)
			case "search":
				searched := figures[properties.Result](t, command+" -budget 100 -trials 10")
				assert.Equal(t, a.result.Config, searched.Config, command)
				assert.Equal(t, a.result.Epsilon, searched.Epsilon, command)
			}
		}
		remedyWorks(t, request.Command(&a.result), a.result.BestCheat, ran)
	}
	ran.want(t, "check", "replay", "plan", "search", "remedy")
}

func TestPrintedCommandsOfASweep(t *testing.T) {
	inFolderWithFiles(t)
	ran := kinds{}
	for _, line := range linesToAsk(
		"sweep -n 4 -verify paper -strategy drop-all -strategy-file 'my read.txt' -trials 60",
		"sweep -n 4 -alpha 0.25 -gamma 3 -verify paper,strict -coalition 0,1 -one-color -require-safe -trials 100 -seed 3",
		"sweep -n 3 -verify sum+votes -m 30 -chi 1 -exhaustive",
		"sweep -n 5 -graph 'my star.txt,ring' -q 3 -loss 1% -sealed -strategy abort -trials 60 -shard 1/2",
	) {
		a := ask[sweep.Result](t, line)
		var known []properties.Property
		var rowCommands []string
		for _, row := range a.result.Rows {
			rowFitsItsCommand(t, row)
			remedyWorks(t, row.Command, row.BestCheat, ran)
			known = append(known, row.Properties...)
			rowCommands = append(rowCommands, row.Command)
		}
		assert.Equal(t, rowCommands, csvColumn(t, line, "command"))
		for _, command := range a.commands {
			ran.add(command)
			if kindOf(command) == "replay" {
				replayShowsWhatItShould(t, command, known, nil)
			} else {
				assert.Contains(t, rowCommands, command)
			}
		}
	}
	ran.want(t, "check", "replay", "remedy")
}

func TestASweepOfAnEarlierReleaseGetsTheRightCommands(t *testing.T) {
	inFolderWithFiles(t)
	runLine(t, "sweep -n 4 -verify paper -strategy follow -strategy-file 'my read.txt' -trials 20 -results saved.json")
	named := regexp.MustCompile(` -strategy program-\w+`)
	saved := readFile(t, "saved.json")
	require.Regexp(t, named, saved)
	require.NoError(t, os.WriteFile("saved.json", []byte(named.ReplaceAllString(saved, "")), 0o600))
	rowFitsItsCommand(t, figures[sweep.Result](t, "merge saved.json").Rows[1])
}

func TestPrintedCommandsOfASearch(t *testing.T) {
	inFolderWithFiles(t)
	ran := kinds{}
	for _, line := range linesToAsk(
		"search -n 4 -verify paper -budget 100 -trials 60 -seed 2 -save 'my cheat.txt'",
		"search -n 4 -colors a=1,b=3 -chi 0.1 -budget 100 -trials 60",
		"search -n 4 -trials 60 -timeout 1ns -save brief.txt",
	) {
		a := ask[properties.Result](t, line)
		for _, command := range a.commands {
			ran.add(command)
			if kindOf(command) == "replay" {
				replayShowsWhatItShould(t, command, a.result.Properties, a.result.BestCheat)
			} else {
				sameFigures(t, &a.result, figures[properties.Result](t, command), command)
			}
		}
	}
	ran.want(t, "check", "search", "replay")
}

func TestPrintedCommandsOfAPlan(t *testing.T) {
	inFolderWithFiles(t)
	for _, line := range linesToAsk(
		"plan -n 6 -risk 0.05",
		"plan -n 12 -q 6 -colors 'it s=4,b=6' -faulty 2 -coalition 2 -m 500 -sealed -tie-break -epsilon 0.2",
		"plan -n 6 -loss 5% -risk 0.1 -sealed -alarm",
		"plan -graph 'my star.txt' -gamma 6 -coalition 0",
	) {
		a := ask[plan.Answer](t, line)
		require.NotEmpty(t, a.commands, line)
		for _, command := range a.commands {
			r := figures[properties.Result](t, command+" -trials 200")
			assert.Equal(t, a.result.Config, r.Config, command)
			assert.LessOrEqual(t, r.Outcomes.Failure.Low, a.result.NoConsensus.High, command)
			assert.GreaterOrEqual(t, r.Outcomes.Failure.High+r.Outcomes.Split.High, a.result.NoConsensus.Low, command)
			if a.result.Safety != nil {
				promised := a.result.BestCheat
				assert.Equal(t, promised.Ceiling, *r.BestCheat.Ceiling, command)
				assert.Equal(t, promised.Safe, r.BestCheat.Verdict == properties.Safe, command)
			}
		}
	}
}

func inFolderWithFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("my read.txt", []byte("fairgossip strategy 1\nread\n"), 0o600))
	require.NoError(t, os.WriteFile("my star.txt", []byte("1 2\n1 3\n1 4\n1 5\n"), 0o600))
}

// answer is what a command line gives in JSON, and the commands in all its forms, each once.
type answer[Result any] struct {
	result   Result
	commands []string
}

// These match a command where each form shows one.
var (
	commandInText = regexp.MustCompile(`(?m)(?::\s+|^\s+)(check (?:-|\w+ ['-]|replay ).*)$`)
	commandInPage = regexp.MustCompile(`(?s)>(check (?:-|\w+ -|replay )[^<]*)<`)
	commandInJSON = regexp.MustCompile(`"command": (".*")`)
	continuation  = regexp.MustCompile(` \\\n\s*`)
)

func ask[Result any](t *testing.T, line string) answer[Result] {
	var a answer[Result]
	data := runLine(t, line+" -json -html page.html")
	require.NoError(t, json.Unmarshal([]byte(data), &a.result), line)
	for _, match := range commandInJSON.FindAllStringSubmatch(data, -1) {
		var command string
		require.NoError(t, json.Unmarshal([]byte(match[1]), &command))
		a.commands = append(a.commands, command)
	}
	for _, match := range commandInPage.FindAllStringSubmatch(readFile(t, "page.html"), -1) {
		a.commands = append(a.commands, html.UnescapeString(match[1]))
	}
	require.NoError(t, os.Remove("page.html"))
	text := continuation.ReplaceAllString(runLine(t, line)+runLine(t, line+" -v"), " ")
	for _, match := range commandInText.FindAllStringSubmatch(text, -1) {
		a.commands = append(a.commands, match[1])
	}
	slices.Sort(a.commands)
	a.commands = slices.Compact(a.commands)
	return a
}

var shellWord = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`)

func argumentsOf(line string) []string {
	args := shellWord.FindAllString(strings.TrimPrefix(line, "check "), -1)
	for i, arg := range args {
		args[i] = strings.Trim(arg, `'"`)
	}
	return args
}

func runLine(t *testing.T, line string) string {
	t.Helper()
	code, stdout, stderr := inProcess(t.Context(), nil, argumentsOf(line)...)
	require.NotEqual(t, exitUsage, code, "%s\n%s", line, stderr)
	return stdout
}

func figures[Result any](t *testing.T, line string) *Result {
	t.Helper()
	result := new(Result)
	require.NoError(t, json.Unmarshal([]byte(runLine(t, line+" -json")), result), line)
	return result
}

func csvColumn(t *testing.T, line, name string) []string {
	records, err := csv.NewReader(strings.NewReader(runLine(t, line+" -csv"))).ReadAll()
	require.NoError(t, err)
	var column []string
	for _, record := range records[1:] {
		column = append(column, record[slices.Index(records[0], name)])
	}
	return column
}

func kindOf(command string) string {
	first := argumentsOf(command)[0]
	if strings.HasPrefix(first, "-") {
		return "check"
	}
	return first
}

// kinds are those of the commands that a test has met, so that it cannot pass by finding none.
type kinds map[string]bool

func (k kinds) add(command string) { k[kindOf(command)] = true }

func (k kinds) want(t *testing.T, all ...string) {
	if !*allPrinted {
		assert.True(t, k["check"] && k["replay"], k)
		return
	}
	expected := kinds{}
	for _, kind := range all {
		expected[kind] = true
	}
	assert.Equal(t, expected, k)
}

// sameFigures allows the strategies to be run in another order.
func sameFigures(t *testing.T, want, got *properties.Result, command string) {
	assert.Equal(t, want.Config, got.Config, command)
	assert.Equal(t, want.Outcomes, got.Outcomes, command)
	assert.Equal(t, want.Wins, got.Wins, command)
	assert.ElementsMatch(t, want.Attacks, got.Attacks, command)
	assert.ElementsMatch(t, want.Risks, got.Risks, command)
	assert.Equal(t, want.BestCheat.Verdict, got.BestCheat.Verdict, command)
	assert.Equal(t, want.BestCheat.Wins, got.BestCheat.Wins, command)
	assert.Equal(t, want.Verdict(), got.Verdict(), command)
	for _, p := range want.Properties {
		assert.Equal(t, p.Verdict, got.Property(p.Name).Verdict, "%s in %s", p.Name, command)
	}
}

func rowFitsItsCommand(t *testing.T, row sweep.Row) {
	r := figures[properties.Result](t, row.Command)
	assert.Equal(t, row.Verdict, r.Verdict(), row.Command)
	assert.Equal(t, row.Outcomes, r.Outcomes, row.Command)
	assert.Equal(t, row.Properties, r.Properties, row.Command)
	assert.Equal(t, row.BestCheat, r.BestCheat, row.Command)
	if row.Attack != nil {
		i := slices.Index(r.Strategies, row.Attack.Strategy)
		assert.Equal(t, row.Attack.CoalitionWins, r.Attacks[i].CoalitionWins, row.Command)
		assert.Equal(t, row.Attack.Gain, r.Attacks[i].Gain, row.Command)
	}
}

// replayShowsWhatItShould wants the trace to show what it is named for, and to be of the property or cheat beside it.
func replayShowsWhatItShould(t *testing.T, command string, known []properties.Property, best *properties.BestCheat) {
	args := argumentsOf(command)
	path := args[len(args)-1]
	code, _, stderr := inProcess(t.Context(), nil, args...)
	require.Contains(t, []int{exitOK, exitViolated}, code, "%s\n%s", command, stderr)
	trace, err := counterexamples.Load(path)
	require.NoError(t, err)
	facts, err := trace.Replay(t.Context(), model.Rules{})
	require.NoError(t, err)
	if trace.Shows == properties.Stolen {
		assert.Contains(t, runLine(t, "replay -json "+path), `"stolen": true`, command)
	} else if trace.Shows != "" {
		assert.True(t, facts.Shows(trace.Shows), command)
	}
	for _, p := range known {
		isAsSaved := len(args) == 2
		if isAsSaved && p.Trace == path && slices.Contains(properties.Invariants(), p.Name) {
			assert.Equal(t, p.Name, trace.Shows, command)
			assert.Equal(t, exitViolated, code, command)
		}
	}
	if best != nil && best.Trace == path {
		assert.Equal(t, best.Strategy, trace.Strategy, command)
	}
}

var promisedRemedy = regexp.MustCompile(`Remedy: with (.*) it is safe\.`)

// remedyWorks adds the flags of a remedy, if one is promised, to the command that it is for.
func remedyWorks(t *testing.T, command string, best *properties.BestCheat, ran kinds) {
	if best == nil || !promisedRemedy.MatchString(best.Detail) {
		return
	}
	ran["remedy"] = true
	flags := promisedRemedy.FindStringSubmatch(best.Detail)[1]
	for _, replaced := range regexp.MustCompile(`-q|-verify`).FindAllString(flags, -1) {
		command = regexp.MustCompile(replaced+` \S+`).ReplaceAllString(command, "")
	}
	command += " " + flags
	assert.Equal(t, properties.Safe, figures[properties.Result](t, command).BestCheat.Verdict, command)
}
