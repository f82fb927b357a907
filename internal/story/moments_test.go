package story_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

func TestTheKeyMomentIsWhereTheOutcomeIsSettled(t *testing.T) {
	for name, stage := range map[string]string{"drop-all": story.Certificates, "impersonate": "Find-Min", "split": "Find-Min", "failure": "Coherence", "spoil": "Voting", "lost-vote": "Voting"} {
		trace, err := counterexamples.Load("../../counterexamples/known/" + name + ".json")
		require.NoError(t, err)
		s, err := story.Replay(t.Context(), trace)
		require.NoError(t, err)
		keys := keyMoments(s)
		require.Len(t, keys, 1, name)
		assert.Equal(t, stage, s.Steps()[keys[0].Step].Stage, name)
	}
}

func keyMoments(s *story.Story) []story.Moment {
	return slices.DeleteFunc(s.Moments(), func(m story.Moment) bool { return !m.Key })
}

func TestEveryStrategyIsToldInSteps(t *testing.T) {
	for trial := range int64(24) {
		cfg := model.Config{N: 5, Q: 1 + int(trial%3), M: 7, Faulty: 1, Coalition: 2, Verify: []model.Checks{model.Paper, model.Strict}[trial%2]}
		all, err := strategy.Parse("all", cfg)
		require.NoError(t, err)
		for _, play := range append(all, nil) {
			trace, err := counterexamples.Record(t.Context(), counterexamples.Case{Config: cfg, Strategy: play, Choices: sample.Choices(1, play, trial)})
			require.NoError(t, err)
			s, err := story.Replay(t.Context(), trace)
			require.NoError(t, err)
			require.Len(t, s.Steps(), 4*cfg.Q+2)
			keys := keyMoments(s)
			require.Len(t, keys, 1)
			if s.Facts.Accepted != 0 {
				assert.Contains(t, keys[0].Text, "forge")
			}
			objectionsMatchTheVerifier(t, s)
		}
	}
}

func objectionsMatchTheVerifier(t *testing.T, s *story.Story) {
	const ofLedgers = model.Votes | model.Omissions
	raised := map[model.Agent]model.Checks{}
	for _, r := range s.Rounds[:s.End.Config().Q] {
		for _, pull := range r.Exchanges() {
			raised[pull.From] |= s.Objections(s.End.Held(pull.From), r.Number, pull)
		}
	}
	for _, u := range s.End.Honest() {
		assert.Equal(t, s.Strict.Decision(u).Caught&ofLedgers, raised[u]&ofLedgers)
	}
}
