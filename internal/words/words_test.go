package words

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestABoundStaysTrueWhenRounded(t *testing.T) {
	assert.Equal(t, "0.026", AtMost(0.02501, 2))
	assert.Equal(t, "0.025", AtMost(0.025, 2))
	assert.Equal(t, "0.026", AtMost(0.025000000001, 2))
	assert.Equal(t, "0.795", AtLeast(0.7956, 3))
	assert.Equal(t, "-0.16", AtLeast(-0.151, 2))
	assert.Equal(t, "1", AtMost(0.9991, 2))
	rapid.Check(t, func(t *rapid.T) {
		x, digits := rapid.Float64Range(-1e15, 1e15).Draw(t, "x"), rapid.IntRange(1, 12).Draw(t, "digits")
		low, high := Down(x, digits), Up(x, digits)
		require.True(t, low <= x && x <= high, "%v is not in [%v, %v]", x, low, high)
		require.LessOrEqual(t, high-low, 1.01*math.Abs(x)*math.Pow10(1-digits)+1e-300)
	})
}

func TestAnIntervalKeepsItsEndsApartAndOffZero(t *testing.T) {
	assert.Equal(t, "[0.062, 0.133]", Interval(0.06289, 0.13203))
	assert.Equal(t, "[0.0001, 0.0276]", Interval(0.000126, 0.02754))
	assert.Equal(t, "[-0.101, 0.007]", Interval(-0.1004, 0.0061))
	assert.Equal(t, "[0, 0.037]", Interval(0, 0.0362))
	assert.Equal(t, "[5e-13, 0.0221]", Interval(5e-13, 0.0220248637109))
	assert.Equal(t, "[0.999996, 1]", Interval(0.999996, 1))
}

func TestNothingIsRoundedToCertainty(t *testing.T) {
	assert.Equal(t, "97.5%", Percent(0.9754, 3))
	assert.Equal(t, "99.97%", Percent(0.9997, 2))
	assert.Equal(t, "100%", Percent(1, 2))
	assert.Equal(t, "below 1e-300", PValue(0))
}

func TestArgumentsAreQuotedForTheSystemsShell(t *testing.T) {
	for arg, want := range map[string][2]string{
		`found\a.json`: {`'found\a.json'`, `found\a.json`},
		`my files\`:    {`'my files\'`, `"my files\\"`},
		`it's "red"=2`: {`'it'\''s "red"=2'`, `"it's ""red""=2"`},
		"":             {`''`, `""`},
	} {
		assert.Equal(t, want, [2]string{shell("linux", arg), shell("windows", arg)})
	}
}

func TestALongCommandStillPastes(t *testing.T) {
	line := "check -n 64 -verify sum,votes -strategy drop-all -colors " + shell("linux", "it's -a very -long name=64") + " -seed 1"
	assert.Equal(t, "check -n 64 -verify sum,votes -strategy drop-all \\\n  -colors 'it'\\''s -a very -long name=64' -seed 1\n", command("linux", 2, line))
	assert.Equal(t, line+"\n", command("windows", 2, line))
}

func TestWrappingKeepsFiguresWhole(t *testing.T) {
	assert.Equal(t, []string{"at", "χ = 0,", "0.5", "[0.4, 0.6]", "of", "4 kB;", "check plan", "-n 6"}, phrases("at χ = 0, 0.5 [0.4, 0.6] of 4 kB; check plan -n 6"))
	assert.Equal(t, 5, Columns("赤青e\u0301"))
}
