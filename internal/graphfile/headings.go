package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// This file holds all the words that are known as the headings of columns.

var headings = strings.Fields(`
	source target from to src dst dest destination origin start end head tail parent child sender receiver
	left right first second node vertex agent peer neighbor neighbour user person friend name id label u v i j
	von nach quelle ziel knoten origen destino origine sommet`)

const endSuffix = `(node|vertex|agent|host|ip|mac)?(id|addr|address)?$`

// Each of these matches the letters of a heading.
var (
	source    = regexp.MustCompile(`^(node|vertex|agent)?(source|from|src)` + endSuffix)
	target    = regexp.MustCompile(`^(node|vertex|agent)?(target|to|dst|dest|destination)` + endSuffix)
	rowNumber = regexp.MustCompile(`^((edge|link|row)(id|no|number)?|id|index|no|number|unnamed)$`)
	measure   = regexp.MustCompile(`^(weight|cost|distance|length|capacity|bandwidth|latency|delay|score|count|` +
		`value|amount|time|timestamp|date|year|hours|minutes|seconds|ms|km|miles)$`)

	agentHeading = regexp.MustCompile(`^(node|vertex|agent|host|router|server)(id|name)?$`)
	peerHeading  = regexp.MustCompile(`^(peer|neighbou?r|friend|link|contact|connection|target|adjacent|adj|nbr|` +
		`nachbar|voisin|vecino)(s|n|en)?(id)?$`)
)

func letters(cell string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, cell)
}

// columnCalled returns the first that has such a heading, or -1.
func columnCalled(header []string, name *regexp.Regexp) int {
	return slices.IndexFunc(header, func(cell string) bool { return name.MatchString(letters(cell)) })
}

// isHeading is true of Source, "From node", FromNodeId and node_2.
func isHeading(cell string) bool {
	word := letters(cell)
	return word != "" && len(word) < 40 && (slices.Contains(headings, word) || isMadeOfHeadings(word))
}

// isMadeOfHeadings reports whether text is some headings of two letters or more, run together.
func isMadeOfHeadings(text string) bool {
	return text == "" || slices.ContainsFunc(headings, func(word string) bool {
		return len(word) >= 2 && strings.HasPrefix(text, word) && isMadeOfHeadings(text[len(word):])
	})
}

func isMeasure(cell string) bool { return measure.MatchString(letters(cell)) }

// isAside is true of a heading such as id or weight, which says something of an edge and is not its end.
func isAside(cell string) bool { return isMeasure(cell) || rowNumber.MatchString(letters(cell)) }

func isEndHeading(cell string) bool { return isHeading(cell) && !isAside(cell) }

// nameEnds reports whether two headings are those of the two ends of an edge.
func nameEnds(a, b string) bool { return isPair(a, b) || isEndHeading(a) && isEndHeading(b) }

func hasSourceAndTarget(header []string) bool {
	return len(header) > 2 && columnCalled(header, source) >= 0 && columnCalled(header, target) >= 0
}

// isPair is true of two headings with one stem.
func isPair(a, b string) bool { return stem(a) != "" && stem(a) == stem(b) }

// stem is what "Station A" and "Station B", or city1 and city2, share.
func stem(cell string) string {
	endsWith := func(suffix string) bool { return strings.HasSuffix(cell, suffix) }
	if len(cell) < 4 || !slices.ContainsFunc([]string{"1", "2", "A", "B", "_a", "_b"}, endsWith) {
		return ""
	}
	return letters(cell[:len(cell)-1])
}

// areTwins is true of headings that differ only in their last character, as a and b or caller and callee do.
func areTwins(a, b string) bool {
	return a != "" && len(a) == len(b) && a != b && a[:len(a)-1] == b[:len(b)-1]
}

// peerColumns returns those after the first with headings such as peer1 and peer2.
func peerColumns(header []string) []int {
	var peers []int
	for i, heading := range header {
		if peerHeading.MatchString(letters(heading)) && letters(heading) != letters(header[0]) {
			peers = append(peers, i)
		}
	}
	return peers
}

// isSeries is true of headings such as n1, n2, n3.
func isSeries(cells []string) bool {
	for i, heading := range cells {
		if heading != strings.TrimSuffix(cells[0], "1")+strconv.Itoa(i+1) {
			return false
		}
	}
	return len(cells) > 0 && !isWhole(cells[0])
}
