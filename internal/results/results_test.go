package results

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// saveBoth saves a check and a sweep, which are unfinished if ctx has ended.
func saveBoth(ctx context.Context, t *testing.T) (checkPath, sweepPath string) {
	checkPath, sweepPath = filepath.Join(t.TempDir(), "check.json"), filepath.Join(t.TempDir(), "sweep.json")
	single, err := sample.Check(ctx, properties.Job{Config: model.Default(4)}, sample.Options{Trials: 10})
	require.NoError(t, err)
	require.NoError(t, Run{Check: single}.Save(checkPath))
	grid, err := sweep.Run(ctx, sweep.Grid{N: []int{4, 5}, Trials: 10}, sweep.Options{})
	require.NoError(t, err)
	require.NoError(t, Run{Sweep: grid}.Save(sweepPath))
	return checkPath, sweepPath
}

func TestKindsAreToldApart(t *testing.T) {
	checkPath, sweepPath := saveBoth(t.Context(), t)
	_, err := LoadAs(sweepPath, false)
	require.ErrorIs(t, err, errSweep)
	_, err = LoadAs(checkPath, true)
	require.ErrorIs(t, err, errCheck)
	_, _, err = LoadParts([]string{sweepPath, checkPath})
	require.ErrorContains(t, err, "one is a sweep")
}

func TestWindowsFilesReadAlike(t *testing.T) {
	checkPath, sweepPath := saveBoth(t.Context(), t)
	for _, path := range []string{checkPath, sweepPath} {
		clean, err := os.ReadFile(path)
		require.NoError(t, err)
		want, err := parseEither(clean)
		require.NoError(t, err)
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(string(clean), "\n", "\r\n"))
		require.NoError(t, err)
		got, err := parseEither([]byte(wide))
		require.NoError(t, err)
		assert.Equal(t, want.Sweep, got.Sweep)
		if want.Check != nil {
			assert.Equal(t, want.Check.Attacks, got.Check.Attacks)
		}
	}
}

func TestAFileNeverGoesBackwards(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var finished, started [2]string
	finished[0], finished[1] = saveBoth(t.Context(), t)
	started[0], started[1] = saveBoth(ended, t)
	for kind := range 2 {
		whole, err := Load(finished[kind])
		require.NoError(t, err)
		part, err := Load(started[kind])
		require.NoError(t, err)
		require.NoError(t, whole.MayReplace(finished[kind]))
		require.NoError(t, whole.MayReplace(started[kind]))
		require.NoError(t, part.Identity().Probe(finished[kind]))
		require.ErrorIs(t, part.Save(finished[kind]), ErrBehind)
		require.ErrorContains(t, whole.Save(started[1-kind]), "an unfinished run of another command")
	}
}

func TestColoursThatDifferInCaseAreNotRepeatedKeys(t *testing.T) {
	cfg := model.Default(4)
	cfg.Colors = []model.Group{{Name: "red", Count: 1}, {Name: "Red", Count: 1}, {Name: "wins", Count: 2}}
	r, err := sample.Check(t.Context(), properties.Job{Config: cfg}, sample.Options{Trials: 10})
	require.NoError(t, err)
	data, err := Run{Check: r}.encode()
	require.NoError(t, err)
	_, err = Parse(data)
	require.NoError(t, err)
	_, err = Parse([]byte(strings.ReplaceAll(string(data), `"Red": {`, `"red": {`)))
	require.ErrorContains(t, err, `repeats the key "red"`)
}
