package properties_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Definitions 2 and 5, read off the messages as the paper words them.
func TestEventsFollowTheirDefinitions(t *testing.T) {
	p, err := model.New(model.Config{N: 5, Q: 5, M: 30, Faulty: 1, Coalition: 1, Verify: model.Strict}, model.Rules{})
	require.NoError(t, err)
	strategies, err := strategy.Parse("follow,recolor", p.Config())
	require.NoError(t, err)
	x, judge, seen := model.NewExecution(p), new(properties.Judge), map[string]bool{}
	for seed := range uint64(3000) {
		var messages []model.Message
		x.Observer.Message = func(m model.Message) { messages = append(messages, m) }
		s := append(strategies, nil)[seed%3]
		require.NoError(t, x.Run(t.Context(), s, &model.Random{Seed: seed}))

		audited, exposed, voted, secretly := map[model.Agent]bool{}, map[model.Agent]bool{}, map[model.Agent]bool{}, map[model.Agent]bool{}
		for _, m := range messages {
			switch {
			case m.Phase == model.Commitment && m.Kind == model.Pull && x.IsHonest(m.From):
				audited[m.To] = true
			case m.Phase == model.Commitment && m.Kind == model.Pull:
				exposed[m.To] = true
			case m.Phase == model.Voting && !x.IsFaulty(m.To):
				if voted[m.To] = true; x.IsHonest(m.From) && !exposed[m.From] {
					secretly[m.To] = true
				}
			}
		}
		ks, minimum := map[model.Residue]bool{}, x.Own(1)
		for _, u := range x.Active() {
			if ks[x.Own(u).K] = true; x.Own(u).K < minimum.K {
				minimum = x.Own(u)
			}
		}
		holdMinimum, holdOne, clashed := true, true, false
		for _, u := range x.Honest() {
			holdMinimum, holdOne = holdMinimum && x.Held(u).Equal(minimum), holdOne && x.Held(u).Equal(x.Held(4))
			clashed = clashed || x.Decision(u).Clashed
		}

		f := judge.Facts(x)
		got, want := [...]bool{f.Good, f.Audited, f.Coherent, f.Hidden}, [4]bool{len(voted) == 4 && len(ks) == 4 && holdMinimum}
		if s != nil {
			want = [...]bool{false, len(audited) == 5, clashed || holdOne, len(secretly) == 4}
		}
		require.Equal(t, want, got, "seed %d", seed)
		for event, held := range got {
			if (event == 0) == (s == nil) {
				seen[fmt.Sprint(event, held)] = true
			}
		}
	}
	assert.Len(t, seen, 8, "each event both held and did not")
}

func TestProbabilitiesNeverPassForCertain(t *testing.T) {
	minute := new(big.Rat).SetFrac(big.NewInt(3), new(big.Int).Exp(big.NewInt(10), big.NewInt(400), nil))
	for want, p := range map[string]properties.Probability{
		"0":             properties.Exactly(new(big.Rat)),
		"1":             properties.Exactly(big.NewRat(1, 1)),
		"0.3333":        properties.Exactly(big.NewRat(1, 3)),
		"3e-400":        properties.Exactly(minute),
		"almost 1":      properties.Exactly(new(big.Rat).Sub(big.NewRat(1, 1), minute)),
		"0.999999":      {Value: 0.999999, Count: 999_999, Trials: 1e6},
		"below 0.00037": {Trials: 10_000, High: 0.000361},
	} {
		assert.Equal(t, want, p.String())
		data, err := json.Marshal(p)
		require.NoError(t, err)
		var back properties.Probability
		require.NoError(t, json.Unmarshal(data, &back))
		assert.Equal(t, want, back.String())
	}
	data, err := json.Marshal(properties.Exactly(minute))
	require.NoError(t, err)
	assert.Contains(t, string(data), `{"value":3e-400,"exact":"3/1000`)
}

// The judge must not be fooled where the verifier is.
func TestTheJudgeKnowsAMalformedCertificate(t *testing.T) {
	p, err := model.New(model.Config{N: 3, Q: 2, M: 10, Coalition: 1}, model.Rules{})
	require.NoError(t, err)
	x := model.NewExecution(p)
	require.NoError(t, x.Run(t.Context(), nil, &model.Random{Seed: 1}))
	own := x.Own(1)
	require.Zero(t, properties.FlawsOf(x, own))
	with := func(v model.Vote) model.Certificate { return own.WithVotes(append(own.Votes(), v)) }
	for name, c := range map[string]model.Certificate{
		"a repeated vote": with(own.Votes()[0]),
		"voter 4":         with(model.Vote{Voter: 4, Round: 1}),
		"round 3":         with(model.Vote{Voter: 1, Round: 3}),
		"a vote of m":     own.WithVotes([]model.Vote{{Voter: 1, Round: 1, Value: 10}}),
		"a k of m":        {K: 10, Color: 1, Owner: 1},
		"colour 4":        {Color: 4, Owner: 1},
		"label 0":         {Color: 1},
	} {
		assert.NotZero(t, properties.FlawsOf(x, c)&properties.Malformed, name)
	}
}
