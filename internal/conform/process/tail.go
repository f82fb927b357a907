package process

import (
	"strings"
)

// How much of standard error is kept.
const (
	tailBytes = 16 << 10
	tailLines = 30
	lineRunes = 300
)

// tail keeps the end of what is written to it.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.kept = append(t.kept, data...)
	if len(t.kept) > 2*tailBytes {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailBytes:]...)
	}
	return len(data), nil
}

// lines returns the last few that are not blank, each cut to a readable length.
// A long line loses its middle, as an error tends to give its reason last.
func (t *tail) lines() []string {
	var all []string
	for line := range strings.Lines(string(t.kept)) {
		runes := []rune(strings.TrimSpace(line))
		switch {
		case len(runes) > lineRunes:
			all = append(all, string(runes[:lineRunes/2])+"..."+string(runes[len(runes)-lineRunes/2:]))
		case len(runes) > 0:
			all = append(all, string(runes))
		}
	}
	return all[max(0, len(all)-tailLines):]
}
