package ceiling

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The chain below takes q·h²/2 steps, so it is run only within these limits.
const (
	maxChainAgents = 1024
	maxChainWork   = 1e8
)

// faint is the chance below which the chain counts nothing, as subnormal numbers are slow.
const faint = 1e-150

func (in instance) hasChain() bool {
	return in.red == in.t && in.h <= maxChainAgents && in.q*in.h*in.h <= maxChainWork
}

// reach bounds the chance that every honest agent ends Find-Min with a red certificate.
func (in instance) reach() float64 {
	if !in.hasChain() {
		return 1
	}
	return in.reaches()[int(in.h)]
}

// reaches returns, for each u ≤ h, the chance that q rounds of pulls bring a
// rumour to the last u active agents, if all who have it pass it on.
func (in instance) reaches() []float64 {
	h := int(in.h)
	logFactorial := make([]float64, h+1)
	for u := range logFactorial {
		logFactorial[u], _ = math.Lgamma(float64(u + 1))
	}
	// steps[u][v] is the chance that v of u agents still lack it a round later.
	steps := make([][]float64, h+1)
	for u := 1; u <= h; u++ {
		hit := (in.a - float64(u)) / in.n
		logHit, logMiss := math.Log(hit), math.Log((in.n-in.a+float64(u))/in.n)
		steps[u] = make([]float64, u+1)
		for v := range steps[u] {
			log := logFactorial[u] - logFactorial[v] - logFactorial[u-v] + float64(u-v)*logHit + float64(v)*logMiss
			if log > math.Log(faint) {
				steps[u][v] = math.Exp(log)
			}
		}
	}
	done := make([]float64, h+1)
	done[0] = 1
	for range int(in.q) {
		for u := h; u >= 1; u-- {
			if sum := floats.Dot(steps[u], done[:u+1]); sum > faint {
				done[u] = sum
			}
		}
	}
	for u := range done {
		done[u] += maxChainWork * faint // more than all that was dropped
	}
	return done
}
