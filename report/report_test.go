package report_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/report"
)

type spy struct{ failure string }

func (*spy) Helper() {}

func (s *spy) Fatal(args ...any) { s.failure = fmt.Sprint(args...) }

type verdicts = map[properties.Name]properties.Verdict

func firstLine(r *properties.Result, want verdicts) string {
	var s spy
	report.Require(&s, r, want)
	line, _, _ := strings.Cut(s.failure, "\n")
	return line
}

func TestRequire(t *testing.T) {
	r, err := enumerate.Check(t.Context(), properties.Job{Config: model.Default(3)})
	require.NoError(t, err)
	report.Require(t, r, nil)
	report.Require(t, r, verdicts{properties.Agreement: properties.Proved, properties.Validity: properties.Passed})
	assert.Equal(t, "equilibrium is passed, want proved", firstLine(r, verdicts{properties.Equilibrium: properties.Proved}))
	assert.Equal(t, "agreement is proved, want violated", firstLine(r, verdicts{properties.Agreement: properties.Violated}))
	assert.Contains(t, firstLine(r, verdicts{"agreemnet": properties.Passed}), "agreemnet has no verdict")
	assert.Contains(t, firstLine(nil, nil), "no result")

	r.RequireSafe, r.BestCheat = true, &properties.BestCheat{Verdict: properties.Open}
	assert.Equal(t, "the best cheat is open, want safe", firstLine(r, nil))
	r.Risks[0].TooHigh = true
	assert.Contains(t, firstLine(r, nil), "above the limit")
	r.Properties[0].Verdict = properties.Unknown
	assert.Equal(t, "termination is unknown, want passed", firstLine(r, nil))
}

func TestAVariantIsToldUnderItsOwnRules(t *testing.T) {
	r, err := enumerate.Check(t.Context(), properties.Job{Config: model.Default(3), Rules: onlyK, Out: t.TempDir()})
	require.NoError(t, err)
	assert.NotContains(t, report.Text(r), "check replay", "the command cannot run these rules")
	html, err := report.Page(t.Context(), r, onlyK)
	require.NoError(t, err)
	assert.Contains(t, string(html), "violates agreement")
	_, err = report.Page(t.Context(), r, model.Rules{})
	require.ErrorContains(t, err, "changes to Conflict, and these rules change no rule")

	trace, err := counterexamples.Load(r.Property(properties.Agreement).Trace)
	require.NoError(t, err)
	text, err := report.Story(t.Context(), trace, model.Rules{})
	require.NoError(t, err)
	assert.NotContains(t, text, "No property is violated")
	assert.Contains(t, text, "were not run")
	html, err = report.StoryPage(t.Context(), trace, model.Rules{})
	require.NoError(t, err)
	assert.NotContains(t, strings.ToLower(string(html)), "no property is violated")
}

func TestUsersProgramsDoNotLinkPackageTesting(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	require.NoError(t, err)
	require.Contains(t, strings.Fields(string(out)), "html/template")
	assert.NotContains(t, strings.Fields(string(out)), "testing")
}
