package document

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/internal/words"
)

func brief(s Screen, style Style) string {
	style.Brief = true
	return (&Document{Screen: s}).Text(style)
}

func TestAnyScreenFits(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("aaaab  -'\\\n赤")), 0, 600, -1)
	line := rapid.Custom(func(t *rapid.T) Line {
		l := Line{Rank: rapid.SampledFrom([]Rank{Essential, Useful, Extra}).Draw(t, "rank")}
		switch rapid.IntRange(0, 2).Draw(t, "kind") {
		case 0:
			l.Text = text.Draw(t, "text")
		case 1:
			l.Trace = text.Draw(t, "path")
		default:
			l.Name, l.Verdict = "equilibrium", "violated"
			l.Text = text.Draw(t, "reason")
		}
		return l
	})
	answer := rapid.Custom(func(t *rapid.T) Answer {
		return Answer{Headline: text.Draw(t, "headline"), Lines: rapid.SliceOfN(line, 0, 12).Draw(t, "lines")}
	})
	rapid.Check(t, func(t *rapid.T) {
		s := Screen{
			Title:   text.Draw(t, "title"),
			Setting: text.Draw(t, "setting"),
			Answers: rapid.SliceOfN(answer, 1, 5).Draw(t, "answers"),
		}
		drawn := brief(s, Style{})
		require.LessOrEqual(t, strings.Count(drawn, "\n"), 24, drawn)
		for line := range strings.SplitSeq(drawn, "\n") {
			require.LessOrEqual(t, words.Columns(line), 80, drawn)
		}
	})
}

func TestTheLeastImportantLinesGiveWayFirst(t *testing.T) {
	screen := func(essentials int) Screen {
		a := Answer{Headline: "Headline."}
		a.Say(Useful, "useful")
		a.Say(Extra, "extra")
		for range essentials {
			a.Say(Essential, "essential")
		}
		return Screen{Title: "Title.", Setting: "Setting.", Answers: []Answer{a}}
	}
	whole := brief(screen(16), Style{})
	assert.Contains(t, whole, "extra")
	assert.Contains(t, whole, footer)

	for _, tight := range []string{brief(screen(17), Style{}), brief(screen(16), Style{LinesUsed: 1})} {
		assert.NotContains(t, tight, "extra")
		assert.Contains(t, tight, "useful")
		assert.Contains(t, tight, cutFooter)
	}

	full := brief(screen(20), Style{LinesUsed: 10})
	assert.NotContains(t, full, "useful")
	assert.Equal(t, 20, strings.Count(full, "essential"))
}

func TestAWideTerminalGetsTheSameScreen(t *testing.T) {
	a := Answer{Headline: strings.Repeat("A long headline. ", 10)}
	a.Watch(Essential, strings.Repeat("folder/", 20))
	s := Screen{Answers: []Answer{a}}
	usual := brief(s, Style{})
	defer func(width int) { words.Width = width }(words.Width)
	words.Width = 200
	assert.Equal(t, usual, brief(s, Style{}))
}

func TestABrokenCommandStillPastes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("commands are not broken on Windows")
	}
	for _, part := range []string{"folder/", "a folder/", "it's/", "'", `赤\ -x`} {
		for _, count := range []int{10, 11, 25} {
			path := strings.Repeat(part, count)
			lines := Command{Label: "run it", Line: "printf %s " + words.Shell(path)}.screenLines(80, mostCommandLines)
			script := strings.TrimPrefix(strings.Join(lines, "\n"), "  run it:")
			out, err := exec.CommandContext(t.Context(), "sh", "-c", script).Output()
			require.NoError(t, err, script)
			assert.Equal(t, path, string(out), script)
		}
	}
	tooLong := Watch(strings.Repeat("folder/", 200)).screenLines(80, mostCommandLines)
	assert.Equal(t, []string{"  watch it: too long for here, so see -v"}, tooLong)
}

func TestALongArgumentLeavesNoEmptyLine(t *testing.T) {
	for length := 70; length < 170; length++ {
		c := Command{Label: "run it", Line: "check -colors " + strings.Repeat("x", length) + " -n 6"}
		lines := c.screenLines(screenColumns, mostCommandLines)
		assert.NotContains(t, lines, continued)
		for _, line := range lines {
			assert.LessOrEqual(t, len(line), screenColumns)
		}
	}
}
