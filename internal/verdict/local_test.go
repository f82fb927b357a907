package verdict

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// withoutLocal returns an exhaustive report whose runs have no figures of single agents.
func withoutLocal(t testing.TB, n, workers int) *Report {
	t.Helper()
	cfg := model.Default(n)
	cfg.Coalition = 1
	r, err := New(properties.Job{Config: cfg, Workers: workers}, properties.Exhaustive)
	require.NoError(t, err)
	r.Result.Outcomes = new(properties.Outcomes)
	for _, name := range r.Result.Strategies {
		r.Result.Attacks = append(r.Result.Attacks, properties.Attack{Strategy: name})
	}
	return r
}

func TestSampleLocalFillsOnlyTheGaps(t *testing.T) {
	sampled := func(workers int) *properties.Result {
		r := withoutLocal(t, 6, workers)
		r.Result.Attacks[0].Local = new(properties.Local)
		require.NoError(t, r.SampleLocal(t.Context()))
		return r.Result
	}
	result := sampled(1)
	assert.Equal(t, result, sampled(3))
	assert.Zero(t, *result.Attacks[0].Local)
	assert.Nil(t, result.Local.Convinced)
	assert.Positive(t, result.Local.Misled.Count)
	for _, attack := range result.Attacks[1:] {
		assert.True(t, attack.Local.Misled.Sampled())
		assert.EqualValues(t, maxLocalTrials, attack.Local.Convinced.Trials)
	}
}

func BenchmarkSampleLocal(b *testing.B) {
	for name, n := range map[string]int{"small": 6, "large": 1000} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, withoutLocal(b, n, 1).SampleLocal(b.Context()))
			}
		})
	}
}
