package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/strategy"
)

// The names that these runs choose. They are no words of the output's own.
var (
	longName = strings.Repeat("x", 70)
	longPath = filepath.Join(longName, "x x'x", longName)
)

// screens are run in order, in one folder. LONG and PATH stand for longName and longPath.
// A screen must hold each of the phrases after its command line.
var screens = [][]string{
	{"-n 4 -exhaustive", "forgery proved", "Exposed: spoil wins 93.1%", "Wins: spoil 93.1%, alter 2%", "with -sealed it is safe"},
	{"-n 4 -exhaustive -sealed -tie-break", "Safe: no cheat wins over", "check plan -n 4 -sealed -tie-break", "election is final"},
	{"-n 4 -exhaustive -coalition 0", "Proved for honest play, given assumptions"},
	{"-n 4 -exhaustive -faulty 1", "5 chosen cheats", "with -sealed -q 9 it is safe"},
	{"-n 3 -q 1 -m 3 -exhaustive", "forgery unknown there are too few rounds", "numbers below 3"},
	{"-n 2 -q 1 -m 2 -unreduced -loss 0.5"},
	{"-n 40 -exhaustive -sealed -alarm -tie-break", "forgery proved", "not with every peer", "at most", "Safe:"},
	{"-n 40 -q 2 -exhaustive -coalition 3 -one-color -verify paper", "between 0% and 100% have two winners"},
	{"-n 15 -exhaustive -timeout 1ns", "were not all covered", "Interrupted"},
	{
		"-n 4 -exhaustive -verify none -max-risk 0.01 -require-safe -chi 0.5 -out PATH",
		"forgery violated", "which violates equilibrium", "Above the risk limit", "-require-safe is not met",
	},
	{"-n 32 -trials 300 -results whole.json", "not proof", "in the samples", "Safe:", "pull only once a round"},
	{"-n 8 -trials 300 -strategy all -coalition 3 -one-color", "Every cheater gains by", "(sampled;", "forgery held"},
	{"-n 32 -trials 3", "equilibrium unknown too few trials", "under 71% have two leaders"},
	{"-n 32 -q 1 -trials 50", "no sampled execution was good", "only because the rounds are too few"},
	{"-n 32 -trials 100 -max-risk 1e-9 -coalition 0", "too few to show that every risk"},
	{"-n 32 -timeout 1ns", "Stopped after 0 of", "-resume FILE"},
	{"-n 8 -trials 200 -shard 0/2 -results part.json", "wait for check merge", "Open:"},
	{"merge part.json", "Missing or unfinished shards: 1/2"},
	{"-n 8 -q 2 -graph star -coalition 0 -trials 4000 -m 1000000"},
	{"-n 5 -graph star -q 2 -trials 3000 -strategy follow", "fairness violated colour", "repeat it: check -n 5 -q 2"},
	{"-n 16 -graph ring -q 2 -loss 0.1 -trials 50", "Open:", "look for one: check search -n 16"},
	{"-n 8 -graph hypercube -trials 100 -require-safe", "Open:", "-require-safe is not met"},
	{"-n 5 -graph star -q 12 -trials 200", "Exposed:", "No remedy is proved"},
	{
		"-n 8 -faulty 1 -colors LONG=2,xLONG=2,xxLONG=1,xxxLONG=1,x=1 -coalition 2 -graph PATH/x -loss 1e-9 -sealed " +
			"-tie-break -verify sum -strategy all -max-risk 1e-9 -require-safe -epsilon 1e-9 -trials 200 -out PATH",
		"forgery violated", "which violates equilibrium", "Exposed:",
	},
	{"-n 6 -trials 300 -sealed -strategy all", "Safe:", "recolor 15% to 26% (sampled)"},
	{"-n 6 -trials 30 -loss 1", "some list was not read", "no agent fails", "the ceiling needs sealed lists"},
	{"-n 5 -q 12 -trials 100 -graph star -sealed", "agent 2 has no honest neighbour"},
	{"-n 16 -graph star -q 80 -sealed -trials 100", "of honest agents. Try -alarm."},
	{"-n 32 -graph ring -coalition 2 -trials 20", "it is safe. Most elections may still fail."},
	{"-n 17 -q 1001 -faulty 15 -exhaustive -sealed", "most of them with fewer rounds", "at most"},
	{"-n 12 -q 2 -sealed -alarm -trials 200", "A given agent may still be convinced", "It is safe only because"},
	{"sweep -n 40 -faulty 23 -q 1 -coalition 0 -exhaustive", "fail or split"},
	{"-n 4 -exhaustive -sealed -alarm", "No cheat convinces a given honest agent in over"},
	{
		"-n 8 -q 30 -trials 200 -sealed -alarm -tie-break -graph hypercube -loss 0.1 -resend 2 -colors LONG=4,x=4",
		"But few elections succeed", "election is final", "a given honest agent", "two winners",
	},
	{
		"-n 8 -q 30 -trials 200 -sealed -alarm -tie-break -graph hypercube -loss 0.01 -resend 3 -crash 0.1 -faulty 1",
		"the winner has crashed", "The ceiling does not cover -crash", "two leaders",
	},
	{"-n 8 -crash 20% -sealed -trials 200", "-strategy recolor can violate forgery"},
	{"-n 8 -crash 20% -sealed -trials 1000 -strategy recolor", "forgery violated"},
	{"-n 8 -crash 20% -trials 200", "No remedy is proved with -crash: try -sealed"},
	{"-n 6 -exhaustive -verify paper", "Every cheater gains by drop-all (wins 95.7%)"},
	{"-n 4 -faulty 2 -sealed -m 2 -trials 100", "with -q 16 it is safe. Most elections may still fail."},
	{
		"sweep -n 8 -crash 0,10% -loss 0,5% -resend 1,2 -sealed -trials 200",
		"unknown, safe", "-strategy recolor can", "Safe in 4 cells, but in 2 of them elections often fail",
	},
	{
		"plan -n 25 -loss 0.5% -coalition 15 -risk 1e-3 -sealed -tie-break",
		"q = 28 is safe, and its risk is at most 0.00012, which meets the target too",
	},
	{"plan -n 50 -loss 1% -coalition 20 -q 12 -sealed", "q = 21 is safe, but with -resend 1 most elections may fail"},
	{"search -n 4 -budget 600 -save PATH/xx", "Exposed:", "A better one may exist", "run it: check -n 4"},
	{"search -n 4 -budget 300 -verify none -out PATH", "These trials violate forgery"},
	{"search -n 4 -budget 200 -sealed", "Safe:"},
	{"search -n 32 -timeout 1ns", "interrupted"},
	{"plan -n 100", "It is safe against 1 cheater", "-gamma"},
	{"plan -n 128 -coalition 7 -risk 1e-4 -colors LONG=28,x=100", "not shown to be safe", "With -sealed this q is safe"},
	{"plan -n 100 -coalition 0 -risk 1e-9", "cannot be met", "Use -m"},
	{"plan -n 32 -q 1 -faulty 2"},
	{
		"plan -n 25 -loss 0.5% -coalition 3 -risk 1e-6 -sealed -tie-break -alarm",
		"Use -resend 4 and q = 22", "It is safe against 3 cheaters", "Safe assumes",
	},
	{"plan -n 25 -loss 0.5% -coalition 3", "With -resend 3", "With -sealed this q is safe"},
	{"plan -n 25 -loss 0.5% -risk 1e-3 -resend 1", "too many messages are lost"},
	{"plan -n 20 -graph star -sealed -risk 0.01 -loss 1% -faulty 2", "less may do", "no honest neighbour"},
	{"plan -n 10 -graph regular:1 -risk 0.1 -faulty 1", "the graph is cut"},
	{"-n 25 -loss 0.5% -resend 1 -trials 50", "check plan -n 25 -loss 0.005 -risk 0.01"},
	{"sweep -n 1,3,4 -verify paper,strict -exhaustive", "repeat the first violation: check -n 3", "Exposed in 4 cells"},
	{"sweep -n 8 -alpha 0,1 -gamma 0,2,4 -strategy abort,spoil -trials 50", "alpha gamma q", "exposed by spoil"},
	{"sweep -n 8 -sealed -loss 0,0.1 -graph complete,star -trials 200 -shard 1/2", "check merge"},
	{"sweep -n 8,32 -trials 200 -require-safe -out PATH", "Safe in 1 cell", "Remedy for that one cell"},
	{
		"sweep -n 4,5 -q 2 -graph ring -loss 0,0.1 -trials 30 -coalition 0",
		"At worst (n = 5, q = 2, loss = 0, coalition = 0), 100% of elections fail",
	},
	{
		"sweep -n 4 -q 2,4 -loss 0,0.1 -verify paper,strict -graph complete,ring -trials 30",
		"violated, exposed", "Violated: forgery in",
	},
}

func TestTheFirstAnswersFitOneScreen(t *testing.T) { testScreens(t, screens[:6]) }

func TestSlowEveryAnswerFitsOneScreen(t *testing.T) {
	slow.Skip(t)
	testScreens(t, screens)
}

func testScreens(t *testing.T, screens [][]string) {
	root, _ := manual(t)
	known := knownWords(t, root)
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll(longPath, 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(longPath, "x"), []byte("1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 8\n8 1\n1 4\n"+
		"2 5\n3 6\n4 7\n1 5\n2 6\n3 7\n1 3\n2 4\n"), 0o600))

	for _, screen := range screens {
		line, phrases := screen[0], screen[1:]
		args := strings.Fields(line)
		for i, arg := range args {
			args[i] = strings.NewReplacer("LONG", longName, "PATH", longPath).Replace(arg)
		}
		code, text, stderr := inProcess(t.Context(), nil, args...)
		require.NotEqual(t, exitUsage, code, "%s\n%s", line, stderr)
		shown := "check " + line + "\n" + text

		assertFits(t, text, args[0] == "sweep", shown)
		assert.NotRegexp(t, `\p{Greek}`, text, shown)
		assertOneVerdictOnCheating(t, text, shown)
		assert.Empty(t, unexplained(text, known), "explain these in the README, or add them to everyday-words.txt: %s", shown)
		for _, phrase := range phrases {
			assert.Contains(t, squeeze(text), phrase, shown)
		}
	}
}

// sweepRows matches the table of a sweep's screen, after the heads of its columns.
var sweepRows = regexp.MustCompile(`(?m)(^  .*\n)(?:\n?  .*\n)+\nCells:`)

func assertFits(t *testing.T, text string, isSweep bool, shown string) {
	t.Helper()
	if isSweep {
		assert.NotRegexp(t, `(?m)^ +(violated|unknown|exposed|safe|open)`, text, "a row wraps: %s", shown)
		text = sweepRows.ReplaceAllString(text, "$1\nCells:")
	}
	assert.LessOrEqual(t, strings.Count(text, "\n"), 24, shown)
	for line := range strings.SplitSeq(text, "\n") {
		assert.LessOrEqual(t, words.Columns(line), 80, shown)
	}
}

func assertOneVerdictOnCheating(t *testing.T, text, shown string) {
	t.Helper()
	assert.NotRegexp(t, `equilibrium +(passed|violated)`, text, shown)
	if strings.Contains(strings.ToLower(text), "exposed") {
		assert.NotContains(t, text, "passed", shown)
	}
}

// knownWords are the terms that the README sets in bold where it explains them, the names of
// the cheats, and words that need no explaining.
func knownWords(t *testing.T, root string) []string {
	_, glossary, found := strings.Cut(readFile(t, filepath.Join(root, "README.md")), "\n## Reading the answer\n")
	require.True(t, found)
	glossary, _, _ = strings.Cut(glossary, "\n## ")
	var terms []string
	for _, bold := range regexp.MustCompile(`\*\*(.*?)\*\*`).FindAllStringSubmatch(glossary, -1) {
		terms = append(terms, strings.Fields(strings.ToLower(bold[1]))...)
	}
	everyday := strings.Fields(readFile(t, filepath.Join(root, "cmd", "check", "testdata", "everyday-words.txt")))
	return slices.Concat(terms, strategy.Names(), everyday)
}

var (
	// notProse matches commands, flags, numbers and the names that the runs chose.
	notProse = regexp.MustCompile(`(?m):\s+check .*$|[\s(]-[a-z-]+|\d[\d.e+-]*|\bx+\b`)
	word     = regexp.MustCompile(`[a-z]+(-[a-z]+)*`)
)

// unexplained returns the words of a screen that are not known, in any of their forms.
func unexplained(text string, known []string) []string {
	prose := notProse.ReplaceAllString(strings.ToLower(strings.ReplaceAll(text, "\\\n", "")), " ")
	var unknown []string
	for _, w := range word.FindAllString(strings.ReplaceAll(prose, "'s", ""), -1) {
		forms := []string{w, w + "s", strings.TrimSuffix(w, "s"), strings.TrimSuffix(w, "d")}
		if !slices.ContainsFunc(forms, func(form string) bool { return slices.Contains(known, form) }) {
			unknown = append(unknown, w)
		}
	}
	slices.Sort(unknown)
	return slices.Compact(unknown)
}

func TestTheFullTextHasTermsThatAScreenMayNot(t *testing.T) {
	root, _ := manual(t)
	t.Chdir(t.TempDir())
	_, text, _ := inProcess(t.Context(), nil, "-n", "4", "-exhaustive", "-v")
	assert.Subset(t, unexplained(text, knownWords(t, root)), []string{"audited", "coherent", "premises"})
	assertOneVerdictOnCheating(t, text, text)
}
