package subgraph

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Laplacian is that of a subgraph of h agents, with weights on its edges. The larger its second
// eigenvalue λ, the more weight crosses every cut: at least λ·s(h − s)/h, if s agents are on one side.
type Laplacian struct {
	Agents int
	Edges  []Edge
}

const (
	// maxEigenAgents limits the proof, which takes h³/3 steps.
	maxEigenAgents = 2048
	// eigenDigits drops the last bits, which differ between processors.
	eigenDigits = 7
)

// SecondEigenvalue returns a lower bound on λ. It guesses λ quickly, and then proves a value just below
// the guess. It is 0 if λ is no more than worthwhile, or the graph is too large.
func (l Laplacian) SecondEigenvalue(ctx context.Context, worthwhile float64) (float64, error) {
	if l.Agents > maxEigenAgents {
		return 0, nil
	}
	guess, err := l.guessEigenvalue(ctx)
	if err != nil {
		return 0, err
	}
	for _, part := range []float64{1 - 1e-6, 0.99, 0.5} {
		lambda := words.Down(guess*part, eigenDigits)
		if lambda <= worthwhile || ctx.Err() != nil {
			break
		}
		if l.eigenvalueIsAbove(lambda) {
			return lambda, nil
		}
	}
	return 0, ctx.Err()
}

// guessEigenvalue is Lanczos's method, on the vectors that add up to 0. No bound relies on it.
func (l Laplacian) guessEigenvalue(ctx context.Context) (float64, error) {
	const (
		maxSteps  = 200
		exhausted = 1e-9 // a step this much shorter than its diagonal entry is only rounding
	)
	random := rand.New(rand.NewPCG(1, 1))
	next := make([]float64, l.Agents)
	for u := range next {
		next[u] = random.Float64()
	}
	var basis [][]float64
	var diagonal, beside []float64
	for len(basis) < min(maxSteps, l.Agents-1) {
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
		next = l.times(x)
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

func (l Laplacian) times(x []float64) []float64 {
	product := make([]float64, len(x))
	for _, e := range l.Edges {
		flow := e.Weight * (x[e.U] - x[e.V])
		product[e.U] += flow
		product[e.V] -= flow
	}
	return product
}

// eigenvalueIsAbove reports whether λ is proved to be above x, which must be positive.
//
// With J all ones, A = L + 2x·J/h − x·I has the eigenvalue x in place of L's 0, and L's others less x.
// So λ > x if A is positive definite. A Cholesky factorisation that succeeds in floating point is the exact
// one of a matrix within about (h + 1)·2^−53·trace(A) of A. So several times that is first taken off the diagonal.
func (l Laplacian) eigenvalueIsAbove(x float64) bool {
	h := l.Agents
	entries := make([]float64, h*h)
	floats.AddConst(2*x/float64(h), entries)
	a := mat.NewSymDense(h, entries)
	add := func(u, v int32, amount float64) { a.SetSym(int(u), int(v), a.At(int(u), int(v))+amount) }
	for _, e := range l.Edges {
		add(e.U, e.V, -e.Weight)
		add(e.U, e.U, e.Weight)
		add(e.V, e.V, e.Weight)
	}
	rounding := 8 * float64(h+2) * 0x1p-53 * a.Trace()
	for u := range int32(h) {
		add(u, u, -x-rounding)
	}
	var factors mat.Cholesky
	return factors.Factorize(a)
}
