package graphfile

import (
	"regexp"
	"slices"
	"strings"
)

var edgeView = regexp.MustCompile(`^\w*Edge\w*View\(`)

// unwrapPython rewrites edges as Python or JSON prints them, such as [(0, 1), (1, 2)], with
// one edge to a line and tabs between its cells. It returns any other text as it is.
func unwrapPython(text string) string {
	start := opening(text)
	if !edgeView.MatchString(start) && !isBracketed(start[:min(1, len(start))]+")") {
		return text
	}
	var kept []string
	for l := range allLines(text) {
		if !isComment(l.text) {
			kept = append(kept, l.text)
		}
	}
	whole := strings.TrimSpace(strings.Join(kept, "\n"))
	if view := edgeView.FindString(whole); view != "" {
		whole = strings.TrimSuffix(whole[len(view):], ")")
	}
	edges := pythonEdges(whole, len(kept))
	if edges == nil {
		return text
	}
	var table strings.Builder
	for _, edge := range edges {
		cells := items(inside(edge), ",")
		if len(cells) == 0 || !isBracketed(edge) {
			return text
		}
		for i, cell := range cells {
			cells[i] = singleSpaced(cell)
		}
		table.WriteString(strings.Join(cells, "\t") + "\n")
	}
	return table.String()
}

// pythonEdges returns the items of one list, or else those of the lines, or nil.
func pythonEdges(text string, lines int) []string {
	top := items(text, ",\n")
	isNotBracketed := func(item string) bool { return !isBracketed(item) }
	if len(top) == 1 && isBracketed(top[0]) {
		inner := items(inside(top[0]), ",")
		isOneEdge := top[0][0] == '(' && len(inner) == 2 || slices.ContainsFunc(inner, isNotBracketed)
		if !isOneEdge {
			return inner
		}
	}
	// Two tuples on every line are the ends of an edge, as in a grid.
	if len(top) == lines || lines == 1 && len(top) > 2 {
		return top
	}
	return nil
}

func isBracketed(item string) bool {
	return len(item) >= 2 && strings.ContainsAny(item[:1], "([") && strings.ContainsAny(item[len(item)-1:], ")]")
}

func inside(item string) string {
	if !isBracketed(item) {
		return ""
	}
	return item[1 : len(item)-1]
}

// items divides a text at the separators that are outside all brackets and quotes. It
// is nil if those do not match, or if two bracketed items have no separator between them.
func items(text, separators string) []string {
	var all []string
	var depth, start int
	var quote rune
	closed := false
	for i, c := range text + separators[:1] {
		switch {
		case quote != 0:
			if c == quote && text[i-1] != '\\' {
				quote = 0
			}
		case depth == 0 && strings.ContainsRune(separators, c):
			if item := strings.TrimSpace(text[start:i]); item != "" {
				all = append(all, item)
			}
			start = i + 1
			closed = false
		case closed && !strings.ContainsRune(" \t\n", c), depth < 0:
			return nil
		case c == '"' || c == '\'':
			quote = c
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
			closed = depth == 0
		}
	}
	if depth != 0 || quote != 0 {
		return nil
	}
	return all
}
