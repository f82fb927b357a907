package mutants

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var (
	mutants    = flag.Int("mutants", 0, "build the checker from each listed edit of the model and from this many random ones, as CI does")
	mutantSeed = flag.Uint64("mutant-seed", 1, "picks the random edits")
)

// report is what testdata/mutant prints of one instance.
type report struct {
	Exact, Sampled   *properties.Result
	Refused, Stopped string
	Behavior         uint64
}

// run builds a mutant and returns its reports, which end early if it crashes or hangs.
func (m mutant) run(t *testing.T, configs ...model.Config) (reports []report, unbuilt error) {
	dir, replace := t.TempDir(), map[string]string{}
	if m.file != "" {
		original, err := filepath.Abs(filepath.Join(root, m.file))
		require.NoError(t, err)
		replace[original] = filepath.Join(dir, "edited.go")
		require.NoError(t, os.WriteFile(replace[original], []byte(m.text), 0o600))
	}
	overlay, binary := filepath.Join(dir, "overlay.json"), filepath.Join(dir, "mutant.exe")
	require.NoError(t, os.WriteFile(overlay, toJSON(t, map[string]map[string]string{"Replace": replace}), 0o600))
	build := exec.CommandContext(t.Context(), "go", "build", "-overlay", overlay, "-buildvcs=false", "-gcflags=../../...=-l -dwarf=false", "-ldflags=-s -w", "-o", binary, "./testdata/mutant")
	build.Env = append(os.Environ(), "GOGC=400") // all of these only save time
	if out, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, out)
	}
	// Only an edit that loops for ever takes more than seconds.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, binary)
	command.Stdin = bytes.NewReader(toJSON(t, configs))
	out, _ := command.Output()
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

func TestListedMutants(t *testing.T) {
	if *mutants == 0 {
		t.Skip("it builds the checker many times: pass -mutants 20")
	}
	for _, m := range listedMutants(t) {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			reports, err := m.run(t, model.Default(6))
			require.NoError(t, err)
			require.Len(t, reports, 1)
			r := reports[0].Exact
			require.NotNil(t, r, reports[0].Refused)
			assert.Nil(t, r.Outcomes)
			assert.Nil(t, r.BestCheat.Ceiling)
			assert.Contains(t, r.Property(properties.Validity).Detail, m.finds)
			for _, p := range r.Properties {
				assert.NotEqual(t, properties.Proved, p.Verdict, p.Name)
			}
			if m.violates != "" {
				assert.Equal(t, properties.Violated, r.Property(m.violates).Verdict, m.violates)
			}
			// No single forger borrows an honest label, so none of their trials meets Recognize.
			if engine, _, _ := strings.Cut(m.name, ":"); (engine == "definition" || engine == "fast") && !strings.Contains(m.name, "Recognize") {
				assert.Contains(t, reports[0].Stopped, "the fast path and the definition")
			}
			t.Log(r.Property(properties.Validity).Detail)
		})
	}
}

func TestRandomMutants(t *testing.T) {
	if *mutants == 0 {
		t.Skip("it builds the checker many times: pass -mutants 20")
	}
	configs := []model.Config{model.Default(4), {N: 5, Q: 3, M: 4, Faulty: 1, Coalition: 2, Colors: []model.Group{{Name: "c1", Count: 3}, {Name: "c2", Count: 1}}, Verify: model.Paper, TieBreak: true}}
	unedited, err := mutant{}.run(t, configs...)
	require.NoError(t, err)
	require.Len(t, unedited, len(configs))
	for _, r := range unedited {
		require.NotZero(t, r.Behavior, r.Refused)
	}
	for _, m := range randomMutants(t, *mutantSeed)[:*mutants] {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			reports, err := m.run(t, configs...)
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
