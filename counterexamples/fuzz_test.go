package counterexamples_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

// FuzzTrace reads any bytes as check replay would. They are refused in one line,
// or they are a trace that can be told.
func FuzzTrace(f *testing.F) {
	paths, err := filepath.Glob("known/*.json")
	require.NoError(f, err)
	require.NotEmpty(f, paths)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(data)
	}
	f.Add([]byte(traceOfEveryAction))
	f.Add([]byte("\xef\xbb\xbf" + traceOfEveryAction))
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := tellFuzzed(t, data); err != nil {
			require.Regexp(t, `^[^\r\n]+$`, err.Error(), "an error is one line")
			require.NotContains(t, err.Error(), "panicked", "the model recovers from a panic, but it is still one")
		}
	})
}

func TestFuzzSeedWithEveryActionIsTold(t *testing.T) {
	require.NoError(t, tellFuzzed(t, []byte(traceOfEveryAction)))
}

func tellFuzzed(t *testing.T, data []byte) error {
	trace, err := counterexamples.Parse(data)
	if err != nil || trace.Config.N*trace.Config.Q > 1000 {
		return err
	}
	s, err := story.Replay(t.Context(), trace)
	if err != nil {
		return err
	}
	require.NotRegexp(t, `[\x00-\x09\x0b-\x1f\x7f-\x9f]`, s.Text(func(title string) string { return title }), "a file must not drive the terminal")
	// The story watches every message, so it runs the rounds that a plain replay skips.
	facts, err := trace.Replay(t.Context(), model.Rules{})
	require.NoError(t, err)
	require.Equal(t, facts, s.Facts)
	require.Equal(t, facts.Accepted != 0, s.Summary().ForgeryAccepted)
	return nil
}

const traceOfEveryAction = `{"format":1,"risk":"failure","strategy":"s\u001b","changed_rules":["Tally\u0007"],
"config":{"n":3,"q":2,"m":"5","faulty":1,"faulty_set":[2],"coalition":1,"colors":[{"name":"a\r","count":1},{"name":"b","count":1}],"verify":"paper"},
"agents":[
{"agent":1,"commitment":[1,2],"intention":[{"to":3,"value":"1"},{"to":1,"value":"2"}],"find_min":[3,1],"coherence":[3,2]},
{"agent":3,"commitment":[1,2],"intention":[{"to":3,"value":"3"},{"to":2,"value":"4"}],"find_min":[1,1],"coherence":[1,3]}],
"actions":[
{"phase":"commitment","round":1,"member":1,"do":"intend","intention":[{"to":1,"value":"0"},{"to":3,"value":"1"}]},
{"phase":"commitment","round":1,"member":1,"do":"declare","peer":3},
{"phase":"commitment","round":2,"member":1,"do":"pull","peer":3},
{"phase":"voting","round":1,"member":1,"do":"vote","peer":3,"value":"1"},
{"phase":"voting","round":2,"member":1,"do":"idle"},
{"phase":"find_min","round":1,"member":1,"do":"ignore","peer":3},
{"phase":"find_min","round":1,"after":true,"member":1,"do":"hold","certificate":{"k":"1","votes":[],"color":2,"owner":2}},
{"phase":"find_min","round":2,"member":1,"do":"offer","peer":3,"certificate":{"k":"0","votes":[{"voter":2,"round":1,"value":"0"}],"color":1,"owner":3}},
{"phase":"coherence","round":1,"member":1,"do":"insist","certificate":{"k":"9","color":0,"owner":7}},
{"phase":"coherence","round":2,"member":1,"do":"push","peer":3,"certificate":{"k":"0","color":1,"owner":1}}]}`
