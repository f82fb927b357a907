package render

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The runs that the command can make are tested in cmd/check. These are the others.

func screenOf(r *properties.Result) string { return Check(r).Text(document.Style{Brief: true}) }

func TestTheUsualScreensAreWhole(t *testing.T) {
	for _, r := range []*properties.Result{six(), sixSealed(), check(t, properties.Job{Config: model.Default(200)}, 200)} {
		assert.NotContains(t, screenOf(r), "Not all of it fits")
	}
}

func TestThePageOpensWithTheScreen(t *testing.T) {
	d := Check(six())
	opening, _, _ := strings.Cut(html(t, d), "<h2>")
	for _, answer := range d.Screen.Answers {
		assert.Contains(t, opening, answer.Headline)
		for _, line := range answer.Lines {
			assert.Contains(t, opening, strings.ReplaceAll(line.Text, "'", "&#39;"))
		}
	}
}

func TestEveryViolationKeepsItsTrace(t *testing.T) {
	r := new(*six())
	r.Properties = slices.Clone(r.Properties)
	for i, p := range r.Properties {
		r.Properties[i].Verdict = properties.Violated
		r.Properties[i].Trace = "counterexamples/found/" + string(p.Name) + "-1a8c32ee.json"
	}
	text := screenOf(r)
	assert.LessOrEqual(t, strings.Count(text, "\n"), 24)
	for _, p := range r.Properties {
		assert.Contains(t, text, "check replay "+p.Trace+"\n")
	}
	assert.Contains(t, text, "Exposed: spoil")
}

func TestAScreenUnderChangedRules(t *testing.T) {
	onlyK := model.Rules{Conflict: func(held, pushed *model.Certificate) bool { return held.K != pushed.K }}
	text := screenOf(check(t, properties.Job{Config: model.Default(3), Rules: onlyK, Out: t.TempDir()}, 0))
	assert.LessOrEqual(t, strings.Count(text, "\n"), 24)
	assert.NotRegexp(t, `\p{Greek}|check replay|check plan`, text)
	assert.Contains(t, flowed(text), "With changed rules: Conflict.")
	assert.Contains(t, text, "Violated: agreement")
	assert.Contains(t, text, "report.Story")
}

func TestAScreenClaimsNoMoreThanWasMeasured(t *testing.T) {
	almostOne := new(big.Rat).SetFrac64(1<<62-1, 1<<62)
	for want, p := range map[string]properties.Probability{
		"-":               {},
		"0%":              properties.Exactly(new(big.Rat)),
		"3.4%":            properties.Exactly(big.NewRat(336, 10000)),
		"1 in 2.0 × 10^9": properties.Exactly(big.NewRat(1, 2e9)),
		"99.96%":          properties.Exactly(big.NewRat(9996, 10000)),
		"almost 100%":     properties.Exactly(almostOne),
		"under 0.37%":     counted(0, 1000),  // the bound is 0.3682%
		"0.48% to 1.9%":   counted(10, 1000), // 0.4806% to 1.831%
		"47% to 100%":     counted(5, 5),     // from 47.8%
	} {
		assert.Equal(t, want, percentOrRange(p))
	}
}
