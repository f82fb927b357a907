package ceiling

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// honestGraph is a graph without its members and faulty agents. Its agents count from 0, in label order.
type honestGraph struct {
	labels    []model.Agent
	peers     []float64 // d(u) + 1, in the whole graph
	neighbors [][]int32
	byLabel   [][]int32 // the honest neighbours of every label, honest or not
	edges     []edge
	arrives   float64 // 1 − p
}

// edge joins two honest agents. In a round it carries no push either way with chance e^−strength.
type edge struct {
	u, v     int32
	strength float64
}

// newHonestGraph fails if the graph has no ceiling, and names the agent that is the cause.
func newHonestGraph(p *model.Protocol) (*honestGraph, error) {
	g := &honestGraph{labels: p.Honest(), arrives: 1 - p.Config().ResidualLoss()}
	g.findNeighbors(p)
	for u, neighbors := range g.neighbors {
		for _, v := range neighbors {
			if int32(u) < v {
				strength := -g.logMiss(int32(u), g.arrives) - g.logMiss(v, g.arrives)
				g.edges = append(g.edges, edge{u: int32(u), v: v, strength: strength})
			}
		}
	}
	return g, g.checkLinks(p)
}

func (g *honestGraph) findNeighbors(p *model.Protocol) {
	g.peers = make([]float64, g.size())
	g.byLabel = make([][]int32, p.Config().N+1)
	for u, label := range g.labels {
		for peer := range p.Peers(label) {
			g.peers[u]++
			if peer != label {
				g.byLabel[peer] = append(g.byLabel[peer], int32(u))
			}
		}
	}
	for _, label := range g.labels {
		g.neighbors = append(g.neighbors, g.byLabel[label])
	}
}

func (g *honestGraph) checkLinks(p *model.Protocol) error {
	for label := model.Agent(1); int(label) < len(g.byLabel); label++ {
		isTheOnlyHonest := g.size() == 1 && p.IsHonest(label)
		if len(g.byLabel[label]) == 0 && !isTheOnlyHonest {
			return fmt.Errorf("there is no ceiling, as agent %d has no honest neighbour", label)
		}
	}
	if v := slices.Index(g.distancesFrom(0), unreached); v >= 0 {
		return fmt.Errorf("there is no ceiling, as no path of honest agents joins agents %d and %d",
			g.labels[0], g.labels[v])
	}
	return nil
}

func (g *honestGraph) size() int { return len(g.labels) }

// logMiss is the logarithm of the chance that one draw of u does not reach a given peer.
func (g *honestGraph) logMiss(u int32, arrives float64) float64 {
	return math.Log1p(-arrives / g.peers[u])
}

const unreached = -1

// distancesFrom returns the fewest edges from start to each agent.
func (g *honestGraph) distancesFrom(start int32) []int {
	distance := slices.Repeat([]int{unreached}, g.size())
	distance[start] = 0
	queue := append(make([]int32, 0, g.size()), start)
	for next := 0; next < len(queue); next++ {
		u := queue[next]
		for _, v := range g.neighbors[u] {
			if distance[v] == unreached {
				distance[v] = distance[u] + 1
				queue = append(queue, v)
			}
		}
	}
	return distance
}
