package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file judges the names that a reading gives. A wrong reading often shows in them.

var digits = regexp.MustCompile(`\d+`)

// shape is the same for the names of one series, such as n1 and n20, or a and b.
func shape(name string) string {
	if isWhole(name) || utf8.RuneCountInString(name) == 1 {
		return style(name)
	}
	return digits.ReplaceAllString(name, "0")
}

// resembles reports whether a name is of one series with any of the first of some others.
func resembles(name string, others []string) bool {
	own := shape(name)
	return slices.ContainsFunc(others[:min(len(others), sampled)], func(other string) bool {
		return shape(other) == own
	})
}

const lowerCase = "name"

// style is coarser than shape. It is the same for Oslo and Lima, and differs for friend and for e1.
func style(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	isCapital := unicode.IsUpper(first)
	isOneLetter := size == len(name)
	switch {
	case isWhole(name):
		return "0"
	case strings.ContainsFunc(name, unicode.IsDigit):
		return digits.ReplaceAllString(name, "0")
	case isOneLetter && isCapital:
		return "A"
	case isOneLetter:
		return "a"
	case isCapital:
		return "Name"
	}
	return lowerCase
}

// isGapless reports whether some names are all the whole numbers from 0 or 1 up to some last one.
func isGapless[V any](set map[string]V) bool {
	highest := int64(len(set))
	if _, hasZero := set["0"]; hasZero {
		highest--
	}
	for name := range set {
		if number, ok := parseWhole(name); !ok || number < 0 || number > highest {
			return false
		}
	}
	return true
}

// missingValues are what R, pandas, SQL and people write in a cell that has no agent.
var missingValues = []string{"NA", "<NA>", "N/A", "n/a", "NaN", "nan", "NULL", "null", `\N`, "None", "none", "-"}

// mayBeCode is true of NA among names such as US and EMEA.
func mayBeCode(name string, others []string) bool {
	isCode := func(other string) bool {
		return other != name && len(other) > 1 && strings.Trim(other, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	}
	return name == "NA" && slices.ContainsFunc(others, isCode)
}

// doubtMissingValue is for an edge list of names. Among numbers, checkNumbers refuses such a word.
func (l *listing) doubtMissingValue() {
	i := slices.IndexFunc(missingValues, l.has)
	if i < 0 {
		return
	}
	word := missingValues[i]
	isOtherName := func(name string) bool { return name != word && !isWhole(name) }
	switch {
	case mayBeCode(word, l.names):
		l.note("Note that %q is read as an agent.", word)
	case slices.ContainsFunc(l.names, isOtherName) || word == "-":
		l.addRival(fmt.Sprintf("if %q is a missing value", word), l.without(word), "remove its lines")
	}
}

// without leaves out an agent, and those that only its edges name.
func (l *listing) without(name string) *listing {
	other := newListing()
	for _, pair := range l.pairs {
		if from, to := l.names[pair[0]], l.names[pair[1]]; from != name && to != name {
			other.linkNames(from, to)
		}
	}
	return other
}

// gluedName returns one that is other agents and separators, such as "b;c" or "[b]", or else "".
// A line with a separator that the reading does not know gives such names.
func (l *listing) gluedName() string {
	const marks = " ,;|:=[]()"
	isMark := func(c rune) bool { return strings.ContainsRune(marks, c) }
	isStranger := func(piece string) bool { return !l.has(piece) }
	hasNumbers := slices.ContainsFunc(l.names, isWhole)
	for _, name := range l.names {
		if !strings.ContainsAny(name, marks) || isWhole(name) {
			continue
		}
		pieces := strings.FieldsFunc(name, isMark)
		hasWeight := name[0] == '(' && len(pieces) == 2 && l.has(pieces[0]) && isNumber(pieces[1])
		if !slices.ContainsFunc(pieces, isStranger) || hasNumbers && kindOf(pieces) == wholes || hasWeight {
			return name
		}
	}
	return ""
}

var looksLikeCode = regexp.MustCompile(`\[[^\]]*=|^\w+ (--|->) \w+$`)

// isFragment is true of a name with a bracket that it does not close, or with a piece of DOT.
func isFragment(name string) bool {
	if !strings.ContainsAny(name, "([{-") {
		return false
	}
	for _, brackets := range []string{"()", "[]", "{}"} {
		if strings.Count(name, brackets[:1]) > strings.Count(name, brackets[1:]) {
			return true
		}
	}
	return strings.ContainsAny(name, "= ") && looksLikeCode.MatchString(name)
}

// noteLookalikes points out two names that differ only in letter case or a final full stop.
func (l *listing) noteLookalikes() {
	seen := map[string]string{}
	for _, name := range l.names {
		if isWhole(name) {
			continue
		}
		plain := strings.ToLower(strings.TrimSuffix(name, "."))
		if other, ok := seen[plain]; ok {
			l.note("Note that %.40q and %.40q are two agents.", other, name)
			return
		}
		seen[plain] = name
	}
}
