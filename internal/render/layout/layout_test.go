package layout

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var box = image.Pt(78, 46)

// graph links each node but the first to those that earlier returns.
func graph(n int, earlier func(u int) []int) [][]int {
	neighbors := make([][]int, n)
	for u := 1; u < n; u++ {
		for _, v := range earlier(u) {
			neighbors[u] = append(neighbors[u], v)
			neighbors[v] = append(neighbors[v], u)
		}
	}
	return neighbors
}

func TestBoxesKeepTheirGapWithinThePicture(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, neighbors := range map[string][][]int{
		"pair":     graph(2, func(int) []int { return []int{0} }),
		"no edges": graph(9, func(int) []int { return nil }),
		"path":     graph(30, func(u int) []int { return []int{u - 1} }),
		"star":     graph(40, func(int) []int { return []int{0} }),
		"tree":     graph(50, func(u int) []int { return []int{random.IntN(u)} }),
		"complete": graph(40, random.Perm),
	} {
		for _, width := range []int{336, 640} {
			p := Of(neighbors, box, width)
			assert.Equal(t, p, Of(neighbors, box, width), name)
			assert.LessOrEqual(t, p.Size.X, width, name)
			for u, centre := range p.Centres {
				require.True(t, centre.In(image.Rectangle{Min: box.Div(2), Max: p.Size.Sub(box.Div(2))}), name)
				for _, other := range p.Centres[:u] {
					apart := centre.Sub(other)
					require.True(t, abs(apart.X) >= box.X+Gap || abs(apart.Y) >= box.Y+Gap, name)
				}
			}
		}
	}
}

func TestARingIsUntangledWhateverItsLabels(t *testing.T) {
	const n = 12
	order := rand.New(rand.NewPCG(1, 2)).Perm(n)
	neighbors := make([][]int, n)
	for i, u := range order {
		neighbors[u] = []int{order[(i+1)%n], order[(i+n-1)%n]}
	}
	l := newLattice(neighbors, box, 640)
	l.place(shapeOf(neighbors))
	l.clearEdges()
	for u := range n {
		blocked, crossings := l.faults(u, l.edges())
		assert.Zero(t, blocked)
		assert.Zero(t, crossings)
	}
}
