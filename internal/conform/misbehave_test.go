//go:build unix

package conform_test

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform"
	"github.com/fairgossip/fairgossip/properties"
)

// script is a node in the shell's language, in which ok TYPE NUMBER reads a request and replies to it.
func script(text string, args ...string) conform.Node {
	const ok = `ok() { read -r line; echo '{"src":"n1","dest":"c1","body":{"type":"'$1'","in_reply_to":'$2$3'}}'; }; `
	return conform.Node{Command: append([]string{"sh", "-c", ok + text, "sh"}, args...)}
}

func savedCase(t *testing.T, text string) *conform.Loaded {
	path := filepath.Join(t.TempDir(), "case.json")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	saved, err := conform.Load(t.Context(), path)
	require.NoError(t, err)
	return saved
}

const (
	initCase = `{"format": 1, "conform": "init"}`
	drawCase = `{"format": 1, "conform": "draw"}`
)

func TestMisconductIsAViolation(t *testing.T) {
	for text, did := range map[string]string{
		`exit 3`:                              "ended (exit status 3)",
		`sleep 1000 & exit 0`:                 "ended (exit status 0)",
		`exec >&-; sleep 1000`:                "closed its output",
		`echo hello`:                          `printed "hello"`,
		`yes`:                                 `printed "y"`,
		`yes | tr -d '\n'`:                    "a line without end",
		`cat`:                                 `"src" is "c1", and not "n1"`,
		`ok init_ok 2`:                        `"in_reply_to" is 2, and not 1`,
		`ok start_ok 1`:                       `and not "init_ok"`,
		`ok error 1 ',"code":13,"text":"no"'`: `error 13, "no"`,
		`ok init_ok 1; echo bye`:              `printed "bye"`,
	} {
		result, err := savedCase(t, initCase).Run(t.Context(), script(text))
		require.NoError(t, err)
		require.Equal(t, properties.Violated, result.Verdict, text)
		assert.Contains(t, result.Violation.Did, did)
		assert.Nil(t, result.Config)
	}
}

func TestANodeThatHangs(t *testing.T) {
	for _, text := range []string{`sleep 1000`, `printf '{'; sleep 1000`, `yes >&2`} {
		node := script(text)
		node.Wait = 5 * time.Millisecond
		result, err := savedCase(t, initCase).Run(t.Context(), node)
		require.NoError(t, err)
		assert.Equal(t, "printed no whole line in 20ms", result.Violation.Did)
		assert.Contains(t, result.Command, "-wait 5ms --")
	}
}

func TestOnlyTheEndOfTheLogIsKept(t *testing.T) {
	result, err := savedCase(t, initCase).Run(t.Context(), script(`seq 20000 >&2`))
	require.NoError(t, err)
	require.Len(t, result.Violation.Stderr, 30)
	assert.Equal(t, "20000", result.Violation.Stderr[29])
}

func TestRefusingToDraw(t *testing.T) {
	for text, want := range map[string]conform.DrawVerdict{
		`ok init_ok 1; read -r line; exit 1`:      conform.DrawRefused,
		`ok init_ok 1; ok error 2 ',"code":10'`:   conform.DrawRefused,
		`ok init_ok 1; ok error 2 ',"code":13'`:   conform.DrawViolated,
		`ok init_ok 1; ok draw_ok 2 ',"peers":1'`: conform.DrawViolated,

		`ok init_ok 1; ok draw_ok 2 ',"peers":[],"values":[],"salts":[]'; exit 1`: conform.DrawViolated,
	} {
		result, err := savedCase(t, drawCase).Run(t.Context(), script(text))
		require.NoError(t, err)
		assert.Equal(t, want, result.Draw, text)
		assert.Equal(t, want == conform.DrawRefused, result.Verdict == properties.Passed, text)
	}
}

func TestANodeThatCannotStart(t *testing.T) {
	_, err := savedCase(t, initCase).Run(t.Context(), conform.Node{Command: []string{"echo hello"}})
	assert.ErrorContains(t, err, `cannot start "echo hello"`)
}

func TestAnInterruptionLeavesNoProcess(t *testing.T) {
	if _, err := os.Stat("/proc/thread-self/children"); err != nil {
		t.Skip("only Linux can end a descendant that has left its group")
	}
	pipe := filepath.Join(t.TempDir(), "pids")
	require.NoError(t, syscall.Mkfifo(pipe, 0o600))
	ctx, cancel := context.WithCancel(t.Context())
	var pids []byte
	go func() {
		pids, _ = os.ReadFile(pipe)
		cancel()
	}()
	node := script(`sleep 1000 & setsid sh -c 'echo $$ $1 >"$0"; exec sleep 1000' "$1" "$$ $!" & wait`, pipe)
	result, err := conform.Run(ctx, job(node, noOptions))
	require.NoError(t, err)
	assert.Equal(t, properties.Unknown, result.Verdict)
	require.Len(t, strings.Fields(string(pids)), 3)
	for word := range strings.FieldsSeq(string(pids)) {
		pid, _ := strconv.Atoi(word)
		assert.ErrorIs(t, syscall.Kill(pid, 0), syscall.ESRCH)
	}
}
