package conform_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/conform/suite"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var (
	whole       = flag.Bool("whole", false, "put the whole suite to the example node")
	nodeCommand = flag.String("node", "", "benchmark this command, split at spaces, in place of the example node")
)

var (
	noOptions = model.Config{Verify: model.Strict}
	allThree  = model.Config{Verify: model.Strict, Sealed: true, TieBreak: true, Alarm: true}
)

func job(node conform.Node, protocol model.Config) conform.Job {
	return conform.Job{Node: node, Suite: suite.Suite{Protocol: protocol, Seed: 1}, Workers: 1}
}

func exampleNode(tb testing.TB) conform.Node { return buildNodes(tb, nil)[0] }

// chooser is a program that runs the copy of the example that its argument names.
const chooser = `package main

import (
	"os"
	%s
)

func main() { map[string]func(){%s}[os.Args[1]]() }
`

// buildNodes builds a copy of the example for each bug, and then one as it is. They are in a module
// of their own, where they can import nothing of ours, and in one program, as linking takes longest.
func buildNodes(tb testing.TB, bugs []bug) []conform.Node {
	dir := tb.TempDir()
	var imports, mains string
	var nodes []conform.Node
	for i := range len(bugs) + 1 {
		name := fmt.Sprint("copy", i)
		copyExample(tb, filepath.Join(dir, name), bugs[i:min(i+1, len(bugs))])
		imports += fmt.Sprintf("%s %q\n", name, "node/"+name)
		mains += fmt.Sprintf("%q: %s.Main,", name, name)
		nodes = append(nodes, conform.Node{Command: []string{filepath.Join(dir, "node.exe"), name}})
	}
	require.NoError(tb, os.WriteFile(filepath.Join(dir, "main.go"), fmt.Appendf(nil, chooser, imports, mains), 0o600))
	require.NoError(tb, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module node\ngo 1.26\n"), 0o600))

	build := exec.CommandContext(tb.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", "node.exe")
	build.Dir = dir
	build.Env = append(os.Environ(), "GOWORK=off")
	out, err := build.CombinedOutput()
	require.NoError(tb, err, "%s", out)
	return nodes
}

// copyExample writes it as a package that can be imported.
func copyExample(tb testing.TB, dir string, edits []bug) {
	require.NoError(tb, os.Mkdir(dir, 0o700))
	sources, err := filepath.Glob("../../examples/node/*.go")
	require.NoError(tb, err)
	asPackage := strings.NewReplacer("\r", "", "package main", "package node", "func main()", "func Main()")
	places := 0
	for _, path := range sources {
		data, err := os.ReadFile(path)
		require.NoError(tb, err)
		source := asPackage.Replace(string(data))
		for _, edit := range edits {
			places += strings.Count(source, edit.old)
			source = strings.Replace(source, edit.old, edit.new, 1)
		}
		require.NoError(tb, os.WriteFile(filepath.Join(dir, filepath.Base(path)), []byte(source), 0o600))
	}
	require.Equal(tb, len(edits), places, "an edit must fit the source in one place: %v", edits)
}

func TestTheExampleNodePasses(t *testing.T) {
	if !*whole {
		t.Skip("to keep the tests short, this runs only with -whole")
	}
	node := exampleNode(t)
	for _, protocol := range []model.Config{noOptions, allThree, {Verify: model.Votes | model.Owner, Sealed: true, N: 2}} {
		j := job(node, protocol)
		j.Workers = 0
		result, err := conform.Run(t.Context(), j)
		require.NoError(t, err)
		assert.Equal(t, properties.Passed, result.Verdict, "%+v", result.Violation)
		assert.Equal(t, conform.DrawPassed, result.Draw)
		assert.NotEmpty(t, result.Corners)
		assert.Empty(t, result.Missed())
	}
}

// BenchmarkSuite is the default suite. It should take under 5 s with the example, and under 20 s with a node in Python.
func BenchmarkSuite(b *testing.B) {
	node := conform.Node{Command: strings.Fields(*nodeCommand)}
	if len(node.Command) == 0 {
		node = exampleNode(b)
	}
	for i, protocol := range []model.Config{noOptions, allThree} {
		b.Run([]string{"no options", "all three"}[i], func(b *testing.B) {
			j := job(node, protocol)
			j.Workers = 0
			for b.Loop() {
				result, err := conform.Run(b.Context(), j)
				require.NoError(b, err)
				require.Equal(b, properties.Passed, result.Verdict)
				b.ReportMetric(float64(result.Requests), "replies")
			}
		})
	}
}

// The vectors are for tests that start no process. Here they are piped through one, with none of our code between.
func TestVectors(t *testing.T) {
	if !*whole {
		t.Skip("to keep the tests short, this runs only with -whole")
	}
	text, err := conform.Vectors(t.Context(), suite.Suite{Protocol: allThree, Trials: 1})
	require.NoError(t, err)
	var requests bytes.Buffer
	var replies []json.RawMessage
	for line := range bytes.Lines(text) {
		var vector struct{ Request, Reply json.RawMessage }
		require.NoError(t, json.Unmarshal(line, &vector))
		requests.Write(append(vector.Request, '\n'))
		replies = append(replies, vector.Reply)
	}
	command := exampleNode(t).Command
	node := exec.CommandContext(t.Context(), command[0], command[1:]...)
	node.Stdin = &requests
	out, err := node.Output()
	require.NoError(t, err)
	got := slices.Collect(bytes.Lines(bytes.TrimSpace(out)))
	require.Len(t, got, len(replies))
	for i, want := range replies {
		require.Equal(t, canonical(t, want), canonical(t, got[i]))
	}
}

// canonical sorts the votes of a reply, whose order means nothing.
func canonical(t *testing.T, line []byte) string {
	var reply struct {
		Src, Dest string
		Body      struct {
			Type      string
			InReplyTo int `json:"in_reply_to"`
			lines.Reply
		}
	}
	require.NoError(t, files.UnmarshalStrictly(line, &reply))
	if m := reply.Body.Message; m != nil && m.Certificate != nil {
		m.Certificate.Votes = m.Certificate.SortedVotes()
	}
	text, err := json.Marshal(reply)
	require.NoError(t, err)
	return string(text)
}
