package odds

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// For u agents, [Reach] takes q·u²/2 steps, so it is run only within these limits.
const (
	maxReachAgents = 1024
	maxReachWork   = 1e8
)

// reachCutoff is the chance below which Reach counts nothing, as subnormal numbers are slow.
const reachCutoff = 1e-150

// CanReach reports whether [Reach] is within its limits for so many agents and rounds.
func CanReach(lacking, rounds int) bool {
	work := float64(rounds) * float64(lacking) * float64(lacking)
	return lacking <= maxReachAgents && work <= maxReachWork
}

// Reach returns, for each u up to lacking, the chance that some rounds of Find-Min
// bring a certificate to the last u active agents, if all who hold it pass it on.
// It needs lacking < active, and [CanReach]. The chances are computed to the nearest,
// and then raised by more than all that fell below the cutoff.
//
// This is the chain of [Spread], asked the opposite question. Spread keeps the digits
// of a small chance of failing, and Reach those of a small chance of succeeding, so
// neither can be had as 1 minus the other. Reach runs backwards, to serve every start:
//
//	done(u, r + 1) = Σ for v = 0 … u of step(u, v) · done(v, r)
func Reach(n, active, lacking, rounds int) []float64 {
	steps := reachSteps(n, active, lacking)
	done := make([]float64, lacking+1)
	done[0] = 1
	for range rounds {
		// Going down, each sum reads only what the last round left.
		for u := lacking; u >= 1; u-- {
			sum := floats.Dot(steps[u], done[:u+1])
			if sum > reachCutoff {
				done[u] = sum
			}
		}
	}
	floats.AddConst(maxReachWork*reachCutoff, done)
	return done
}

// reachSteps returns the chances that v of u agents still lack the certificate a round later.
// A pull finds a holder with chance hit = (a − u)/n, so
//
//	step(u, v) = C(u, v) · hit^(u − v) · (1 − hit)^v
//
// One below the cutoff is rounded down to 0.
func reachSteps(n, active, lacking int) [][]float64 {
	logFactorial := make([]float64, lacking+1)
	for u := range logFactorial {
		logFactorial[u], _ = math.Lgamma(float64(u + 1))
	}
	logCutoff := math.Log(reachCutoff)
	steps := make([][]float64, lacking+1)
	for u := 1; u <= lacking; u++ {
		holders := active - u
		logHit := math.Log(float64(holders) / float64(n))
		logMiss := math.Log(float64(n-holders) / float64(n))
		steps[u] = make([]float64, u+1)
		for v := range steps[u] {
			logChoose := logFactorial[u] - logFactorial[v] - logFactorial[u-v]
			logStep := logChoose + float64(u-v)*logHit + float64(v)*logMiss
			if logStep > logCutoff {
				steps[u][v] = math.Exp(logStep)
			}
		}
	}
	return steps
}
