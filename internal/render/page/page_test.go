package page

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sampled(t *testing.T, cfg model.Config, trials int64) *properties.Result {
	return must(sample.Check(t.Context(), properties.Job{Config: cfg, Out: t.TempDir()}, sample.Options{Trials: trials, Seed: 1}))
}

func exact(t *testing.T, n int, verify model.Checks) *properties.Result {
	cfg := model.Default(n)
	cfg.Verify = verify
	return must(enumerate.Check(t.Context(), properties.Job{Config: cfg, Out: t.TempDir()}))
}

func pageOfCheck(t *testing.T, r *properties.Result) []byte {
	return must(Of(t.Context(), render.Check(r), model.Rules{}))
}

func TestALostTraceLeavesTheVerdicts(t *testing.T) {
	r := exact(t, 3, model.Paper)
	require.NoError(t, os.Remove(r.Property(properties.Forgery).Trace))
	html := string(pageOfCheck(t, r))
	assert.Contains(t, html, "Violated: forgery")
	assert.Contains(t, html, "is not shown: cannot read")
}

func TestAChartThatShowsNothingIsLeftOut(t *testing.T) {
	lossy := model.Default(6)
	lossy.Loss = 0.03
	ring := model.Default(6)
	ring.Graph = &model.Graph{Name: "ring"}
	for _, cfg := range []model.Config{lossy, ring} {
		html := string(pageOfCheck(t, sampled(t, cfg, 50)))
		assert.NotContains(t, html, "Share, best cheat and ceiling")
		assert.Contains(t, html, "Wins against fair share")
		hasCurve := strings.Contains(html, "no consensus, computed")
		assert.Equal(t, hasCurve, strings.Contains(html, "Failure rate against q"), "one point is no chart")
	}
}
