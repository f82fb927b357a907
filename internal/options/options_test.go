package options

import (
	"encoding/json"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

// instanceFields are those of a Config that are not options.
var instanceFields = []string{"N", "Q", "M", "Faulty", "FaultySet", "Coalition", "Colors", "Verify"}

// A field without a row would be ignored by every engine, in silence.
func TestEachOptionalFieldHasOneRow(t *testing.T) {
	var keys []string
	for field := range reflect.TypeFor[model.Config]().Fields() {
		if !slices.Contains(instanceFields, field.Name) {
			keys = append(keys, field.Tag.Get("json"))
		}
	}
	var declared []string
	for _, option := range All() {
		declared = append(declared, option.Key()+",omitempty")
	}
	assert.ElementsMatch(t, keys, declared)
}

func TestEachValueSurvivesTextAndJSON(t *testing.T) {
	for _, option := range All() {
		want := option.Example()
		require.True(t, want.IsOn())
		assert.False(t, option.In(model.Config{}).IsOn())

		var cfg model.Config
		want.Set(&cfg)
		assert.Equal(t, []Value{want}, On(cfg))
		if option.Adjusts() == nil {
			assert.Equal(t, []string{"-" + option.Flag()}, Declined(cfg))
		}
		assert.Empty(t, Declined(cfg, option))
		assert.Greater(t, Format(cfg), plainFormat)
		assert.Contains(t, Phrase(cfg), want.phrase())

		parsed, err := option.Parse(want.String())
		require.NoError(t, err)
		assert.Equal(t, want, parsed)
		listed, err := option.ParseList(want.String())
		require.NoError(t, err)
		assert.Equal(t, []Value{want}, listed)

		data, err := json.Marshal(cfg)
		require.NoError(t, err)
		var fields map[string]json.RawMessage
		require.NoError(t, json.Unmarshal(data, &fields))
		decoded, err := option.Decode(fields[option.Key()])
		require.NoError(t, err)
		assert.Equal(t, want, decoded)
	}
}

func TestAWholeNumberKeepsItsValue(t *testing.T) {
	option := &row[int]{flag: "count", field: func(c *model.Config) *int { return &c.Faulty }, syntax: whole}
	values, err := option.ParseList("0,2..3")
	require.NoError(t, err)
	require.Len(t, values, 3)
	assert.False(t, values[0].IsOn())
	assert.NotEqual(t, values[1].Identity(), values[2].Identity())
	var cfg model.Config
	values[2].Set(&cfg)
	assert.Equal(t, "3", option.In(cfg).String())
}

func TestTheCompleteGraphIsOff(t *testing.T) {
	complete, err := Graph.Parse("complete")
	require.NoError(t, err)
	cfg := model.Config{Graph: &model.Graph{Name: "ring"}}
	complete.Set(&cfg)
	assert.Nil(t, cfg.Graph)
}

func TestPhrase(t *testing.T) {
	cfg := model.Config{Sealed: true, TieBreak: true, Loss: 0.005, Graph: &model.Graph{Name: "ring"}}
	assert.Equal(t, " on a ring, with sealed lists, a tie-break by label and 0.5% of messages lost", Phrase(cfg))
	assert.Empty(t, Phrase(model.Default(6)))
}
