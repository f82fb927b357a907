package story_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

var (
	crashClaim    = regexp.MustCompile(`Agent (\d) crashes before round (\d) of ([A-Za-z-]+)\.`)
	unsentClaim   = regexp.MustCompile(`Agent (\d) crashes [^.]*\. It has declared a vote of \d+ for agent (\d), and never`)
	decisionClaim = regexp.MustCompile(`agent (\d) decides on colour (\w+)`)
	alarmClaim    = regexp.MustCompile(`Agent (\d) has failed, so it pushes an alarm to agent (\d), which fails too`)
)

func label(digits string) model.Agent {
	u, _ := strconv.Atoi(digits) // the patterns match only digits
	return model.Agent(u)
}

// claimsAreTrue holds what a text says of crashes, alarms and decisions against the messages and the decisions.
func claimsAreTrue(t *rapid.T, s *story.Story, text string) {
	x := s.End
	for _, claim := range crashClaim.FindAllStringSubmatch(text, -1) {
		// It sends in every round up to that one, and in none after.
		isUp := true
		for _, r := range s.Rounds {
			isUp = isUp && (r.Phase.String() != claim[3] || fmt.Sprint(r.Number) != claim[2])
			sends := slices.ContainsFunc(r.Messages, func(m model.Message) bool { return m.From == label(claim[1]) })
			require.Equal(t, isUp, sends, claim[0])
		}
	}
	for _, claim := range unsentClaim.FindAllStringSubmatch(text, -1) {
		isLacking := func(v model.Vote) bool {
			return v.Voter == label(claim[1]) && !slices.Contains(x.Own(label(claim[2])).Votes(), v)
		}
		require.True(t, slices.ContainsFunc(x.Declared(label(claim[2])), isLacking), claim[0])
	}
	for _, claim := range decisionClaim.FindAllStringSubmatch(text, -1) {
		d := x.Decision(label(claim[1]))
		require.True(t, d.Decided && x.ColorName(d.Color) == claim[2], claim[0])
	}
	for _, claim := range alarmClaim.FindAllStringSubmatch(text, -1) {
		require.False(t, x.Decision(label(claim[1])).Decided || x.Decision(label(claim[2])).Decided, claim[0])
	}

	colors := map[model.Color]bool{}
	crashes := 0
	for _, u := range x.Honest() {
		if d := x.Decision(u); d.Decided {
			colors[d.Color] = true
		} else if d.Crashed {
			crashes++
		}
	}
	says := func(phrase string) bool { return strings.Contains(text, phrase) }
	require.Equal(t, crashes > 0, crashClaim.MatchString(text))
	require.Equal(t, crashes == len(x.Honest()), says("No honest agent is left, so"))
	require.Equal(t, len(colors) == 2, says("There are two leaders"))
	require.Equal(t, len(colors) == 1 && s.Facts.Failed, says("Yet agent"))
	require.Equal(t, s.Facts.WinnerCrashed, says("The winner, agent"))
	require.False(t, len(colors) > 0 && says("No honest agent decides"))
	require.False(t, !x.Config().Alarm && says("alarm"))
	for _, r := range s.Rounds {
		for _, m := range r.Messages {
			require.False(t, m.Alarm && !m.Lost && x.Decision(m.To).Decided, "no alarm reaches those that decide")
		}
	}
}

func TestWhatSingleAgentsDoIsTold(t *testing.T) {
	for name, sentence := range map[string]string{
		"two-leaders":   "There are two leaders: agent 2 decides on colour 2, and agent 3 decides on colour 3.",
		"alarm":         "Agent 2 has failed, so it pushes an alarm to agent 4, which fails too.",
		"crash":         "lacks a declared vote, as a forgery might. This crash makes the election fail.",
		"crash-forgery": "Agent 3 would know that it is not its own, but has crashed.",
	} {
		assert.Contains(t, told(t, known(t, name)), sentence)
	}

	resent := known(t, "lost-vote").Trace
	resent.Config.Resend = 3
	s, err := story.Replay(t.Context(), resent)
	require.NoError(t, err)
	assert.Contains(t, told(t, s), "is lost. It was tried 3 times.")
}

func TestAWinnerThatHasCrashedIsNamed(t *testing.T) {
	cfg := model.Config{N: 4, Q: 4, M: 64, Verify: model.Strict, Crash: 0.4}
	found := 0
	for i := range int64(40) {
		if s := trial(t, cfg, model.Rules{}, "", i); s.Facts.WinnerCrashed {
			found++
			assert.Regexp(t, fmt.Sprintf("^Agent %d crashes .* Its colour wins", s.Facts.Winner), keyMoments(s)[0].Text)
			assert.Contains(t, s.Conclusion(), fmt.Sprintf("The winner, agent %d, has crashed.", s.Facts.Winner))
		}
	}
	assert.Positive(t, found)
}

func TestTheSummaryNamesDecisionsAndCrashes(t *testing.T) {
	for name, part := range map[string]string{
		"two-leaders":   `"decisions":[{"color":"2","agents":[2]},{"color":"3","agents":[3]}],"misled":true,"disagreement":true`,
		"alarm":         `"decisions":[],"misled":false,"disagreement":false,"alarms":3`,
		"crash-forgery": `"crashes":[{"agent":3,"before":"find_min","round":2}]`,
	} {
		data, err := json.Marshal(known(t, name).Summary())
		require.NoError(t, err)
		assert.Contains(t, string(data), part)
	}
}
