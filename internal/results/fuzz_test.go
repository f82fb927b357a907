package results_test

import (
	"encoding/json"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// FuzzResult reads any bytes as check merge would. They are refused in one line,
// or they merge into a result that can be printed, saved and read again.
func FuzzResult(f *testing.F) {
	job := properties.Job{Config: model.Default(2)}
	exhaustive, err := enumerate.Check(f.Context(), job)
	require.NoError(f, err)
	f.Add(fuzzSeed(f, exhaustive))

	job.Config = model.Config{N: 4, Q: 3, M: 5, Faulty: 1, Coalition: 1, Colors: []model.Group{{Name: "a\x1b", Count: 1}, {Name: "b", Count: 2}}}
	job.Chi, job.MaxRisk = 2, new(0.5)
	for _, o := range []sample.Options{{Trials: 9}, {Trials: 90, Seed: 7, Shard: 1, Shards: 3}} {
		sampled, err := sample.Check(f.Context(), job, o)
		require.NoError(f, err)
		// Merging works from the counts alone. Without the rest, more mutations reach them.
		seed := fuzzSeed(f, &properties.Result{
			Format: sampled.Format, Mode: sampled.Mode, Config: sampled.Config, Strategies: sampled.Strategies, Sampling: sampled.Sampling,
			Chi: sampled.Chi, Epsilon: sampled.Epsilon, MaxRisk: sampled.MaxRisk, Properties: sampled.Properties[:1],
		})
		require.NoError(f, mergeFuzzed(f, seed))
		f.Add(seed)
	}
	swept, err := sweep.Run(f.Context(), sweep.Grid{N: []int{2}, Coalition: []int{0, 2}, Trials: 9}, sweep.Options{})
	require.NoError(f, err)
	require.NoError(f, mergeFuzzedSweep(f, fuzzSeed(f, swept)))
	f.Add(fuzzSeed(f, swept))

	oneLine := regexp.MustCompile(`^[^\r\n]+$`)
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, err := range []error{mergeFuzzed(t, data), mergeFuzzedSweep(t, data)} {
			if err != nil {
				require.Regexp(t, oneLine, err.Error())
			}
		}
	})
}

func fuzzSeed[Result any](f *testing.F, r *Result) []byte {
	data, err := json.Marshal(r)
	require.NoError(f, err)
	return data
}

func mergeFuzzed(t testing.TB, data []byte) error {
	part, err := results.Parse(data)
	if err != nil {
		return err
	}
	r, err := request.Of(part)
	if err != nil {
		return err
	}
	job, err := r.Job()
	if err != nil || job.Config.N*job.Config.Q > 200 {
		return err
	}
	merged, err := sample.Merge(t.Context(), job, part, part)
	if err != nil {
		return err
	}
	require.NotRegexp(t, `[\x00-\x09\x0b-\x1f\x7f-\x9f]`, render.Check(merged).Text(document.Style{}), "a file must not drive the terminal")
	saved, err := json.Marshal(merged)
	require.NoError(t, err, "a figure is NaN or infinite")
	again, err := results.Parse(saved)
	require.NoError(t, err)
	require.Empty(t, request.FlagsOf(again).Differ(request.FlagsOf(part).Without("-shard")))
	return nil
}

func mergeFuzzedSweep(t testing.TB, data []byte) error {
	part, err := results.ParseSweep(data)
	if err != nil {
		return err
	}
	large := func(size int) bool { return size > 16 }
	if g := part.Grid; slices.ContainsFunc(slices.Concat(g.N, g.Q), large) || len(g.Gamma) > 0 {
		return nil
	}
	merged, err := sweep.Merge(t.Context(), "", part, part)
	if err != nil {
		return err
	}
	saved, err := json.Marshal(merged)
	require.NoError(t, err, "a figure is NaN or infinite")
	_, err = results.ParseSweep(saved)
	require.NoError(t, err)
	return nil
}
