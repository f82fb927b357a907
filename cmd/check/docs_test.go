package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// elsewhere names, for each documented command that is not check, a file that runs it and the words that do.
var elsewhere = []struct{ prefix, file, words string }{
	{"go test ./...", ".ci/run", "go test ./..."},
	{"go install ./cmd/check", ".ci/install", "go install"},
	{"go run ./examples/", "examples/examples_test.go", `"run"`},
	{"scripts/release.sh", ".ci/install", "scripts/release.sh"},
	{"scripts/benchmark.sh", ".ci/run", "scripts/benchmark.sh"},
	{"sbatch ", ".ci/slurm", "sbatch"},
	{"seq 0 3 | parallel", ".ci/slurm", "| parallel check"},
	{"go test -fuzz=Fuzz ./fuzz", ".ci/run", "go test -fuzz=Fuzz ./fuzz"},
	{"FAIRGOSSIP_VERIFY=", ".ci/run", "FAIRGOSSIP_VERIFY=paper"},
	{"go test ./fuzz -run TestProperties", ".ci/run", "-rapid.checks"},
	{"go test -v -run PRISM", ".ci/run", "go test ./..."},
}

func TestDocumentedCommands(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text := readFile(t, page)
			for _, link := range regexp.MustCompile(`\]\(([^):#]+)[#)]`).FindAllStringSubmatch(text, -1) {
				_, err := os.Stat(filepath.Join(filepath.Dir(page), link[1]))
				assert.NoError(t, err)
			}
			runAll(t, root, commandsIn(text))
		})
	}
	for _, cmd := range append(subcommands, checkCommand) {
		t.Run("-h "+cmd.name, func(t *testing.T) {
			require.NotEmpty(t, cmd.examples)
			runAll(t, root, cmd.examples)
		})
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r", "")
}

func commandsIn(page string) (lines []string) {
	for _, block := range regexp.MustCompile("(?s)```(sh|bash|console)\n(.*?)\n```").FindAllStringSubmatch(page, -1) {
		for line := range strings.SplitSeq(block[2], "\n") {
			if line, prompted := strings.CutPrefix(line, "$ "); prompted || block[1] != "console" {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// runAll runs commands in order, in a folder that has the curated traces.
func runAll(t *testing.T, root string, lines []string) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.CopyFS("counterexamples/known", os.DirFS(filepath.Join(root, "counterexamples", "known"))))
	for _, line := range lines {
		line, comment, _ := strings.Cut(strings.Replace(line, "go run ./cmd/check", "check", 1), " #")
		args := strings.Fields(line)
		if args[0] != "check" {
			i := slices.IndexFunc(elsewhere, func(e struct{ prefix, file, words string }) bool { return strings.HasPrefix(line, e.prefix) })
			require.GreaterOrEqual(t, i, 0, "nothing runs %q", line)
			assert.Contains(t, readFile(t, filepath.Join(root, elsewhere[i].file)), elsewhere[i].words)
			continue
		}
		var stdout, stderr bytes.Buffer
		code := console{stdout: &stdout, stderr: &stderr}.run(t.Context(), shortened(args[1:]))
		require.NotEqual(t, exitUsage, code, "%s\n%s", line, &stderr)
		assert.True(t, stdout.Len() > 0 || slices.Contains(args, "-o"), line)
		if want := regexp.MustCompile(`exit (\d)`).FindStringSubmatch(comment); want != nil {
			assert.Equal(t, want[1], strconv.Itoa(code), line)
		}
	}
}

// shortened relies on the last of two equal flags to win.
func shortened(args []string) []string {
	switch {
	case args[0] == "claims":
		return append(args, "-n", "64", "-trials", "100")
	case slices.Contains(args, "-resume"), slices.Contains(args, "-exhaustive"):
	case args[0] == "sweep", strings.HasPrefix(args[0], "-"):
		return append(args, "-trials", "200")
	}
	return args
}
