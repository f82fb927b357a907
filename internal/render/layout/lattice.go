package layout

import (
	"cmp"
	"image"
	"math"
	"slices"
)

const (
	stepsInPitch = 6 // a box and its gap are so many steps of the lattice wide, and as many tall
	margin       = Gap / 2

	clearance     = 7   // pixels between a straight edge and a box that it passes
	mostCleared   = 300 // edges; the viewer draws no more at once
	clearingTries = 4
	blockedCost   = 120 // an edge that runs into a box is as bad as a move of 11 steps
	crossingCost  = 25
)

// lattice is the spots at which a box may stand. A spot is counted in steps, not pixels.
type lattice struct {
	neighbors [][]int
	box, step image.Point     // in pixels
	canvas    image.Point     // the spots over which the shape is spread
	all       image.Rectangle // those, and enough below them that one is always free
	crowding  []int           // for each spot, how many boxes are too near
	ideal, at []image.Point   // by node
}

func newLattice(neighbors [][]int, box image.Point, width int) *lattice {
	const spotsTakenByBox = 4 * stepsInPitch * stepsInPitch
	n := len(neighbors)
	l := &lattice{neighbors: neighbors, box: box, at: make([]image.Point, n)}
	l.step = box.Add(image.Pt(Gap+stepsInPitch-1, Gap+stepsInPitch-1)).Div(stepsInPitch)
	l.canvas.X = 1 + max(0, width-box.X-2*margin)/l.step.X
	leastHeight := min(n, 6) * stepsInPitch * 2 / 3 // a few boxes still need edges that can be seen
	l.canvas.Y = max(areaFor(n, box)/width/l.step.Y, leastHeight)
	l.all = image.Rect(0, 0, l.canvas.X, l.canvas.Y+n*spotsTakenByBox/l.canvas.X+1)
	l.crowding = make([]int, l.all.Dx()*l.all.Dy())
	return l
}

// place gives each node the free spot that is nearest to its point in the shape. Hubs choose first.
func (l *lattice) place(shape []point) {
	l.ideal = l.spread(shape)
	order := make([]int, len(shape))
	for u := range order {
		order[u] = u
	}
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(len(l.neighbors[v]), len(l.neighbors[u])) })
	for _, u := range order {
		distance := func(spot image.Point) int { return squaredDistance(spot, l.ideal[u]) }
		found := false
		for reach := stepsInPitch; !found; reach *= 2 {
			l.at[u], found = l.cheapestSpot(l.ideal[u], reach, distance)
		}
		l.crowd(l.at[u], 1)
	}
}

// spread stretches a shape over the canvas, with its length along the longer side.
func (l *lattice) spread(shape []point) []image.Point {
	isTall := l.canvas.Y*l.step.Y > l.canvas.X*l.step.X
	var xs, ys []float64
	for _, p := range shape {
		xs = append(xs, p.x)
		ys = append(ys, p.y)
	}
	if isTall {
		xs, ys = ys, xs
	}
	columns := stretch(xs, l.canvas.X-1)
	rows := stretch(ys, l.canvas.Y-1)
	spots := make([]image.Point, len(shape))
	for u := range spots {
		spots[u] = image.Pt(columns[u], rows[u])
	}
	return spots
}

// stretch maps values onto 0 to last. It centres those that span less than an edge, as a straight path's do.
func stretch(values []float64, last int) []int {
	low, high := slices.Min(values), slices.Max(values)
	span := max(high-low, 1)
	steps := make([]int, len(values))
	for i, value := range values {
		share := 0.5 + (value-(low+high)/2)/span
		steps[i] = int(math.Round(share * float64(last)))
	}
	return steps
}

// cheapestSpot looks among the free spots within some steps of a centre.
func (l *lattice) cheapestSpot(centre image.Point, reach int, cost func(image.Point) int) (image.Point, bool) {
	var best image.Point
	least := math.MaxInt
	area := l.around(centre, reach)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if l.crowding[y*l.all.Dx()+x] > 0 {
				continue
			}
			if c := cost(image.Pt(x, y)); c < least {
				best = image.Pt(x, y)
				least = c
			}
		}
	}
	return best, least < math.MaxInt
}

func (l *lattice) around(centre image.Point, reach int) image.Rectangle {
	return image.Rect(-reach, -reach, reach+1, reach+1).Add(centre).Intersect(l.all)
}

// crowd counts a box in at a spot, or out with a change of -1.
func (l *lattice) crowd(spot image.Point, change int) {
	area := l.around(spot, stepsInPitch-1)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			l.crowding[y*l.all.Dx()+x] += change
		}
	}
}

// clearEdges moves boxes a little, one at a time, where that lets more edges be straight.
func (l *lattice) clearEdges() {
	edges := l.edges()
	if len(edges) > mostCleared {
		return
	}
	for range clearingTries {
		for u := range l.at {
			if blocked, _ := l.faults(u, edges); blocked == 0 {
				continue
			}
			from := l.at[u]
			l.crowd(from, -1)
			l.at[u], _ = l.cheapestSpot(from, stepsInPitch, func(spot image.Point) int {
				l.at[u] = spot
				blocked, crossings := l.faults(u, edges)
				return blockedCost*blocked + crossingCost*crossings + squaredDistance(spot, l.ideal[u])
			})
			l.crowd(l.at[u], 1)
		}
	}
}

// edges returns each once. It stops when there are too many to clear.
func (l *lattice) edges() [][2]int {
	var edges [][2]int
	for u, neighbors := range l.neighbors {
		for _, v := range neighbors {
			if u < v && len(edges) <= mostCleared {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	return edges
}

// faults counts where the box or an edge of u meets another edge or box, and where its edges cross others.
func (l *lattice) faults(u int, edges [][2]int) (blocked, crossings int) {
	for _, e := range edges {
		if l.runsInto(e[0], e[1], u) {
			blocked++
		}
	}
	for _, v := range l.neighbors[u] {
		for w := range l.at {
			if l.runsInto(u, v, w) {
				blocked++
			}
		}
		for _, e := range edges {
			if crosses(l.at[u], l.at[v], l.at[e[0]], l.at[e[1]]) {
				crossings++
			}
		}
	}
	return blocked, crossings
}

// runsInto reports whether a straight edge from u to v meets the box of a third node, w.
func (l *lattice) runsInto(u, v, w int) bool {
	if w == u || w == v {
		return false
	}
	a, b := l.pixel(u), l.pixel(v)
	c := l.pixel(w)
	half := l.box.Div(2).Add(image.Pt(clearance, clearance))
	isBeside := max(a.X, b.X) < c.X-half.X || min(a.X, b.X) > c.X+half.X
	isAboveOrBelow := max(a.Y, b.Y) < c.Y-half.Y || min(a.Y, b.Y) > c.Y+half.Y
	if isBeside || isAboveOrBelow {
		return false
	}
	return abs(turn(a, b, c)) < half.X*abs(b.Y-a.Y)+half.Y*abs(b.X-a.X)
}

func (l *lattice) pixel(u int) image.Point { return image.Pt(l.at[u].X*l.step.X, l.at[u].Y*l.step.Y) }

// picture is cropped to the boxes, and a margin in which edges can pass them.
func (l *lattice) picture() Picture {
	var frame image.Rectangle
	half := l.box.Div(2)
	for u := range l.at {
		frame = frame.Union(image.Rectangle{Min: l.pixel(u).Sub(half), Max: l.pixel(u).Add(half)})
	}
	frame = frame.Inset(-margin)
	p := Picture{Size: frame.Size()}
	for u := range l.at {
		p.Centres = append(p.Centres, l.pixel(u).Sub(frame.Min))
	}
	return p
}

// turn is positive if c is on one side of the line from a to b, and negative on the other.
func turn(a, b, c image.Point) int { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

// crosses is false of segments that only share an end.
func crosses(a, b, c, d image.Point) bool {
	return turn(a, b, c)*turn(a, b, d) < 0 && turn(c, d, a)*turn(c, d, b) < 0
}

func squaredDistance(a, b image.Point) int {
	apart := a.Sub(b)
	return apart.X*apart.X + apart.Y*apart.Y
}

func abs(x int) int { return max(x, -x) }
