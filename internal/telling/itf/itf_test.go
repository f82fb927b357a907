package itf

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/telling/story"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

type document struct {
	Meta         meta `json:"#meta"`
	Params, Vars []string
	States       []map[string]any
}

func export(t *testing.T, name string) (*story.Story, document) {
	cfg := model.Config{N: 5, Q: 6, M: 1 << 63, Faulty: 1, Coalition: 1, Verify: model.Paper}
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
	case tokens[0] == "{":
		fields := 0
		for tokens = tokens[1:]; tokens[0] != "}"; fields++ {
			require.True(t, value == nil || object[tokens[0]] != nil, "no field %s", tokens[0])
			tokens = conforms(t, tokens[1:], object[tokens[0]])
		}
		require.True(t, value == nil || len(object) == fields, "a field too many in %v", object)
	case value == nil:
	case tokens[0] == "Int":
		require.Regexp(t, `^\d+$`, object["#bigint"])
	default:
		require.IsType(t, map[string]any{"Str": "", "Bool": true}[tokens[0]], value)
	}
	return tokens[1:]
}

func TestEveryStateHasEveryVariableWithItsType(t *testing.T) {
	token := regexp.MustCompile(`\w+|->|[(){}]`)
	for _, name := range []string{"ghost", "play-dead"} {
		_, d := export(t, name)
		require.Len(t, d.States, 4*6+3)
		for i, s := range d.States {
			want := append([]string{"#meta"}, d.Vars...)
			if i == 0 {
				want = append(want, d.Params...)
			}
			assert.ElementsMatch(t, want, slices.Collect(maps.Keys(s)))
			assert.Equal(t, map[string]any{"index": float64(i)}, s["#meta"])
			for _, v := range d.Vars {
				require.NotNil(t, s[v])
				conforms(t, token.FindAllString(d.Meta.VarTypes[v], -1), s[v])
			}
		}
	}
}

func TestTheLastStateIsHowTheExecutionEnded(t *testing.T) {
	s, d := export(t, "drop-all")
	require.NotZero(t, s.Facts.Accepted)
	assert.Equal(t, "violation", d.Meta.Status)
	assert.Equal(t, map[string]any{"#bigint": "9223372036854775808"}, d.States[0]["M"])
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
