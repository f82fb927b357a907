package odds

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/subgraph"
)

// This file bounds the time that a certificate takes to cross a graph.
//
// Follow an agent's pulls backwards in time, from the last round. Whenever the agent that is
// being followed pulled a neighbour nearer to the winner, follow that neighbour instead. If this
// comes to the winner, the first agent has its certificate. Each round is looked at once, so
// the steps are independent waits. Their sum does not depend on their order.

// everySourceWork is the most links that may be followed in order to search from every agent.
const everySourceWork = 2e8

// route is at least as slow as the way from the winner to each agent.
type route struct {
	// steps has the chance of each step in a round without loss, the slowest first.
	steps []float64
	// beyond has, for each i, at least the number of agents that need more than i steps.
	beyond []float64
	// leastSteps is at most the distance from any winner to the agent that is farthest from it.
	leastSteps int
}

// worstRoute returns a route that holds for every winner, in a connected graph.
func worstRoute(ctx context.Context, g *subgraph.Graph) (route, error) {
	s := g.NewSearch()
	worst := routeFrom(s, 0)
	if g.IsSymmetric() {
		return worst, nil
	}
	if float64(g.Size())*float64(g.Links) > everySourceWork {
		return routeThrough(s, s.Middle()), ctx.Err()
	}
	for winner := 1; winner < g.Size() && ctx.Err() == nil; winner++ {
		worst.cover(routeFrom(s, int32(winner)))
	}
	return worst, ctx.Err()
}

// routeFrom returns the route for one winner. Each step has the lowest chance of any agent at its distance.
func routeFrom(s *subgraph.Search, winner int32) route {
	distances := s.From(winner)
	length := int(distances[s.Farthest()])
	r := route{steps: slices.Repeat([]float64{1}, length), beyond: make([]float64, length), leastSteps: length}
	for i := 1; i < len(s.Order); i++ {
		u := s.Order[i]
		step := distances[u] - 1
		r.steps[step] = min(r.steps[step], float64(s.Closer[u])/s.Peers[u])
		r.beyond[step] = max(r.beyond[step], float64(len(s.Order)-i))
	}
	slices.Sort(r.steps)
	return r
}

// routeThrough holds for every winner, from one search. The certificate first comes to the hub
// along one shortest path, on which each agent must pull one given neighbour.
func routeThrough(s *subgraph.Search, hub int32) route {
	outwards := routeFrom(s, hub)
	length := len(outwards.steps)
	inwards := slices.Repeat([]float64{1}, length)
	for u, distance := range s.Distances {
		if int(distance) < length {
			inwards[distance] = min(inwards[distance], 1/s.Peers[u])
		}
	}
	steps := slices.Concat(inwards, outwards.steps)
	slices.Sort(steps)
	everyone := slices.Repeat([]float64{float64(s.Size() - 1)}, length)
	return route{steps: steps, beyond: slices.Concat(everyone, outwards.beyond), leastSteps: (length + 1) / 2}
}

// cover makes r at least as slow as another route.
func (r *route) cover(other route) {
	shared := min(len(r.steps), len(other.steps))
	for i := range shared {
		r.steps[i] = min(r.steps[i], other.steps[i])
		r.beyond[i] = max(r.beyond[i], other.beyond[i])
	}
	r.steps = append(r.steps, other.steps[shared:]...)
	r.beyond = append(r.beyond, other.beyond[shared:]...)
	r.leastSteps = min(r.leastSteps, other.leastSteps)
}

// unfinished returns, for each number of rounds from 0, an upper bound on the chance that some
// agent lacks the certificate: the mean number that do. It stops when that is negligible.
// A pull brings an answer with the chance delivered.
func (r route) unfinished(ctx context.Context, delivered float64, rounds int) ([]float64, error) {
	if len(r.steps) == 0 {
		return []float64{0}, nil
	}
	if len(r.steps) > rounds {
		return slices.Repeat([]float64{1}, rounds+1), nil
	}
	// What is dropped adds up to far less than the negligible chance that is added for it.
	const least = 1e-100
	mass := make([]float64, len(r.steps)+1) // the chance of having made each number of steps
	mass[0] = 1
	highs := []float64{1}
	for round := 1; round <= rounds && highs[round-1] > 2*negligible; round++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lacking := 0.0
		for i := min(round, len(r.steps)) - 1; i >= 0; i-- {
			if mass[i] < least {
				mass[i] = 0
				continue
			}
			step := r.steps[i] * delivered
			mass[i+1] += mass[i] * step
			mass[i] *= 1 - step
		}
		for i, agents := range r.beyond {
			lacking += mass[i] * agents
		}
		highs = append(highs, min(lacking*(1+sumSlack)+negligible, 1))
	}
	return highs, nil
}
