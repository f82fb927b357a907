package mutants

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var mutantSeed = flag.Uint64("mutant-seed", 1, "picks the random edits")

// report is what testdata/mutant prints of one instance.
type report struct {
	Exact, Sampled *properties.Result
	Refused        string
	Behavior       uint64
}

// reportsOf builds testdata/mutant from edited source and returns its reports, which end early
// if it crashes or hangs. The error says that it does not compile.
func reportsOf(t *testing.T, source editedFiles, configs ...model.Config) ([]report, error) {
	binary, err := build(t, source, "./internal/mutants/testdata/mutant")
	if err != nil {
		return nil, err
	}
	// Only an edit that loops for ever takes more than seconds.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, binary)
	command.Stdin = bytes.NewReader(toJSON(t, configs))
	out, _ := command.Output()
	var reports []report
	for lines := json.NewDecoder(bytes.NewReader(out)); lines.More(); {
		reports = append(reports, report{})
		require.NoError(t, lines.Decode(&reports[len(reports)-1]))
	}
	return reports, nil
}

func toJSON[T any](t *testing.T, value T) []byte {
	data, err := json.Marshal(value)
	require.NoError(t, err)
	return data
}

func TestRandomMutants(t *testing.T) {
	skipUnlessAsked(t)
	colors := []model.Group{{Name: "c1", Count: 3}, {Name: "c2", Count: 1}}
	configs := []model.Config{
		model.Default(4),
		{N: 5, Q: 3, M: 4, Faulty: 1, Coalition: 2, Colors: colors, Verify: model.Paper, TieBreak: true},
	}
	unedited, err := reportsOf(t, nil, configs...)
	require.NoError(t, err)
	require.Len(t, unedited, len(configs))
	for _, r := range unedited {
		require.NotZero(t, r.Behavior, r.Refused)
	}
	for _, m := range randomMutants(t, *mutantSeed)[:*mutants] {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			reports, err := reportsOf(t, m.source, configs...)
			if err != nil {
				t.Skip("it does not compile")
			}
			exact := 0
			for i, r := range reports {
				if r.Exact == nil || r.Exact.Outcomes == nil {
					continue
				}
				exact++
				assert.Equal(t, unedited[i].Behavior, r.Behavior, "it gives fractions although executions end differently")
				assert.Equal(t, fractions(unedited[i].Exact), fractions(r.Exact))
				for j, p := range r.Exact.Properties {
					assert.False(t, p.Verdict == properties.Proved && unedited[i].Exact.Properties[j].Verdict != p.Verdict, p.Name)
				}
				if r.Sampled != nil {
					agree(t, r.Exact, r.Sampled)
				}
			}
			t.Logf("fractions for %d of %d instances", exact, len(configs))
		})
	}
}
