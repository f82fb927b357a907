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

	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// saveBoth saves a check and a sweep, which are unfinished if ctx has ended.
func saveBoth(ctx context.Context, t *testing.T) (checkPath, sweepPath string) {
	checkPath, sweepPath = filepath.Join(t.TempDir(), "check.json"), filepath.Join(t.TempDir(), "sweep.json")
	single, err := sample.Check(ctx, properties.Job{Config: model.Default(4)}, sample.Options{Trials: 10})
	require.NoError(t, err)
	require.NoError(t, Save(checkPath, single))
	grid, err := sweep.Run(ctx, sweep.Grid{N: []int{4, 5}, Trials: 10}, sweep.Options{})
	require.NoError(t, err)
	require.NoError(t, Save(sweepPath, grid))
	return checkPath, sweepPath
}

func TestKindsAreToldApart(t *testing.T) {
	checkPath, sweepPath := saveBoth(t.Context(), t)
	_, err := Load(sweepPath)
	require.ErrorIs(t, err, errSweep)
	_, err = LoadSweep(checkPath)
	require.ErrorIs(t, err, errCheck)
	_, _, err = LoadAll([]string{sweepPath, checkPath})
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
		assert.Equal(t, want.sweep, got.sweep)
		if want.check != nil {
			assert.Equal(t, want.check.Attacks, got.check.Attacks)
		}
	}
}

func TestOnlyFinishedResultsAreReplaced(t *testing.T) {
	checkPath, sweepPath := saveBoth(t.Context(), t)
	require.NoError(t, MayReplace(checkPath, nil))
	require.NoError(t, MayReplace(sweepPath, nil))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	checkPath, sweepPath = saveBoth(ctx, t)
	for _, path := range []string{checkPath, sweepPath} {
		require.ErrorContains(t, MayReplace(path, nil), "unfinished run")
		require.NoError(t, MayReplace(path, []string{path}))
		require.NoError(t, os.WriteFile(path, []byte("notes"), 0o600))
		require.ErrorContains(t, MayReplace(path, nil), "not a result")
	}
}
