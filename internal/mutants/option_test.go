package mutants

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const page = "docs/extending.md"

// documentedSource applies the page's diffs, each of which names its file in its first line.
func documentedSource(t *testing.T) editedFiles {
	diffs := regexp.MustCompile("(?s)```diff\n--- (\\S+)\n(.*?)```").FindAllStringSubmatch(read(t, page), -1)
	require.Len(t, diffs, 3, "a field, its effect and a row")
	source := editedFiles{}
	for _, diff := range diffs {
		var before, after string
		for line := range strings.Lines(diff[2]) {
			if line[0] != '+' {
				before += line[1:]
			}
			if line[0] != '-' {
				after += line[1:]
			}
		}
		path := diff[1]
		require.NotContains(t, source, path, "one diff for each file")
		text := read(t, path)
		at := find(t, path, text, before)
		source[path] = text[:at] + after + text[at+len(before):]
	}
	source.requireParses(t)
	return source
}

// documentedCommands returns the arguments of the page's plain check, its check with the option, and its sweep.
func documentedCommands(t *testing.T) (plain, longer, sweep string) {
	lines := regexp.MustCompile(`(?m)^go run \./cmd/check (.*)`).FindAllStringSubmatch(read(t, page), -1)
	require.Len(t, lines, 3)
	return lines[0][1], lines[1][1], lines[2][1]
}

func TestTheDocumentedOptionStillApplies(t *testing.T) {
	documentedSource(t)
	documentedCommands(t)
}

func TestTheDocumentedOptionWorks(t *testing.T) {
	skipUnlessAsked(t)
	t.Parallel()
	c := newChecker(t, documentedSource(t))
	plain, longer, sweep := documentedCommands(t)

	// It is printed with its value.
	const phrase = "with 6 extra rounds of Find-Min"
	assert.Contains(t, read(t, page), phrase)
	assert.Contains(t, c.text(longer), phrase)
	assert.NotContains(t, c.text(plain), "extra round")
	assert.Contains(t, c.text("-h"), "-extra-rounds R")

	// It has its effect.
	without, with := c.result(plain), c.result(longer)
	assert.Equal(t, without.Costs.Rounds+6, with.Costs.Rounds)
	assert.Less(t, 2*with.Outcomes.Failure.High, without.Outcomes.Failure.Low)
	c.replayTraces(with)
	assert.Contains(t, c.text(sweep+" -csv"), "extra_rounds")

	// It survives -resume.
	stopped := c.result(longer + " -timeout 1ns -results longer.json")
	require.False(t, stopped.Complete)
	resumed := c.result("-resume longer.json")
	assert.Equal(t, with.Outcomes, resumed.Outcomes)
	assert.Contains(t, c.text("-resume longer.json"), phrase)

	// It makes runs differ.
	c.text(longer + " -shard 0/2 -results first.json")
	c.text(longer + " -shard 1/2 -results second.json")
	c.text(plain + " -extra-rounds 5 -shard 1/2 -results other.json")
	assert.Equal(t, with.Outcomes, c.result("merge first.json second.json").Outcomes)
	refused := c.run("merge first.json other.json")
	assert.Equal(t, exitUsage, refused.exit)
	assert.Contains(t, refused.stderr, "-extra-rounds")

	// The exact engine declines it, even where it could list every execution.
	for _, instance := range []string{"-n 6", "-n 2 -q 1 -m 2"} {
		declined := c.run(instance + " -exhaustive -extra-rounds 1")
		assert.NotEqual(t, exitPassed, declined.exit, instance)
		assert.Contains(t, declined.stdout+declined.stderr, "-extra-rounds", instance)
		assert.NotContains(t, declined.stdout, "proved", instance)
	}
}
