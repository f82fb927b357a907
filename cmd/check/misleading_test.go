package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/slow"
)

// Each of these answers would mislead without its phrases. It must have them in every form.
func TestSlowNoPrintedFormMisleads(t *testing.T) {
	slow.Skip(t)
	t.Chdir(t.TempDir())
	const (
		tieBreak      = "the tie-break favours low labels"
		fewerFailures = "by making fewer elections fail"
		spoilGains    = "spoil gains over honest play"
	)
	for _, c := range []struct {
		line          string
		says, notSays string
		isInJSON      bool
	}{
		{"-n 6 -sealed -tie-break -m 2 -trials 200", tieBreak, "reads the honest votes", true},
		{"sweep -n 3 -sealed -tie-break -m 2 -epsilon 0.05 -exhaustive", tieBreak, "reads the honest votes", true},
		{"-n 8 -q 2 -coalition 3 -one-color -strategy alter -trials 1000", fewerFailures, "Exposed", true},
		{"sweep -n 8 -q 2 -coalition 3 -one-color -strategy alter -trials 1000", fewerFailures, "Exposed", true},
		{"sweep -n 100 -sealed -trials 30", "invent convinces 83%", "lie-k convinces", false},
		{"-n 8 -q 3 -max-risk 0.01 -trials 300", "risk limit", "too few to show", false},
		{"-n 40 -sealed -q 6 -trials 300", "with -q 12 it is safe", "may still fail", true},
		{"-n 8 -sealed -loss 0.5% -resend 4 -crash 1% -trials 100", "does not cover -crash", "Lost messages make", true},
		{"-n 8 -crash 20% -trials 300", "does not cover -crash", "spared", true},
		{"search -n 5 -loss 3% -budget 100 -trials 500", spoilGains, "shown to pay", true},
		{"search -n 6 -budget 100 -trials 1e7 -timeout 1ns", "cut short by the time limit", "as it was interrupted", true},
		{"sweep -n 8 -loss 0.5% -q 2,6,16 -coalition 0 -trials 200", "at best (n = 8, q = 6,", "at best (n = 8, q = 2", false},
	} {
		forms := map[string]string{}
		_, forms["screen"], _ = inProcess(t.Context(), nil, strings.Fields(c.line)...)
		_, forms["full"], _ = inProcess(t.Context(), nil, strings.Fields(c.line+" -v")...)
		_, data, _ := inProcess(t.Context(), nil, strings.Fields(c.line+" -json -html page.html")...)
		forms["page"] = readFile(t, "page.html")
		require.NoError(t, os.Remove("page.html"))
		if c.isInJSON {
			forms["JSON"] = data
		}
		for form, text := range forms {
			text = squeeze(text)
			assert.True(t, strings.Contains(text, c.says), "the %s of %q lacks %q", form, c.line, c.says)
			assert.False(t, strings.Contains(text, c.notSays), "the %s of %q has %q", form, c.line, c.notSays)
		}
		assertFits(t, forms["screen"], strings.HasPrefix(c.line, "sweep"), forms["screen"])
	}
}

func TestAPlanIsForTheElectionThatItWasGiven(t *testing.T) {
	for line, want := range map[string]int{
		"-n 20 -q 15 -coalition 1":                          exitOK,
		"-n 20 -q 15 -coalition 1 -colors red=10,blue=10":   exitUnknown,
		"-n 20 -q 15 -coalition 1 -m 20 -tie-break":         exitUnknown,
		"-n 20 -q 15 -coalition 1 -faulty 8":                exitUnknown,
		"-n 20 -q 15 -coalition 3 -one-color":               exitUnknown,
		"-n 20 -q 15 -coalition 3 -one-color -sealed":       exitOK,
		"-n 20 -q 15 -coalition 1 -m 20 -tie-break -sealed": exitUnknown,
	} {
		code, _, stderr := inProcess(t.Context(), nil, strings.Fields("plan -require-safe "+line)...)
		assert.Equal(t, want, code, "%s\n%s", line, stderr)
	}
}

func TestOurOwnWordsInCSVAreASCII(t *testing.T) {
	t.Chdir(t.TempDir())
	var text string
	for _, line := range []string{
		"sweep -n 4 -alpha 0,1 -sealed -trials 20 -csv",
		"sweep -n 2000000 -q 9000 -coalition 0 -trials 1 -csv",
	} {
		_, rows, _ := inProcess(t.Context(), nil, strings.Fields(line)...)
		text += rows
	}
	for _, respelt := range []string{"plus epsilon = ", "alpha = 1", "n*q", "q <= "} {
		assert.Contains(t, text, respelt)
	}
	assert.NotRegexp(t, `[^[:ascii:]]`, text)

	_, text, _ = inProcess(t.Context(), nil, strings.Fields("sweep -n 4 -colors γάλα=2,ε=2 -sealed -trials 20 -csv")...)
	assert.Contains(t, text, "γάλα=2,ε=2", "the user's words stay")
}
