package parse

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

func TestWholes(t *testing.T) {
	for text, want := range map[string][]int{
		"6":             {6},
		" 8, 4 ,8":      {8, 4},
		"4..7":          {4, 5, 6, 7},
		"4:7":           {4, 5, 6, 7},
		"4-7":           {4, 5, 6, 7},
		"4 .. 4":        {4},
		"4..14:4":       {4, 8, 12},
		"4:12:4":        {4, 8, 12},
		"16..100*2":     {16, 32, 64},
		"1e2..1e4x10,3": {100, 1000, 10000, 3},
		"-1":            {-1},
	} {
		got, err := Wholes(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

func TestDecimalStepsAreExact(t *testing.T) {
	for text, want := range map[string][]float64{
		"0..0.3:0.1":     {0, 0.1, 0.2, 0.3},
		"0.7-1:0.1":      {0.7, 0.8, 0.9, 1},
		"1e-3":           {0.001},
		"1e-3..1e-1*10":  {0.001, 0.01, 0.1},
		"1e-3-3e-3:1e-3": {0.001, 0.002, 0.003},
		"0.1..2.1":       {0.1, 1.1, 2.1},
		"1.3..3.3":       {1.3, 2.3, 3.3},
	} {
		got, err := Floats(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

func TestBadRanges(t *testing.T) {
	for text, cause := range map[string]string{
		"":                "whole number",
		"4,":              "whole number",
		"4..":             "or a range",
		"4...8":           "or a range",
		"4..6:0.5":        `"4.5"`,
		"12..4":           "write 4..12",
		"4:4:32":          "FROM..TO:STEP",
		"4..8:0":          "never grows",
		"0..8*2":          "never grows",
		"4..8*1":          "never grows",
		"0..0.5":          "add a step",
		"1..1e999":        "too large",
		"2..1e18":         "over 10,000",
		"1..2:1e-300":     "over 10,000",
		"1..9e3,1e4..2e4": "over 10,000",
	} {
		_, err := Wholes(text)
		assert.ErrorContains(t, err, cause, text)
	}
}

func TestCheckSets(t *testing.T) {
	sets, err := CheckSets("none,paper,sum+votes,paper+owner, strict")
	require.NoError(t, err)
	assert.Equal(t, []model.Checks{0, model.Paper, model.Paper | model.Owner, model.Strict}, sets)
	for set := range model.Strict + 1 {
		again, err := CheckSets(SetName(set))
		require.NoError(t, err)
		assert.Equal(t, []model.Checks{set}, again)
	}
}
