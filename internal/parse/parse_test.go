package parse

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]int{"1,000": 1000, "12,345,678": 12345678, "1_000": 1000, "1e3": 1000} {
		got, err := Whole[int](text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, text := range []string{"6,8", "1,00", "0,100", "1000,000", ",000", "1,000,", "20%"} {
		_, err := Whole[int](text)
		assert.Error(t, err, text)
	}
	for text, want := range map[string]float64{"20%": 0.2, "0.7 %": 0.007, ".5%": 0.005, "1e-4%": 1e-6, "0.29": 0.29} {
		got, err := Share(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	assert.Equal(t, "0..0.5:0.1,0.025", withoutPercentages("0..50%:10%,2.5%"))
	groups, err := Colors("red=1,000,blue=20,100=3")
	require.NoError(t, err)
	assert.Equal(t, []model.Group{{Name: "red", Count: 1000}, {Name: "blue", Count: 20}, {Name: "100", Count: 3}}, groups)
}

func TestNearest(t *testing.T) {
	known := []string{"n", "q", "exhaustive", "trials", "save-trial", "strategy", "strategy-file", "seed", "sealed", "json"}
	for typed, want := range map[string]string{
		"exhuastive": "exhaustive", "exh": "exhaustive", "trails": "trials", "trial": "trials", "strategies": "strategy",
		"stratgy-file": "strategy-file", "seal": "sealed", "jsno": "json", "x": "", "bananas": "",
	} {
		assert.Equal(t, want, Nearest(typed, known), typed)
	}
}
