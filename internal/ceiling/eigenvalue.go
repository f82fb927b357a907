package ceiling

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/fairgossip/fairgossip/internal/words"
)

// This file bounds λ, the second eigenvalue of the Laplacian L of the honest agents, whose
// weights are the strengths. It guesses λ quickly, and then proves a value just below the guess.

// maxEigenAgents limits the proof, which takes h³/3 steps.
const maxEigenAgents = 2048

// eigenvalueBound returns a lower bound on λ. It is 0 if λ is no more than worthwhile, or the graph is too large.
func eigenvalueBound(ctx context.Context, g *honestGraph, worthwhile float64) (float64, error) {
	if g.size() > maxEigenAgents {
		return 0, nil
	}
	guess, err := guessEigenvalue(ctx, g)
	if err != nil {
		return 0, err
	}
	for _, part := range []float64{1 - 1e-6, 0.99, 0.5} {
		lambda := words.Down(guess*part, digits+1)
		if lambda <= worthwhile || ctx.Err() != nil {
			break
		}
		if eigenvalueIsAbove(g, lambda) {
			return lambda, nil
		}
	}
	return 0, ctx.Err()
}

// guessEigenvalue is Lanczos's method, on the vectors that add up to 0. No bound relies on it.
func guessEigenvalue(ctx context.Context, g *honestGraph) (float64, error) {
	const (
		maxSteps  = 200
		exhausted = 1e-9 // a step this much shorter than its diagonal entry is only rounding
	)
	random := rand.New(rand.NewPCG(1, 1))
	next := make([]float64, g.size())
	for u := range next {
		next[u] = random.Float64()
	}
	var basis [][]float64
	var diagonal, beside []float64
	for len(basis) < min(maxSteps, g.size()-1) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		makeOrthogonal(next, basis)
		length := floats.Norm(next, 2)
		if len(basis) > 0 {
			if length <= exhausted*diagonal[len(diagonal)-1] {
				break
			}
			beside = append(beside, length)
		}
		x := next
		floats.Scale(1/length, x)
		basis = append(basis, x)
		next = g.laplacianTimes(x)
		diagonal = append(diagonal, floats.Dot(x, next))
	}
	gonum.Implementation{}.Dsterf(len(diagonal), diagonal, beside) // leaves the eigenvalues in diagonal
	return floats.Min(diagonal), nil
}

// makeOrthogonal takes out of x its mean and its parts along the basis. The second time removes the first's rounding.
func makeOrthogonal(x []float64, basis [][]float64) {
	for range 2 {
		floats.AddConst(-floats.Sum(x)/float64(len(x)), x)
		for _, b := range basis {
			floats.AddScaled(x, -floats.Dot(x, b), b)
		}
	}
}

func (g *honestGraph) laplacianTimes(x []float64) []float64 {
	product := make([]float64, len(x))
	for _, e := range g.edges {
		flow := e.strength * (x[e.u] - x[e.v])
		product[e.u] += flow
		product[e.v] -= flow
	}
	return product
}

// eigenvalueIsAbove reports whether λ is proved to be above x, which must be positive.
//
// With J all ones, A = L + 2x·J/h − x·I has the eigenvalue x in place of L's 0, and L's others less x.
// So λ > x if A is positive definite. A Cholesky factorisation that succeeds in floating point is the exact
// one of a matrix within about (h + 1)·2^−53·trace(A) of A. So several times that is first taken off the diagonal.
func eigenvalueIsAbove(g *honestGraph, x float64) bool {
	h := g.size()
	entries := make([]float64, h*h)
	floats.AddConst(2*x/float64(h), entries)
	a := mat.NewSymDense(h, entries)
	add := func(u, v int32, amount float64) { a.SetSym(int(u), int(v), a.At(int(u), int(v))+amount) }
	for _, e := range g.edges {
		add(e.u, e.v, -e.strength)
		add(e.u, e.u, e.strength)
		add(e.v, e.v, e.strength)
	}
	rounding := 8 * float64(h+2) * 0x1p-53 * a.Trace()
	for u := range int32(h) {
		add(u, u, -x-rounding)
	}
	var factors mat.Cholesky
	return factors.Factorize(a)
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
