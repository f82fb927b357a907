package parse

import (
	"slices"
	"strings"
)

// Spell returns the known word that differs from the given one only in letter case,
// hyphens, underscores or the u of colour. If there is none it returns the word, trimmed.
func Spell(word string, known []string) string {
	if i := slices.IndexFunc(known, func(k string) bool { return bare(k) == bare(word) }); i >= 0 {
		return known[i]
	}
	return strings.TrimSpace(word)
}

func bare(word string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "", "colour", "color").Replace(strings.ToLower(word))
}

// Nearest returns the known word that the given one is likeliest a slip for, or "" if none is near.
func Nearest(word string, known []string) (nearest string) {
	word = bare(word[:min(len(word), 40)])
	least := len(word) + 1 // in half edits: up to half of the letters may be wrong
	for _, k := range known {
		b := bare(k)
		cost := 2 * edits(word, b)
		if min(len(word), len(b)) >= 3 && (strings.Contains(b, word) || strings.Contains(word, b)) {
			cost = min(cost, 3) // cut short or run on: between one edit and two
		}
		if cost < least {
			nearest, least = k, cost
		}
	}
	return nearest
}

// edits counts the letters to add, drop, change or swap with the next, to turn a into b.
func edits(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
