package ceiling

import (
	"context"
	"math"

	"github.com/fairgossip/fairgossip/internal/subgraph"
	"github.com/fairgossip/fairgossip/model"
)

// OnNetwork reports whether cfg has a graph or loss. Its ceiling then needs sealed lists.
func OnNetwork(cfg model.Config) bool {
	return hasGraph(cfg) || cfg.Loss > 0
}

func hasGraph(cfg model.Config) bool {
	g := cfg.Graph
	return g != nil && (len(g.Edges) > 0 || g.Name != "complete")
}

func (in instance) hasGraph() bool { return in.net != nil && in.net.graph != nil }

// network is what a graph and loss change in the terms. None of it depends on q.
type network struct {
	unaudited misses // every label: no honest pull of it is answered
	steered   misses // red labels: no honest ballot is for it
	unvoted   misses // rivals: no honest vote reaches it

	// The rest is unset on the complete graph.
	graph  *honestGraph
	trees  packing
	lambda float64 // a lower bound on the second eigenvalue
}

// misses are events, each with the logarithm of its chance in one round. Runs of equal ones are kept as one.
type misses []missRun

type missRun struct{ count, logChance float64 }

func (m *misses) add(count, logChance float64) {
	last := len(*m) - 1
	if last >= 0 && (*m)[last].logChance == logChance {
		(*m)[last].count += count
		return
	}
	*m = append(*m, missRun{count: count, logChance: logChance})
}

// sum adds up the chances that each event happens in all of q rounds.
func (m misses) sum(q float64) float64 {
	total := 0.0
	for _, run := range m {
		total += run.count * math.Exp(q*run.logChance)
	}
	return total
}

// lossyNetwork is the complete graph with loss. An honest agent draws itself too, and loses nothing that way.
func (in instance) lossyNetwork() *network {
	logMiss := func(arrives float64) float64 { return math.Log1p(-arrives / in.n) }
	answered := in.arrives * in.arrives
	net := new(network)
	net.unaudited.add(in.t, in.h*logMiss(answered))
	net.unaudited.add(in.h, logMiss(1)+(in.h-1)*logMiss(answered))
	net.unaudited.add(in.n-in.a, in.h*logMiss(1))
	net.steered.add(in.red, in.h*logMiss(1))
	net.unvoted.add(in.a-in.red, logMiss(1)+(in.h-1)*logMiss(in.arrives))
	return net
}

// graphNetwork leaves out the eigenvalue, which is slow to find and seldom decides.
func graphNetwork(ctx context.Context, p *model.Protocol) (*network, error) {
	g, err := newHonestGraph(ctx, p)
	if err != nil {
		return nil, err
	}
	net := &network{graph: g}
	net.addLabels(p)
	if g.Size() > 1 {
		net.trees, err = packTrees(ctx, g)
	}
	return net, err
}

func (net *network) addLabels(p *model.Protocol) {
	g := net.graph
	byNeighbors := func(label model.Agent, arrives float64) float64 {
		logMiss := 0.0
		for _, u := range g.NextTo(label) {
			logMiss += g.logMiss(u, arrives)
		}
		return logMiss
	}
	cfg := p.Config()
	red := countRed(cfg)
	for place, label := range p.Active() {
		bySelf := 0.0
		if p.IsHonest(label) {
			bySelf = g.logMiss(int32(place-cfg.Coalition), 1)
		}
		net.unaudited.add(1, bySelf+byNeighbors(label, g.arrives*g.arrives))
		if place < red {
			net.steered.add(1, bySelf+byNeighbors(label, 1))
		} else {
			net.unvoted.add(1, bySelf+byNeighbors(label, g.arrives))
		}
	}
	for _, label := range p.Faulty() {
		net.unaudited.add(1, byNeighbors(label, 1)) // its silence needs no message
	}
}

// addEigenvalue can only lower the ceiling. It cannot unless λ is above the weakest edge of the first tree.
func (net *network) addEigenvalue(ctx context.Context) (err error) {
	if net == nil || len(net.trees.rates) == 0 {
		return nil
	}
	laplacian := subgraph.Laplacian{Agents: net.graph.Size(), Edges: net.graph.edges}
	net.lambda, err = laplacian.SecondEigenvalue(ctx, net.trees.weakest())
	return err
}

// networkTerms are steps 1, 2, 5 and 6 on a network.
func (in instance) networkTerms() Terms {
	terms := Terms{
		Lottery:   positive(in.networkLottery()),
		Steered:   positive(in.net.steered.sum(in.q)),
		Unaudited: positive(in.net.unaudited.sum(in.q)),
		Ties:      in.ties(),
	}
	if in.h > 1 {
		terms.Apart = positive(in.networkApart())
	}
	return terms
}

func (in instance) networkApart() float64 {
	if !in.hasGraph() {
		oneEdge := math.Exp(2 * in.q * math.Log1p(-in.arrives/in.n))
		return min(in.apart(), (in.h-1)*oneEdge)
	}
	return min(in.net.trees.apart(in.q), apartByCuts(in.h, in.q, in.net.lambda))
}

// networkLottery is [instance.lottery] for rivals that differ. If no honest vote reaches a rival
// with a mean chance of μ, then none reaches k random ones with chance at most μ^k. That gives
//
//	R/a · Σ for k = 1 … B of (B)ₖ/(a − 1)ₖ · μ^k
func (in instance) networkLottery() float64 {
	mean := min(1, in.net.unvoted.sum(in.q)/(in.a-in.red))
	return in.lotteryBy(func(float64) float64 { return mean })
}
