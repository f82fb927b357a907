package bounded_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// assertGives asserts that narrow bounds meet what rounds to a value of so many digits.
func assertGives(t *testing.T, value, rounding float64, p properties.Probability) {
	t.Helper()
	assert.LessOrEqual(t, p.Low, value*(1+rounding))
	assert.GreaterOrEqual(t, p.High, value*(1-rounding))
	assert.InEpsilon(t, p.Low, p.High, 1e-7)
}

func TestTheReferenceValuesOfLargeElections(t *testing.T) {
	const twelveDigits = 5e-12
	rows := reference.Load(t).Large
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cfg := row.Config()
		cfg.Coalition = 1
		strict := figures(enclosed(t, properties.Job{Config: cfg}))
		assertGives(t, row.Consensus, twelveDigits, strict["consensus"])
		assertGives(t, row.Good, twelveDigits, strict["good"])
		assertGives(t, row.DropAllWinsStrict, twelveDigits, strict["drop-all: coalition wins"])

		cfg.Verify = model.Paper
		paper := figures(enclosed(t, properties.Job{Config: cfg}))
		assertGives(t, row.DropAllWinsPaper, twelveDigits, paper["drop-all: coalition wins"])
	}
}

func TestTheReferenceValuesOfNoConsensus(t *testing.T) {
	const eightDigits = 5e-8
	rows := reference.Load(t).NoConsensus
	require.NotEmpty(t, rows)
	for _, row := range rows {
		outcomes := enclosed(t, properties.Job{Config: row.Config()}).Outcomes
		failure := outcomes.Failure
		assertGives(t, row.Value, eightDigits, properties.Between(failure.Low, failure.High+outcomes.Split.High))
	}
}

func TestTheBoundsAgreeToSixDigitsAtTheDefaults(t *testing.T) {
	sizes := []int{17, 18, 100, 1000}
	if *whole {
		sizes = append(sizes, 19, 20, 33, 317, 3000, 10_000)
	}
	for _, n := range sizes {
		plain := model.Default(n)
		plain.Coalition = 1
		withOptions := plain
		withOptions.Colors = []model.Group{{Name: "red", Count: n / 3}, {Name: "blue", Count: n - n/3}}
		withOptions.TieBreak = true
		withOptions.Alarm = true
		for _, cfg := range []model.Config{plain, withOptions} {
			all := figures(enclosed(t, properties.Job{Config: cfg}))
			names := []string{"consensus", "failure", "good", "drop-all: coalition wins"}
			for name := range all {
				if strings.HasPrefix(name, "wins of ") {
					names = append(names, name)
				}
			}
			for _, name := range names {
				assert.InEpsilon(t, all[name].Low, all[name].High, 2e-8, "%s of %+v", name, cfg)
			}
			assert.Less(t, all["split"].High, 1e-20)
			assert.Less(t, all["disagreement"].High, all["failure"].High/100)
		}
	}
}

func TestOnlyWhatCannotHappenHasAnUpperBoundOfZero(t *testing.T) {
	for _, q := range []int{1, 10_000} {
		cfg := model.Default(1000)
		cfg.Q = q
		cfg.Coalition = 2
		for name, p := range figures(enclosed(t, properties.Job{Config: cfg})) {
			isImpossible := name == "lie-k: accepted" || strings.HasSuffix(name, ": wins of 2")
			assert.Equal(t, isImpossible, p.High == 0, "%s at q = %d", name, q)
		}
	}
}

// With few rounds and a small m the figures are large, so samples can tell.
func TestTheBoundsMeetSamples(t *testing.T) {
	const tail = 1e-7 // there are thousands of figures
	random := rand.New(rand.NewPCG(19, 3))
	for range gridSize(1, 16) {
		n := 17 + random.IntN(30)
		cfg := dress(random, n, 3+random.IntN(8), pick(random, model.Residue(2*n), model.Default(n).M))
		job := properties.Job{Config: cfg}
		sampled, err := sample.Check(t.Context(), job, sample.Options{Trials: int64(gridSize(1000, 5000)), Seed: 1})
		require.NoError(t, err)
		result := enclosed(t, job)
		bounds := figures(result)
		for name, p := range figures(sampled) {
			seen := stats.ClopperPearson(p.Count, p.Trials, tail)
			assert.LessOrEqual(t, bounds[name].Low, seen.High, "%s of %+v", name, cfg)
			assert.GreaterOrEqual(t, bounds[name].High, seen.Low, "%s of %+v", name, cfg)
		}
		for i, a := range sampled.Attacks {
			convinced := result.Attacks[i].Local.Convinced
			seen := stats.MeanOfShares(a.Local.Convinced.Value, a.Local.Convinced.Trials, tail)
			assert.LessOrEqual(t, convinced.Low, seen.High, "convinced by %s of %+v", a.Strategy, cfg)
			assert.GreaterOrEqual(t, convinced.High, seen.Low, "convinced by %s of %+v", a.Strategy, cfg)
		}
	}
}
