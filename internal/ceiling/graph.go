package ceiling

import (
	"context"
	"fmt"
	"math"

	"github.com/fairgossip/fairgossip/internal/subgraph"
	"github.com/fairgossip/fairgossip/model"
)

// honestGraph is a graph without its members and faulty agents.
type honestGraph struct {
	*subgraph.Graph
	// The weight of an edge is its strength: in a round it carries no push either way with chance e^−strength.
	edges   []subgraph.Edge
	arrives float64 // 1 − p
}

// newHonestGraph fails if the graph has no ceiling, and names the agent that is the cause.
func newHonestGraph(ctx context.Context, p *model.Protocol) (*honestGraph, error) {
	honest, err := subgraph.Of(ctx, p, p.Honest())
	if err != nil {
		return nil, err
	}
	g := &honestGraph{Graph: honest, arrives: 1 - p.Config().ResidualLoss()}
	g.edges = g.Edges(func(u, v int32) float64 { return -g.logMiss(u, g.arrives) - g.logMiss(v, g.arrives) })
	return g, g.checkLinks(p)
}

func (g *honestGraph) checkLinks(p *model.Protocol) error {
	for label := model.Agent(1); int(label) <= p.Config().N; label++ {
		isTheOnlyHonest := g.Size() == 1 && p.IsHonest(label)
		if len(g.NextTo(label)) == 0 && !isTheOnlyHonest {
			return fmt.Errorf("there is no ceiling, as agent %d has no honest neighbour", label)
		}
	}
	if cutOff := g.CutOff(); len(cutOff) > 0 {
		return fmt.Errorf("there is no ceiling, as no path of honest agents joins agents %d and %d",
			g.Labels[0], cutOff[0])
	}
	return nil
}

// logMiss is the logarithm of the chance that one draw of u does not reach a given peer.
func (g *honestGraph) logMiss(u int32, arrives float64) float64 {
	return math.Log1p(-arrives / g.Peers[u])
}

// apartByCuts bounds the chance that q rounds of pushes leave some cut uncrossed.
// A cut that parts s agents from the rest has a strength of at least λ·s(h − s)/h, which gives
//
//	Σ for s = 1 … ⌊h/2⌋ of C(h, s) · e^(−q·λ·s(h − s)/h)
func apartByCuts(h, q, lambda float64) float64 {
	sum := 0.0
	logSets := 0.0 // ln C(h, s)
	for s := 1.0; s <= h/2 && sum < 1; s++ {
		logSets += math.Log((h - s + 1) / s)
		sum += math.Exp(logSets - q*lambda*s*(h-s)/h)
	}
	return min(sum, 1)
}
