package premises

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

func TestEveryDefaultSizeIsExaminedWhole(t *testing.T) {
	for n := 2; n <= maxLarge; n++ {
		cfg := model.Default(n)
		cfg.Coalition = n / 2 // which makes the most copies
		require.True(t, Affordable(cfg), "n = %d", n)
	}
}

func TestTheLongPartKeepsToItsBudgetAndItsScope(t *testing.T) {
	for _, n := range []int{2, 17, 1000, 10_000} {
		for _, q := range []int{121, 633, 1001, 4999, 10_000} {
			for _, roles := range []struct{ faulty, members int }{{0, 0}, {0, 1}, {0, n - 1}, {n - 1, 0}, {n - 2, 1}} {
				cfg := model.Config{N: n, Q: q, M: 9, Faulty: roles.faulty, Coalition: roles.members}
				e, err := newExaminer(longInstance(cfg), model.Rules{}, long, 1)
				require.NoError(t, err, "%+v", cfg)
				staggers := e.longStaggers()
				assert.LessOrEqual(t, e.cfg.N*q, maxVotes)
				assert.LessOrEqual(t, float64(len(staggers))*readsIn(e.cfg), longReads)

				reached := map[model.Round]bool{}
				for _, stagger := range staggers {
					for i := range e.roundsEachStagger() {
						reached[e.staggered(i, stagger)] = true
					}
				}
				assert.True(t, reached[1] && reached[model.Round(q)], "%+v", cfg)
				assert.Equal(t, e.roundsReached(), len(reached), "%+v", cfg)
			}
		}
	}
}

func TestTheLongPartFindsAFaultInAnyOneRound(t *testing.T) {
	cfg := model.Config{N: 6, Q: 14, M: 100, Coalition: 2, Verify: model.Strict, Alarm: true}
	const noFault = noRound
	for faulty := noFault; int(faulty) <= cfg.Q; faulty++ {
		skipsOneRound := model.Rules{Audit: func(held *model.Certificate, entry model.Entry) model.Checks {
			if entry.Round == faulty {
				return 0
			}
			return model.Standard().Audit(held, entry)
		}}
		e, err := newExaminer(cfg, skipsOneRound, long, 1)
		require.NoError(t, err)
		require.Contains(t, e.longScope(cfg), "in each round")
		found, err := e.runCases(t.Context(), e.longFamilies()...)
		require.NoError(t, err)
		assert.Equal(t, faulty == noFault, found.Mismatch == "", "round %d: %s", faulty, found.Mismatch)
	}
}
