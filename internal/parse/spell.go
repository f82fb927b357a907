package parse

import "strings"

// Spell returns the known word that differs from the given one only in letter case,
// hyphens, underscores or the u of colour. If there is none it returns the word, trimmed.
func Spell(word string, known []string) string {
	for _, candidate := range known {
		if normalize(candidate) == normalize(word) {
			return candidate
		}
	}
	return strings.TrimSpace(word)
}

// Names reads a comma list, and spells each name as [Spell] does.
func Names(list string, known []string) []string {
	names := strings.Split(list, ",")
	for i, name := range names {
		names[i] = Spell(name, known)
	}
	return names
}

var spelling = strings.NewReplacer("-", "", "_", "", " ", "", "colour", "color")

func normalize(word string) string { return spelling.Replace(strings.ToLower(word)) }

const (
	longestWord  = 40
	shortestPart = 3
	partDistance = 1.5 // of a word that is cut short or runs on: between one edit and two
)

// Nearest returns the known word that the given one is likeliest a slip for, or "" if none is near.
func Nearest(word string, known []string) string {
	word = normalize(word[:min(len(word), longestWord)])
	nearest := ""
	least := float64(len(word)+1) / 2 // up to half of the letters may be wrong
	for _, candidate := range known {
		if d := distance(word, normalize(candidate)); d < least {
			nearest = candidate
			least = d
		}
	}
	return nearest
}

func distance(a, b string) float64 {
	d := float64(edits(a, b))
	isPart := strings.Contains(a, b) || strings.Contains(b, a)
	if isPart && min(len(a), len(b)) >= shortestPart {
		return min(d, partDistance)
	}
	return d
}

// edits counts the letters to add, drop, change or swap with the next, to turn a into b.
func edits(a, b string) int {
	d := make([][]int, len(a)+1) // d[i][j] is that for a[:i] and b[:j]
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]: // swapped
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
