package page

import (
	"image"

	"github.com/fairgossip/fairgossip/internal/render/layout"
	"github.com/fairgossip/fairgossip/internal/words"
)

// The stage's width in pixels, on a phone and on a desktop.
const (
	narrowStage = 336
	wideStage   = 640
)

// mostOnAPhone agents fit a phone's width. With more, a picture so narrow would be a tangle, so it scrolls.
const mostOnAPhone = 24

// drawing is where the agents of a graph stand, in pixels. Each is a card.
type drawing struct {
	Card    image.Point   `json:"card"`
	Size    image.Point   `json:"size"`
	Centres []image.Point `json:"centres"` // from label 1
}

// drawingsOf returns those that the viewer can choose from, widest first.
func drawingsOf(agents []agent) []drawing {
	neighbors := make([][]int, len(agents))
	for u, a := range agents {
		for _, label := range a.Neighbors {
			neighbors[u] = append(neighbors[u], int(label)-1)
		}
	}
	card := cardFor(agents)
	square := layout.SquareWidth(len(agents), card)
	widths := []int{square}
	if len(agents) <= mostOnAPhone {
		widths = []int{min(max(square*3/2, wideStage*3/4), wideStage), narrowStage}
	} else if square < wideStage*5/4 {
		widths = []int{wideStage}
	}
	var drawings []drawing
	for _, width := range widths {
		picture := layout.Of(neighbors, card, width)
		drawings = append(drawings, drawing{Card: card, Size: picture.Size, Centres: picture.Centres})
	}
	return drawings
}

// cardFor has room for a label, a certificate's name, and up to two lines of the agent's name.
func cardFor(agents []agent) image.Point {
	const shortName, oneLine = 7, 10 // in columns
	longest := 0
	for _, a := range agents {
		longest = max(longest, words.Columns(a.Name))
	}
	hasLongLabels := len(agents) > 99
	switch {
	case longest == 0 && hasLongLabels:
		return image.Pt(44, 48)
	case longest == 0:
		return image.Pt(38, 48)
	case longest <= shortName && !hasLongLabels:
		return image.Pt(62, 46)
	case longest <= oneLine:
		return image.Pt(78, 46)
	}
	return image.Pt(78, 58)
}
