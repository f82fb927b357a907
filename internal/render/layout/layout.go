// Package layout places the nodes of a graph, each as a box, for a picture.
//
// Start at [Of]. stress.go finds a shape in which neighbours are close, and lattice.go
// moves each box to a spot where it has room, and where few edges run into it.
// The same graph gives the same picture on every machine.
package layout

import (
	"image"
	"math"
)

// Gap is the least room between two boxes, in pixels. An edge can always be led through it.
const Gap = 28

// Picture is where the boxes stand, in pixels.
type Picture struct {
	Size    image.Point
	Centres []image.Point // by node
}

// Of lays out boxes of one size. neighbors lists those of each node, from 0, and has each edge at both ends.
// The picture is at most width wide, and as tall as the graph needs.
func Of(neighbors [][]int, box image.Point, width int) Picture {
	l := newLattice(neighbors, box, width)
	l.place(shapeOf(neighbors))
	l.clearEdges()
	return l.picture()
}

// SquareWidth is the width at which the picture of n boxes is about square.
func SquareWidth(n int, box image.Point) int {
	return int(math.Sqrt(float64(areaFor(n, box))))
}

// areaFor leaves most of a picture to its edges.
func areaFor(n int, box image.Point) int {
	const boxesOfRoom = 2
	return boxesOfRoom * n * (box.X + Gap) * (box.Y + Gap)
}
