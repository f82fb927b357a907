package document

import (
	"runtime"

	"github.com/fairgossip/fairgossip/internal/words"
)

// screenLines draws a command within a width, so that it still pastes. Half a command
// is of no use, so one that needs more than most lines is left to the full text.
func (c Command) screenLines(width, most int) []string {
	label := spaces(margin) + words.Safe(c.Label) + ":"
	labelled := label + " " + words.Safe(c.Line)
	if words.Columns(labelled) <= width {
		return []string{labelled}
	}
	lines := []string{label}
	for _, line := range words.CommandLines(width-commandIndent, c.Line) {
		lines = append(lines, breakAnywhere(spaces(commandIndent)+line, width)...)
	}
	// The two shells of Windows continue a line in different ways.
	cannotPaste := runtime.GOOS == "windows" && len(lines) > 2
	if len(lines) > most || cannotPaste {
		return []string{label + " too long for here, so see -v"}
	}
	return lines
}

// continued ends each line of a command but the last.
const continued = ` \`

// breakAnywhere breaks a line of a POSIX shell that is too wide, such as one with a long path.
// The shell removes a backslash and the newline after it even within a word, though not
// within quotes. So those are closed before a break, and opened again after it.
func breakAnywhere(line string, width int) []string {
	if words.Columns(line) <= width {
		return []string{line}
	}
	const reserved = len(`''\`) // an escaped quote, a closing quote and the backslash
	var lines []string
	var current string
	var quoted, escaped bool
	for i, c := range line {
		isFull := words.Columns(current+string(c)) > width-reserved
		restFitsAlone := words.Columns(line[i:]) <= width
		switch {
		case line[i:] == continued:
			return append(lines, current+continued)
		case c == ' ' && !quoted && restFitsAlone:
			return append(lines, current+continued, line[i:])
		case isFull && quoted:
			lines = append(lines, current+`'\`)
			current = "'"
		case isFull && !escaped:
			lines = append(lines, current+`\`)
			current = ""
		}
		current += string(c)
		if c == '\'' && !escaped {
			quoted = !quoted
		}
		escaped = c == '\\' && !quoted && !escaped
	}
	return append(lines, current)
}
