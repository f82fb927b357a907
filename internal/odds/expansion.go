package odds

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"
)

// A route follows one chain of pulls, which is a poor bound where an agent has many neighbours.
// This file bounds instead how fast the whole set of holders grows.
//
// Give each link the lower of its two agents' chances of drawing the other, and let λ be the second
// eigenvalue of that Laplacian, times the chance that a pull brings an answer. Then i holders gain
// a sum X of independent trials, whose mean μ is at least λ·i(a − i)/a. By Jensen's inequality,
// X/(i + X) has a mean of at least μ/(i + 1 + μ). So a round multiplies the mean of (a − i)/i by
// at most 2/(2 + λ). That ratio starts at a − 1, and is at least 1/(a − 1) until all are holders.

const (
	// maxEigenAgents limits the search for λ, which takes about a³ steps.
	maxEigenAgents = 1024
	// eigenSlack is far above the error of an eigenvalue, as the matrix has a norm of at most 2.
	eigenSlack = 1e-9
	// slowStep is the chance of a route's slowest step above which λ is not worth finding.
	slowStep = 1.0 / 7
)

// expansion returns a lower bound on λ without loss, which is 0 if the graph is too large.
func (l *links) expansion(ctx context.Context) (float64, error) {
	agents := len(l.labels)
	if agents > maxEigenAgents {
		return 0, nil
	}
	laplacian := mat.NewSymDense(agents, nil)
	for u, neighbors := range l.neighbors {
		total := 0.0
		for _, v := range neighbors {
			weight := 1 / max(l.peers[u], l.peers[v])
			laplacian.SetSym(u, int(v), -weight)
			total += weight
		}
		laplacian.SetSym(u, u, total)
	}
	return await(ctx, func() float64 {
		var eigen mat.EigenSym
		if !eigen.Factorize(laplacian, false) {
			return 0
		}
		return max(eigen.Values(nil)[1]-eigenSlack, 0)
	})
}

// unfinishedByExpansion returns (a − 1)² · (2/(2 + λ))^rounds, rounded up.
func unfinishedByExpansion(active int, lambda float64, rounds int) float64 {
	others := float64(active - 1)
	return Near(others*others*math.Exp(-float64(rounds)*math.Log1p(lambda/2)) + negligible).High
}
