package mutants

import (
	"context"
	"encoding/json"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/properties"
)

// The exit codes of the command.
const (
	exitPassed   = 0
	exitViolated = 1
	exitUsage    = 2
	exitUnknown  = 3
)

// checker is the real command, built from edited source, with a folder to work in.
type checker struct {
	t      *testing.T
	binary string
	dir    string
	env    []string // nil for that of the test
}

func newChecker(t *testing.T, source editedFiles) checker {
	binary, err := build(t, source, "./cmd/check")
	require.NoError(t, err)
	return checker{t: t, binary: binary, dir: t.TempDir()}
}

// output is what a run of the command gave.
type output struct {
	stdout, stderr string
	exit           int
}

// run requires that the command neither hangs nor panics.
func (c checker) run(args string) output {
	c.t.Helper()
	// Only a hang takes more than seconds.
	ctx, cancel := context.WithTimeout(c.t.Context(), 5*time.Minute)
	defer cancel()
	var stdout, stderr strings.Builder
	command := exec.CommandContext(ctx, c.binary, strings.Fields(args)...)
	command.Dir = c.dir
	command.Env = c.env
	command.Stdout, command.Stderr = &stdout, &stderr
	err := command.Run()
	require.NotNil(c.t, command.ProcessState, "check %s does not start: %v", args, err)
	require.NoError(c.t, ctx.Err(), "check %s hangs", args)
	require.NotRegexp(c.t, "panic|goroutine|a bug in fairgossip", stdout.String()+stderr.String(), "check %s", args)
	return output{stdout: stdout.String(), stderr: stderr.String(), exit: command.ProcessState.ExitCode()}
}

// text returns what the command prints, with one space between words, as lines may break anywhere.
func (c checker) text(args string) string {
	c.t.Helper()
	out := c.run(args)
	require.Contains(c.t, []int{exitPassed, exitViolated, exitUnknown}, out.exit, "check %s: %s", args, out.stderr)
	return strings.Join(strings.Fields(out.stdout), " ")
}

func (c checker) result(args string) *properties.Result {
	c.t.Helper()
	out := c.run(args + " -json")
	var r properties.Result
	require.NoError(c.t, json.Unmarshal([]byte(out.stdout), &r), "check %s: %s", args, out.stderr)
	return &r
}
