package enumerate

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"sort"
	"sync"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Limits of the reduced engine.
const (
	maxActive = 16
	maxRounds = 1000
	maxBits   = 1 << 15 // of the number of ways for all agents to choose peers in one phase
	maxWork   = 1e12    // Find-Min cells × rounds × bits; n = 16 at γ = 4 is just below
)

func fitsReduced(job properties.Job) error {
	const remedy = "sample instead (leave out -exhaustive), or see check plan"
	cfg := job.Config
	if cfg.Active() > maxActive {
		return fmt.Errorf("%d active agents are above the limit of %d for an exhaustive check: %s", cfg.Active(), maxActive, remedy)
	}
	a, cells := float64(cfg.Active()), float64(findmin.NewSpace(cfg.Active(), 0).Cells())
	fits := func(q float64) bool {
		bits := a * q * math.Log2(float64(cfg.N))
		return q <= maxRounds && bits <= maxBits && cells*q*(2*bits+a*math.Log2(float64(cfg.M))) <= maxWork
	}
	if !fits(float64(cfg.Q)) {
		most := sort.Search(cfg.Q, func(q int) bool { return !fits(float64(q + 1)) })
		return fmt.Errorf("q = %d is above the limit of %d for an exhaustive check of this size: %s", cfg.Q, most, remedy)
	}
	return nil
}

// reducer computes the weights of each run, phase by phase.
type reducer struct {
	*verdict.Report
	cfg       model.Config
	conflicts conflicts
	coherence coherence
	phase     *big.Int // the ways for all agents to choose their peers in one phase

	mu   sync.Mutex
	done float64
}

func coverReduced(ctx context.Context, report *verdict.Report, c conflicts) error {
	cfg := report.Job.Config
	r := &reducer{Report: report, cfg: cfg, conflicts: c, coherence: newCoherence(cfg), phase: power(integer(cfg.N), cfg.Active()*cfg.Q)}
	cooperative, slack, err := r.cooperative(ctx)
	if err != nil {
		return err
	}
	attacks, err := r.attacks(ctx)
	if err != nil {
		return err
	}
	r.Result.Coverage.Engine = "reduced"
	if err := prove(report, append([]*verdict.Weights{cooperative}, attacks...), slack); err != nil {
		return err
	}
	if (!c.tied || !c.untied) && r.Protocol.Colors() > 1 {
		r.Rule(properties.Agreement, properties.Unknown, "Conflict lets different certificates pass, though no disagreement was found")
	}
	return nil
}

// findMin returns the weight of each ending, with t members that insist on a forgery.
func (r *reducer) findMin(ctx context.Context, t int, start func(findmin.State) *big.Int) (map[ending]*big.Int, error) {
	space, share := findmin.NewSpace(r.cfg.Active(), t), 1.0
	if len(r.Job.Strategies) > 0 {
		share = 0.5
	}
	r.Result.Coverage.States += int64(space.States())
	return findmin.Phase[ending]{
		Space: space, N: r.cfg.N, Q: r.cfg.Q, Start: start, Key: r.conflicts.ending, Workers: r.Job.Workers,
		Progress: func(step float64) {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.done += share * step
			r.Job.Progress(r.done)
		},
	}.Run(ctx)
}

// cooperative also returns by how much a member's wins, judged by the agents
// outside the coalition, may exceed those that all agents agree on.
func (r *reducer) cooperative(ctx context.Context) (w *verdict.Weights, slack *big.Int, err error) {
	a, t := r.cfg.Active(), r.cfg.Coalition
	v := newVoting(r.cfg, a)
	unvoted := v.unvoted(func(labels int) *big.Int { return power(integer(labels), a*r.cfg.Q) })
	atZero := v.atZero(unvoted)
	endings, err := r.findMin(ctx, 0, func(s findmin.State) *big.Int {
		return sum(product(atZero[0], v.ranked(s)), product(atZero[s[0].Size()], v.ranked(s[1:])))
	})
	if err != nil {
		return nil, nil, err
	}

	// The factor a! makes the shares of the colours whole numbers.
	w, scale := verdict.NewWeights(), factorial(a)
	w.Total = product(r.phase, power(v.m, a), r.phase, r.phase, scale)
	w.FollowFailure.Set(w.Total)
	unique, spread := new(big.Int), new(big.Int) // the minimum is; and then it reaches all
	for e, weight := range endings {
		silent := r.coherence.silent(e, 0)
		grow(w.Failure, weight, difference(r.phase, silent), scale)
		r.decide(w, r.Protocol.Active(), e.shape, product(weight, silent))
		grow(w.FollowFailure, integer(-1), weight, r.coherence.silentFollowing(e, t), quotient(scale, choose(a, t)))
		if e.lowest == 1 {
			grow(unique, weight)
			if e.live == 1 {
				grow(spread, weight)
			}
		}
	}
	if unique.Sign() > 0 {
		w.Good = quotient(product(unvoted[0], falling(v.m, a), r.phase, r.phase, scale, spread), unique)
	}
	for c := model.Color(1); int(c) <= r.Protocol.Colors(); c++ {
		// The premises make the agents interchangeable, so each has the minimum equally often.
		w.GoodWins[c] = quotient(product(w.Good, integer(r.Protocol.Supporters(c))), integer(a))
	}
	w.FollowWins = w.Wins
	return w, sum(difference(w.Failure, w.FollowFailure), w.Split), nil
}

// decide shares out, times a!, a weight of executions in which none fails. The
// live genuine certificates belong to a uniform subset of the given owners.
func (r *reducer) decide(w *verdict.Weights, owners []model.Agent, s shape, weight *big.Int) {
	supporters := make([]int, r.Protocol.Colors()+1)
	for _, u := range owners {
		supporters[r.Protocol.Color(u)]++
	}
	scale := factorial(r.cfg.Active())
	grow(w.Split, weight, scale)
	for c := model.Color(1); int(c) < len(supporters); c++ {
		// The forgery has the first member's colour, which is the first.
		if int(s.forged) > r.cfg.Active()-len(owners) && c != 1 {
			continue
		}
		wins := product(weight, choose(supporters[c], int(s.live)), quotient(scale, choose(len(owners), int(s.live))))
		if w.Wins[c] == nil {
			w.Wins[c] = new(big.Int)
		}
		grow(w.Wins[c], wins)
		grow(w.Consensus, wins)
		w.Split.Sub(w.Split, wins)
	}
}
