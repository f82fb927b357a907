package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

var (
	runs = []string{
		"-n 3 -q 3 -coalition 0 -trials 48", "-n 3 -q 3 -coalition 0 -trials 48 -seed 2", "-n 3 -q 3 -trials 48 -strategy abort -graph net.txt",
		"-n 2 -q 1 -m 2 -coalition 0 -exhaustive", "-n 2 -q 1 -m 2 -coalition 0 -unreduced",
		"sweep -n 2,3 -q 3 -coalition 0 -trials 48", "sweep -n 2,3 -q 1 -coalition 0 -exhaustive",
	}
	shards    = []string{"", " -shard 0/2", " -shard 1/2"}
	savedRuns = []string{"a.json", "b.json", "c.json"}
	// The user's own files, which any output may be aimed at by mistake.
	ownFiles = map[string]string{"net.txt": "1 2\n2 3\n", "notes.html": "<!doctype html><title>Notes</title>", "own.props": "P=? [ G true ];\n"}
	targets  = append(slices.Repeat(savedRuns, 4), "trace.json", "net.txt", "notes.html", "own.prism", "r.html", "r.html", "cheat.txt")
)

func drawCommand(t *rapid.T, run string) string {
	one := func(of ...string) string { return rapid.SampledFrom(of).Draw(t, "word") }
	shard := func() string { return one(shards...) }
	page := func() string { return one("", "", "", " -html "+one(targets...)) }
	switch one("run", "resume", "merge", "run", "other", "export") {
	case "run":
		part := rapid.IntRange(0, 2).Draw(t, "part")
		return run + shards[part] + " -results " + one(savedRuns[part], savedRuns[part], one(targets...)) + page()
	case "other":
		return one(runs...) + " -results " + one(targets...) + page()
	case "resume":
		subcommand, _, _ := strings.Cut(run, "-")
		return subcommand + "-resume " + one(savedRuns...) + one("", "", shard(), " -trials 8", " -results "+one(targets...)) + page()
	case "merge":
		return "merge -results " + one(targets...) + one(" b.json", " c.json", " b.json c.json", " ?.json") + page()
	}
	return one("export -format itf trace.json -o ", "export -format prism -n 2 -o ", "replay trace.json -html ",
		"search -n 2 -q 2 -budget 100 -trials 8 -seed "+one("1", "2")+" -save ") + one(targets...)
}

// savedWork is a result as this test reads it, without the code that it tests.
type savedWork struct {
	Complete           bool
	Config, Grid, Mode json.RawMessage
	Status, Shard      string
	Cell               int
	Coverage           struct{ Engine string }
	Sampling           *struct {
		Seed, Shard string
		Trials      int
		Counts      []struct {
			Strategy string
			Done     [][2]int
		}
	}
	Rows []savedWork
}

// workIn lists what a file holds that must not be lost. An item also stands for all that it is the start of.
func workIn(name string, data []byte) (work []string) {
	var r savedWork
	switch text := string(data); {
	case strings.Contains(text, "· fairgossip</title>"):
		return []string{map[bool]string{true: "page, unfinished", false: "page"}[strings.HasSuffix(text, unfinished)]}
	case strings.HasPrefix(text, `{"#meta"`), strings.HasPrefix(text, "// Protocol P"):
		return []string{text[:8]} // made again in an instant
	case json.Unmarshal(data, &r) != nil || r.Mode == nil:
		return []string{name + " as it is: " + text + "."}
	}
	run := fmt.Sprintf("%s %s %s", r.Config, r.Grid, r.Mode)
	if r.Sampling != nil {
		run += fmt.Sprint(r.Sampling.Seed, r.Sampling.Trials)
	} else if r.Coverage.Engine == "unreduced" {
		work = append(work, "unreduced engine")
	}
	if r.Grid == nil {
		r.Rows = []savedWork{r}
	}
	for _, row := range r.Rows {
		cell, finished := fmt.Sprintf("%s cell %d:", run, row.Cell), row.Complete || row.Status == "done"
		if finished && (row.Sampling == nil || row.Sampling.Shard == "") {
			work = append(work, cell)
		} else if row.Sampling != nil {
			for _, counts := range row.Sampling.Counts {
				for _, span := range counts.Done {
					for trial := span[0]; trial < span[1]; trial++ {
						work = append(work, fmt.Sprintf("%s trial %d of %q", cell, trial, counts.Strategy))
					}
				}
			}
		}
	}
	return work
}

func folderWork(t require.TestingT) map[string][]string {
	paths, err := filepath.Glob("*.*")
	require.NoError(t, err)
	traces, err := filepath.Glob("out/*")
	require.NoError(t, err)
	work := map[string][]string{}
	for _, path := range append(paths, traces...) {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		work[path] = workIn(path, data)
	}
	return work
}

// TestNoWorkIsLost runs random commands over one folder, and interrupts some at a
// random step. After each, every file still holds all the work that it held before.
func TestNoWorkIsLost(t *testing.T) {
	for name, value := range map[string]string{"rapid.checks": "30", "rapid.seed": "1"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			require.NoError(t, f.Value.Set(value))
		}
	}
	trace, seen := readFile(t, "../../counterexamples/known/tie.json"), map[string]int{}
	require.NoError(t, flag.Set("rapid.nofailfile", "true"))
	rapid.Check(t, func(rt *rapid.T) {
		t.Chdir(t.TempDir())
		require.NoError(rt, os.WriteFile("trace.json", []byte(trace), 0o600))
		for name, text := range ownFiles {
			require.NoError(rt, os.WriteFile(name, []byte(text), 0o600))
		}
		run, before := rapid.SampledFrom(runs).Draw(rt, "run"), folderWork(rt)
		for range 16 {
			line, steps := drawCommand(rt, run), rapid.SampledFrom([]int{-1, 0, 1, 5, -1, 10, 20, -1}).Draw(rt, "steps")
			if !strings.HasPrefix(line, "export") && !strings.HasPrefix(line, "replay") {
				line += " -out out"
			}
			ctx, interrupt := context.WithCancel(t.Context())
			step := func() {
				if steps--; steps == -1 {
					interrupt()
				}
			}
			step()
			code, _, stderr := inProcess(ctx, step, strings.Fields(line)...)
			rt.Logf("check %s: exit %d\n%s", line, code, stderr)
			require.NotContains(rt, stderr, "panic")
			require.NotContains(rt, stderr, "a bug in")

			after := folderWork(rt)
			for path, work := range before {
				for _, item := range work {
					kept := slices.ContainsFunc(after[path], func(now string) bool { return strings.HasPrefix(item, now) })
					require.True(rt, kept, "%s has lost %.300s", path, item)
				}
				if !slices.Equal(work, after[path]) {
					seen["a file grew"]++
				}
			}
			for _, event := range []string{"name another file", "left as it is", "the flags differ", "going on from"} {
				seen[event] += strings.Count(strings.Join(strings.Fields(stderr), " "), event)
			}
			if ctx.Err() != nil && code == exitUnknown {
				seen["interrupted"]++
			}
			interrupt()
			before = after
		}
	})
	assert.Len(t, seen, 6)
	for event, times := range seen {
		assert.Positive(t, times, event)
	}
	t.Log(seen)
}

// A folder in the file's place stands for a reader on Windows: both make a rename fail.
func TestAFailedCheckpointIsAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	var stderr strings.Builder
	c, o := console{stderr: &stderr}, output{results: "run.json"}
	r, err := sample.Check(t.Context(), properties.Job{Config: model.Default(2)}, sample.Options{Trials: 1})
	require.NoError(t, err)

	require.NoError(t, os.Mkdir("run.json", 0o700))
	for range 2 {
		require.NoError(t, o.checkpoint(c, results.Run{Check: r}))
	}
	assert.Equal(t, 1, strings.Count(stderr.String(), "warning: cannot write run.json"))

	require.NoError(t, os.Remove("run.json"))
	require.NoError(t, o.checkpoint(c, results.Run{Check: r}))
	assert.FileExists(t, "run.json")
}
