package words

import (
	"regexp"
	"runtime"
	"strings"
	"unicode"
)

// Command is [Wrap] for a command line.
func Command(indent int, line string) string { return command(runtime.GOOS, indent, line) }

func command(system string, indent int, line string) string {
	return indented(indent, commandLines(system, Width-indent, line))
}

// CommandLines is [Lines] for a command line. It breaks only before a flag, and
// ends every line but the last with a backslash, so that the command still pastes.
func CommandLines(columns int, line string) []string {
	return commandLines(runtime.GOOS, columns, line)
}

func commandLines(system string, columns int, line string) []string {
	line = Safe(line)
	// The two shells of Windows continue a line in different ways.
	if system == "windows" || Columns(line) <= columns {
		return []string{line}
	}
	const continuation = ` \`
	lines := fill(columns-len(continuation), splitAtFlags(line))
	for i := range len(lines) - 1 {
		lines[i] += continuation
	}
	return lines
}

// splitAtFlags splits a command line before each flag that is not within quotes.
func splitAtFlags(line string) []string {
	var pieces []string
	start := 0
	quoted := false
	for i, c := range line {
		escaped := !quoted && strings.HasSuffix(line[:i], `\`)
		if c == '\'' && !escaped {
			quoted = !quoted
		}
		if !quoted && strings.HasPrefix(line[i:], " -") {
			pieces = append(pieces, line[start:i])
			start = i + 1
		}
	}
	return append(pieces, line[start:])
}

// Shell quotes an argument, if need be, for this system's shell.
func Shell(arg string) string { return shell(runtime.GOOS, arg) }

func shell(system, arg string) string {
	if !needsQuotes(system, arg) {
		return arg
	}
	if system == "windows" {
		arg = backslashesBeforeQuote.ReplaceAllString(arg, "$1$1$2")
		return `"` + strings.ReplaceAll(arg, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}

// On Windows, backslashes escape only when a quote follows them.
var backslashesBeforeQuote = regexp.MustCompile(`(\\+)("|$)`)

func needsQuotes(system, arg string) bool {
	harmless := "-_=,./:+"
	if system == "windows" {
		harmless += `\~`
	}
	for _, c := range arg {
		alphanumeric := c <= unicode.MaxASCII && (unicode.IsLetter(c) || unicode.IsDigit(c))
		if !alphanumeric && !strings.ContainsRune(harmless, c) {
			return true
		}
	}
	return arg == ""
}
