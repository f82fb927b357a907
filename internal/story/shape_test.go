package story

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Each edit makes the rounds look as an edited definition would play them. The trace has n = 2 and q = 2.
func TestRoundsOfAnotherShapeAreNotTold(t *testing.T) {
	const commitment, voting, findMin = 0, 2, 4 // the first round of each
	send := func(round int, m model.Message) func(*Story) {
		return func(s *Story) { s.Rounds[round].Messages = append(s.Rounds[round].Messages, m) }
	}
	for reason, edit := range map[string]func(*Story){
		"Voting, agent 2 sends more than one": send(voting, model.Message{Kind: model.Push, From: 2, To: 1}),
		"Voting, agent 2 pulls":               send(voting, model.Message{Kind: model.Pull, From: 2, To: 1}),
		"Find-Min, agent 2 pushes":            send(findMin, model.Message{Kind: model.Push, From: 2, To: 1}),
		"agent 1 answers more often":          send(commitment, model.Message{Kind: model.Answer, From: 1, To: 2}),
		"Voting, agent 2 sends nothing":       func(s *Story) { s.Rounds[voting].Messages = nil },
		"Coherence is out of order":           func(s *Story) { slices.Reverse(s.Rounds) },
		"Find-Min has 3 rounds, and not q = 2": func(s *Story) {
			s.Rounds = slices.Insert(s.Rounds, findMin, s.Rounds[findMin])
		},
	} {
		trace, err := counterexamples.Known("drop-all")
		require.NoError(t, err)
		s, err := Replay(t.Context(), trace)
		require.NoError(t, err)
		require.NoError(t, s.Untellable)

		edit(s)
		s.Untellable = s.checkShape()
		require.ErrorContains(t, s.Untellable, reason)
		text := s.Text(func(title string) string { return title })
		assert.Regexp(t, `cannot\sbe\stold`, text)
		assert.Contains(t, text, "This violates forgery.")
		assert.NotContains(t, text, "4 phases")
		assert.Empty(t, s.Moments())
		assert.Equal(t, properties.Violated, s.Verdict())
	}
}
