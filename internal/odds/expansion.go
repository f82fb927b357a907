package odds

import (
	"context"
	"math"

	"github.com/fairgossip/fairgossip/internal/subgraph"
)

// A route follows one chain of pulls, which is a poor bound where an agent has many neighbours.
// This file bounds instead how fast the whole set of holders grows.
//
// Give each link the lower of its two agents' chances of drawing the other, and let λ be the second
// eigenvalue of that Laplacian, times the chance that a pull brings an answer. Then i holders gain
// a sum X of independent trials, whose mean μ is at least λ·i(a − i)/a. By Jensen's inequality,
// X/(i + X) has a mean of at least μ/(i + 1 + μ). So a round multiplies the mean of (a − i)/i by
// at most 2/(2 + λ). That ratio starts at a − 1, and is at least 1/(a − 1) until all are holders.

// slowStep is the chance of a route's slowest step above which λ is not worth finding.
const slowStep = 1.0 / 7

// expansion returns a lower bound on λ without loss, which is 0 if the graph is too large.
func expansion(ctx context.Context, g *subgraph.Graph) (float64, error) {
	lowerChance := func(u, v int32) float64 { return 1 / max(g.Peers[u], g.Peers[v]) }
	return subgraph.Laplacian{Agents: g.Size(), Edges: g.Edges(lowerChance)}.SecondEigenvalue(ctx, 0)
}

// unfinishedByExpansion returns (a − 1)² · (2/(2 + λ))^rounds, rounded up.
func unfinishedByExpansion(active int, lambda float64, rounds int) float64 {
	others := float64(active - 1)
	return Near(others*others*math.Exp(-float64(rounds)*math.Log1p(lambda/2)) + negligible).High
}
