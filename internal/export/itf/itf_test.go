package itf

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

// document has the types that itf-go reads a file into, where it is strict.
type document struct {
	Meta   meta `json:"#meta"`
	Params map[string]any
	Vars   []string
	States []map[string]any
}

var largeVotes = model.Config{N: 5, Q: 6, M: 1 << 63, Faulty: 1, Coalition: 1, Verify: model.Paper}

func export(t *testing.T, cfg model.Config, name string) (*story.Story, document) {
	plays, err := strategy.Parse(name, cfg)
	require.NoError(t, err)
	recorded, err := counterexamples.Record(t.Context(), counterexamples.Case{Config: cfg, Strategy: plays[0], Choices: sample.Choices(1, plays[0], 0)})
	require.NoError(t, err)
	s, err := story.Replay(t.Context(), recorded)
	require.NoError(t, err)
	data, err := Encode(s, "trial.json")
	require.NoError(t, err)
	var d document
	require.NoError(t, json.Unmarshal(data, &d))
	return s, d
}

// conforms reads one type off the front of tokens, and checks a value against it. A nil
// value stands for the elements of an empty collection.
func conforms(t *testing.T, tokens []string, value any) (rest []string) {
	object, _ := value.(map[string]any)
	each := func(tokens []string, items any) []string {
		if value != nil {
			require.IsType(t, []any{}, items)
			for _, item := range items.([]any) {
				require.NotNil(t, item)
				conforms(t, tokens, item)
			}
		}
		return conforms(t, tokens, nil)[1:]
	}
	switch {
	case len(tokens) > 1 && tokens[1] == "->":
		for _, pair := range object["#map"].([]any) {
			require.Len(t, pair, 2)
			conforms(t, tokens[:1], pair.([]any)[0])
			conforms(t, tokens[2:], pair.([]any)[1])
		}
		return nil
	case tokens[0] == "Set":
		return each(tokens[2:], object["#set"])
	case tokens[0] == "Seq":
		return each(tokens[2:], value)
	case tokens[0] == "[":
		fields := 0
		for tokens = tokens[1:]; tokens[0] != "]"; fields++ {
			require.True(t, value == nil || object[tokens[0]] != nil, "no field %s", tokens[0])
			tokens = conforms(t, tokens[1:], object[tokens[0]])
		}
		require.True(t, value == nil || len(object) == fields, "a field too many in %v", object)
	case value == nil:
	case tokens[0] == "Int":
		_, err := strconv.ParseInt(fmt.Sprint(object["#bigint"]), 10, 64)
		require.NoError(t, err, "itf-go keeps an integer in 64 bits")
	default:
		require.IsType(t, map[string]any{"Str": "", "Bool": true}[tokens[0]], value)
		require.NotRegexp(t, `^\w+_OF_[A-Z]+$`, value, "Apalache would take it for a model value")
	}
	return tokens[1:]
}

var everyOption = model.Config{
	N: 5, Q: 6, M: 125, Coalition: 1, Verify: model.Strict, Colors: []model.Group{{Name: "KING_OF_HEARTS", Count: 1}, {Name: "b", Count: 4}},
	Sealed: true, TieBreak: true, Loss: 0.25, Graph: &model.Graph{Name: "ring"},
}

// Apalache wants just the variables in each state, each of its type.
func TestEveryStateHasEveryVariableWithItsType(t *testing.T) {
	token := regexp.MustCompile(`\w+|->|[][(){}]`)
	for name, cfg := range map[string]model.Config{"ghost": largeVotes, "play-dead": largeVotes, "spoil": everyOption} {
		_, d := export(t, cfg, name)
		require.Len(t, d.States, 4*6+3)
		assert.ElementsMatch(t, d.Vars, slices.Collect(maps.Keys(d.Meta.VarTypes)))
		for i, s := range d.States {
			assert.ElementsMatch(t, append([]string{"#meta"}, d.Vars...), slices.Collect(maps.Keys(s)))
			assert.Equal(t, map[string]any{"index": float64(i)}, s["#meta"])
			for _, v := range d.Vars {
				require.NotNil(t, s[v])
				conforms(t, token.FindAllString(d.Meta.VarTypes[v], -1), s[v])
			}
		}
	}
}

func TestOptionsAreHonoured(t *testing.T) {
	s, d := export(t, everyOption, "follow")
	first, last := d.States[0], d.States[len(d.States)-1]
	assert.Equal(t, []any{true, true, "0.25"}, []any{first["Sealed"], first["TieBreak"], first["Loss"]})
	assert.Equal(t, "[map[#bigint:1] map[#set:[map[#bigint:2] map[#bigint:5]]]]", fmt.Sprint(first["Neighbors"].(map[string]any)["#map"].([]any)[0]))
	require.NotEmpty(t, s.Lost())
	assert.Equal(t, len(s.Lost()), strings.Count(fmt.Sprint(d.States), "lost:true"))
	for _, u := range s.End.Active() {
		a := last["agents"].(map[string]any)["#map"].([]any)[u-1].([]any)[1].(map[string]any)
		assert.Equal(t, map[string]any{"#bigint": fmt.Sprint(s.End.Own(u).K)}, a["tally"], "a lost vote does not count")
	}
}

func TestTheLastStateIsHowTheExecutionEnded(t *testing.T) {
	s, d := export(t, largeVotes, "drop-all")
	require.NotZero(t, s.Facts.Accepted)
	assert.Equal(t, "violation", d.Meta.Status)
	assert.Equal(t, "9223372036854775808", d.States[0]["M"])
	last := d.States[len(d.States)-1]
	agents := last["agents"].(map[string]any)["#map"].([]any)
	for _, u := range s.End.Honest() {
		a := agents[u-1].([]any)[1].(map[string]any)
		assert.Equal(t, map[string]any{"#bigint": fmt.Sprint(s.End.Own(u).K)}, a["tally"])
		assert.Equal(t, []any{"X1", "decided", "1"}, []any{a["holds"], a["status"], a["decided"]})
	}
	certificates, err := json.Marshal(last["certificates"])
	require.NoError(t, err)
	assert.JSONEq(t, strings.ReplaceAll(`{"#map": [["X1", {"k": {BIG: "0"}, "color": "1", "owner": {BIG: "1"}, "forged": true, "votes": []}]]}`, "BIG", `"#bigint"`), string(certificates))
}

func TestAStoryThatCannotBeToldIsRefused(t *testing.T) {
	s, _ := export(t, largeVotes, "drop-all")
	s.Untellable = errors.New("its rounds cannot be told")
	_, err := Encode(s, "trial.json")
	assert.ErrorContains(t, err, "trial.json cannot be exported, since its rounds cannot be told")
}

func TestWhatTheStatesCannotShowIsDeclined(t *testing.T) {
	assert.ErrorContains(t, Fits(model.Config{N: 3, Q: 1, Alarm: true, Crash: 0.1}), "cannot show -alarm or -crash")

	resent := model.Config{N: 3, Q: 1, M: 5, Coalition: 1, Loss: 0.5, Resend: 2}
	require.NoError(t, Fits(resent))
	s, _ := export(t, resent, "follow")
	data, err := Encode(s, "trace.json")
	require.NoError(t, err)
	assert.Contains(t, string(data), `"Loss":"0.25"`)
}
