package layout

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Each product in this file that is added to something is converted to float64.
// That forbids a fused multiply-add, which would round differently on some machines.

const (
	passes        = 30
	pairsInBudget = 20_000_000 // a small graph spends them on several starts
	mostStarts    = 8
	mostFollowed  = 32 // neighbours of a node; a denser graph has no shape to find
)

// point is a place in a shape, where an edge is about 1 long.
type point struct{ x, y float64 }

func (p point) minus(q point) point { return point{p.x - q.x, p.y - q.y} }
func (p point) dot(q point) float64 { return float64(p.x*q.x) + float64(p.y*q.y) }
func (p point) length() float64     { return math.Sqrt(p.dot(p)) }

func (p point) plusTimes(q point, factor float64) point {
	return point{p.x + float64(q.x*factor), p.y + float64(q.y*factor)}
}

// pair is two nodes, and the number of edges on a shortest path between them.
type pair struct{ u, v, hops int32 }

// shapeOf returns a point for each node, such that distances are close to those along the edges.
// The shape is longest along x. gonum's layouts serve less well: Isomap puts the leaves of
// a hub on one spot, and its springs tangle rings.
func shapeOf(neighbors [][]int) []point {
	random := rand.New(rand.NewPCG(1, 1))
	pairs := allPairs(neighbors)
	random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })

	var best []point
	least := math.Inf(1)
	starts := min(1+pairsInBudget/(1+passes*len(pairs)), mostStarts)
	for range starts {
		points := make([]point, len(neighbors))
		for u := range points {
			points[u] = point{random.Float64(), random.Float64()}
		}
		relax(points, pairs)
		if s := stress(points, pairs); s < least {
			best = points
			least = s
		}
	}
	return levelled(best, pairs)
}

// allPairs sets nodes with no path between them a little further apart than any others.
func allPairs(neighbors [][]int) []pair {
	followed := make([][]int, len(neighbors))
	for u, all := range neighbors {
		stride := 1 + len(all)/(mostFollowed+1)
		for i := u % stride; i < len(all); i += stride {
			followed[u] = append(followed[u], all[i])
			followed[all[i]] = append(followed[all[i]], u)
		}
	}
	var pairs []pair
	var most int32
	for u := range neighbors {
		for v, hops := range hopsFrom(u, followed)[:u] {
			pairs = append(pairs, pair{int32(u), int32(v), hops})
			most = max(most, hops)
		}
	}
	for i, p := range pairs {
		if p.hops == unreached {
			pairs[i].hops = most + 1
		}
	}
	return pairs
}

const unreached = -1

// hopsFrom is a breadth-first search.
func hopsFrom(start int, neighbors [][]int) []int32 {
	hops := slices.Repeat([]int32{unreached}, len(neighbors))
	hops[start] = 0
	queue := []int{start}
	for i := 0; i < len(queue) && len(queue) < len(neighbors); i++ {
		for _, v := range neighbors[queue[i]] {
			if hops[v] == unreached {
				hops[v] = hops[queue[i]] + 1
				queue = append(queue, v)
			}
		}
	}
	return hops
}

// relax lowers the stress by stochastic gradient descent. It moves one pair at a time
// towards its right distance: all the way at first, and less with each pass.
func relax(points []point, pairs []pair) {
	const lastRate = 0.05
	rate := 1.0
	for _, p := range pairs {
		rate = max(rate, float64(p.hops*p.hops))
	}
	// Five square roots give the 32nd root, so the last pass is near lastRate.
	cooling := lastRate / rate
	for range 5 {
		cooling = math.Sqrt(cooling)
	}
	for range passes {
		for _, p := range pairs {
			apart := points[p.u].minus(points[p.v])
			length := apart.length()
			if length == 0 {
				continue
			}
			share := min(1, rate/float64(p.hops*p.hops))
			move := share * (length - float64(p.hops)) / (2 * length)
			points[p.u] = points[p.u].plusTimes(apart, -move)
			points[p.v] = points[p.v].plusTimes(apart, move)
		}
		rate *= cooling
	}
}

// stress adds up the squares of the relative errors in distance.
func stress(points []point, pairs []pair) float64 {
	var sum float64
	for _, p := range pairs {
		relativeError := points[p.u].minus(points[p.v]).length()/float64(p.hops) - 1
		sum += float64(relativeError * relativeError)
	}
	return sum
}

// levelled turns a shape so that its two furthest points are level.
func levelled(points []point, pairs []pair) []point {
	var longest point
	for _, p := range pairs {
		if apart := points[p.u].minus(points[p.v]); apart.length() > longest.length() {
			longest = apart
		}
	}
	if longest.length() == 0 {
		return points
	}
	along := point{}.plusTimes(longest, 1/longest.length())
	across := point{-along.y, along.x}
	for u, p := range points {
		points[u] = point{p.dot(along), p.dot(across)}
	}
	return points
}
