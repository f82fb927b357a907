//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/slow"
)

// longRun is a folder in which check runs as a process, so that it can be signalled.
type longRun struct {
	t   *testing.T
	dir string
}

func (l longRun) command(args string) *exec.Cmd {
	cmd := exec.CommandContext(l.t.Context(), "check", strings.Fields(args+" -workers 1")...)
	cmd.Dir = l.dir
	return cmd
}

var stoppedAfter = regexp.MustCompile(`stopped after ([\d,]+) of`)

// saved returns how many executions of the unfinished check or cell are in run.json.
func (l longRun) saved() int {
	data, err := os.ReadFile(filepath.Join(l.dir, "run.json"))
	if err != nil {
		return 0
	}
	require.True(l.t, json.Valid(data), "a reader saw half a file")
	match := stoppedAfter.FindSubmatch(data)
	if match == nil {
		return 0
	}
	executions, err := strconv.Atoi(strings.ReplaceAll(string(match[1]), ",", ""))
	require.NoError(l.t, err)
	return executions
}

// stop has a run signalled once it has saved new work, and returns its exit code.
func (l longRun) stop(args string, signal syscall.Signal) int {
	before := l.saved()
	cmd := exec.CommandContext(l.t.Context(), "signalled-check", strings.Fields(fmt.Sprintf("%d %s -workers 1", signal, args))...)
	cmd.Dir = l.dir
	require.Error(l.t, cmd.Run())
	assert.Greater(l.t, l.saved(), before)
	return cmd.ProcessState.ExitCode()
}

// result is the JSON of a run that passes, without its timing.
func (l longRun) result(args string) string {
	out, err := l.command(args + " -json").Output()
	require.NoError(l.t, err)
	lines := strings.Split(string(out), "\n")
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return strings.Contains(line, `"seconds":`) }), "\n")
}

func TestSlowResumeAfterSignals(t *testing.T) {
	slow.Skip(t)
	t.Parallel()
	for name, prefix := range map[string]string{"check": "", "sweep": "sweep "} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l, flags, resume := longRun{t, t.TempDir()}, prefix+"-n 16 -verify sum,votes,omissions -strategy abort -trials 2000", prefix+"-resume run.json"

			assert.Equal(t, -1, l.stop(flags+" -results run.json", syscall.SIGKILL))
			killed := l.saved()
			older, err := os.ReadFile(filepath.Join(l.dir, "run.json"))
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(filepath.Join(l.dir, "older.json"), older, 0o600))

			// A run that started afresh would have nothing to show after a nanosecond.
			require.Error(t, l.command(resume+" -timeout 1ns").Run())
			assert.GreaterOrEqual(t, l.saved(), killed)

			assert.Equal(t, exitUnknown, l.stop(resume, syscall.SIGTERM))
			assert.Equal(t, exitUnknown, l.stop(flags+" -results run.json", syscall.SIGINT))
			single := l.result(flags)
			assert.Equal(t, single, l.result(resume))

			merge := exec.CommandContext(t.Context(), "check", "merge", "older.json", "run.json", "-results", "merged.json")
			merge.Dir = l.dir
			require.NoError(t, merge.Run())
			assert.Equal(t, single, l.result(prefix+"-resume merged.json"))
		})
	}
}
