package render

import (
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
)

// orZero returns what p points to, or the zero value if it is nil.
func orZero[T any](p *T) T {
	if p == nil {
		return *new(T)
	}
	return *p
}

func capitalise(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// sentence makes one of a clause.
func sentence(clause string) string { return capitalise(clause) + "." }

// joinSentences leaves out those that are empty.
func joinSentences(all ...string) string {
	return strings.Join(lists.Filter(all, func(s string) bool { return s != "" }), " ")
}

// group is the items that share a name.
type group[T any] struct {
	name  string
	items []T
}

// groupBy keeps the order in which the names first appear.
func groupBy[T any](items []T, name func(T) string) []group[T] {
	var groups []group[T]
	places := map[string]int{}
	for _, item := range items {
		key := name(item)
		place, seen := places[key]
		if !seen {
			place = len(groups)
			places[key] = place
			groups = append(groups, group[T]{name: key})
		}
		groups[place].items = append(groups[place].items, item)
	}
	return groups
}
