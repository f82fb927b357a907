package story_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

func known(t *testing.T, name string) *story.Story {
	trace, err := counterexamples.Known(name)
	require.NoError(t, err)
	s, err := story.Replay(t.Context(), trace)
	require.NoError(t, err)
	return s
}

func trial(t *testing.T, cfg model.Config, rules model.Rules, name string, i int64) *story.Story {
	var play model.Strategy
	if name != "" {
		plays, err := strategy.Parse(name, cfg)
		require.NoError(t, err)
		play = plays[0]
	}
	trace, err := counterexamples.Record(t.Context(), counterexamples.Case{Config: cfg, Rules: rules, Strategy: play, Choices: sample.Choices(1, play, i)})
	require.NoError(t, err)
	s, err := story.Under(t.Context(), trace, rules)
	require.NoError(t, err)
	return s
}

// told is the text with its wrapping undone, once that is seen to fit.
func told(t *testing.T, s *story.Story) string {
	text := s.Text(func(title string) string { return "\n" + words.Wrap(0, title) })
	for line := range strings.SplitSeq(text, "\n") {
		require.LessOrEqual(t, words.Columns(line), 80, line)
	}
	require.Len(t, keyMoments(s), 1)
	return strings.Join(strings.Fields(text), " ")
}

func TestSpoilSaysWhoWasSpoiltAndWhyNoCheckFired(t *testing.T) {
	s := known(t, "spoil")
	assert.Contains(t, keyMoments(s)[0].Text, "Agent 3 is spoilt: its k rises from 0 to 9. Agent 2 is spoilt: its k rises from 1 to 9.")
	assert.Contains(t, told(t, s), "Only the winner's certificate is verified, and X1 has exactly the votes that were declared for agent 1. The undeclared votes are in C2 and C3")
	assert.Contains(t, s.Conclusion(), "the election is stolen: with no cheating, colour 2 wins")

	sealed := known(t, "spoil-sealed")
	assert.False(t, sealed.Stolen())
	assert.Contains(t, told(t, sealed), "A sealed list shows whom each vote is for, but not its value")
	assert.Contains(t, keyMoments(sealed)[0].Text, "Agent 2 catches C2")
}

func TestACaughtCertificateIsTheKeyStep(t *testing.T) {
	cfg := model.Default(20)
	cfg.Coalition = 4
	s := trial(t, cfg, model.Rules{}, "equivocate", 7)
	key := keyMoments(s)[0]
	require.NotZero(t, s.End.Decision(key.Agent).Caught)
	assert.Regexp(t, fmt.Sprintf(`^Agent %d catches %s by the check .* showed it a list that gives agent`, key.Agent, s.Name(s.End.Held(key.Agent))), key.Text)
	for _, m := range s.Moments() {
		if strings.Contains(m.Text, "forges") {
			assert.Contains(t, m.Text, s.Name(s.End.Held(key.Agent)), "a forgery that lost is beside the point")
		}
	}
}

func TestTheLostMessageIsTheOneThatMattered(t *testing.T) {
	s := known(t, "lost-vote")
	assert.Equal(t, "A message is lost, and the election fails", s.Headline())
	assert.Contains(t, keyMoments(s)[0].Text, "agent 2's vote of 3 for agent 1 is lost. So C1 lacks a declared vote")

	// With no coalition, nothing but a loss can make a check fire.
	cfg := model.Config{N: 12, Q: 8, M: 1728, Verify: model.Strict, Loss: 0.01, Graph: &model.Graph{Name: "regular:6"}}
	caught := 0
	for i := range int64(30) {
		if s := trial(t, cfg, model.Rules{}, "", i); s.Facts.Caught != 0 {
			caught++
			assert.Contains(t, keyMoments(s)[0].Text, "This loss makes the election fail")
			assert.NotRegexp(t, "cheat|forges", told(t, s))
			assert.Contains(t, told(t, s), "LOST")
			assert.Contains(t, told(t, s), "agent 1 is next to agents")
		}
	}
	assert.Greater(t, caught, 5)
}

func TestAStoryExplainsNoRuleThatWasChanged(t *testing.T) {
	standardOnly := map[string]string{
		"Tally": "its k is the sum|k must be the sum", "Adopt": "keeps the one with the lowest|On equal k|has not reached everyone",
		"Conflict": "They differ|one that gets another fails|No push in Coherence showed", "Decide": "No check objects, so",
		"Audit": "must be one that|may be missing|anything in its ledger", "Inspect": "k must be the sum", "Recognize": "must know it as its own",
	}
	cfg := model.Config{N: 4, Q: 3, M: 5, Coalition: 1, Verify: model.Strict}
	for _, bug := range planted.Bugs {
		for i, name := range []string{"", "", "", "", "lie-k", "drop-all", "impersonate", "spoil"} {
			s := trial(t, cfg, bug.Rules, name, int64(i))
			facts, err := s.Trace.Replay(t.Context(), bug.Rules)
			require.NoError(t, err)
			require.Equal(t, facts, s.Facts)
			for _, rule := range bug.Rules.Changed() {
				assert.NotRegexp(t, standardOnly[rule], told(t, s))
			}
			lacking, err := story.Replay(t.Context(), s.Trace)
			require.NoError(t, err)
			assert.NotEqual(t, properties.Passed, lacking.Verdict())
			assert.NotContains(t, told(t, lacking), "No property is violated")
		}
	}
}

func TestEveryKnownTraceIsTold(t *testing.T) {
	for _, name := range counterexamples.KnownNames() {
		assert.Contains(t, told(t, known(t, name)), "Outcome: ")
	}
}

func TestAnyExecutionIsTold(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		cfg := model.Config{
			N: rapid.IntRange(4, 7).Draw(r, "n"), Q: rapid.IntRange(1, 4).Draw(r, "q"), M: rapid.SampledFrom([]model.Residue{1, 7, 1 << 63}).Draw(r, "m"),
			Faulty: 1, Coalition: rapid.IntRange(1, 2).Draw(r, "t"), Verify: model.Checks(rapid.IntRange(0, 15).Draw(r, "checks")),
			Sealed: rapid.Bool().Draw(r, "sealed"), TieBreak: rapid.Bool().Draw(r, "tie-break"), Loss: rapid.SampledFrom([]float64{0, 0.05, 0.3, 1}).Draw(r, "loss"),
			Graph: rapid.SampledFrom([]*model.Graph{nil, {Name: "ring"}, {Name: "star"}}).Draw(r, "graph"),
			Alarm: rapid.Bool().Draw(r, "alarm"), Resend: rapid.IntRange(0, 2).Draw(r, "tries"),
			Crash: rapid.SampledFrom([]float64{0, 0, 0.2, 0.6, 1}).Draw(r, "crash"),
		}
		rules := rapid.SampledFrom(append([]planted.Change{{}, {}, {}}, planted.Bugs...)).Draw(r, "rules").Rules
		s := trial(t, cfg, rules, rapid.SampledFrom(append(strategy.Names(), "")).Draw(r, "strategy"), rapid.Int64Range(0, 1000).Draw(r, "trial"))
		require.NotRegexp(r, `%!|[aA]gent 0\b|label 0\b`, told(t, s))
		claimsAreTrue(r, s, told(t, s))
		for _, m := range s.Moments() {
			require.True(r, m.Step >= 0 && m.Step < len(s.Steps()) && m.Agent >= 1, m.Text)
			require.NotContains(r, m.Text, "  ", "a name is missing")
		}
	})
}
