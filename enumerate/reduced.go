package enumerate

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Limits of the reduced engine.
const (
	maxActive = 16
	maxRounds = 1000
	maxBits   = 1 << 15 // of the number of ways for all agents to choose peers in one phase
	maxWork   = 1e12    // Find-Min cells × rounds × bits; n = 16 at γ = 4 is just below
	maxLined  = 8       // agents whose certificates Find-Min has to tell apart
)

// declines says what in a job the reduced engine does not model, whatever its size, or is "".
func declines(job properties.Job) string {
	if declined := options.Declined(job.Config, options.Sealed, options.TieBreak); len(declined) > 0 {
		return "the reduced engine does not model " + strings.Join(declined, " or ")
	}
	for _, s := range job.Strategies {
		switch {
		case isSpoil(s, job.Config):
			if reason := unspoilable(job); reason != "" {
				return "the reduced engine does not model spoil " + reason
			}
		case !slices.Contains(strategy.Forgers(job.Config), s):
			return fmt.Sprintf("strategy %s is not a single forger", s.Name())
		}
	}
	return ""
}

func fitsReduced(cfg model.Config, byLabel bool) error {
	const remedy = "sample instead (leave out -exhaustive), or see check plan"
	if cfg.Active() > maxActive {
		return fmt.Errorf("%d active agents are above the limit of %d for an exhaustive check: %s", cfg.Active(), maxActive, remedy)
	}
	if byLabel && sharesColors(cfg) && cfg.Active() > maxLined {
		return fmt.Errorf("%d active agents are above the limit of %d for an exhaustive check with a tie-break and shared colours: %s",
			cfg.Active(), maxLined, remedy)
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

// reducer computes the weights of each run, phase by phase. Its rules meet the premises.
type reducer struct {
	premises.Behavior
	Protocol *model.Protocol
	cfg      model.Config
	workers  int
	progress func(done float64)

	coherence coherence
	phase     *big.Int      // the ways for all agents to choose their peers in one phase
	scale     *big.Int      // a!, which makes the shares of the colours whole numbers
	fates     map[int]fates // of a forgery, by the honest labels that would win a tie with it
	states    int64

	mu          sync.Mutex
	done, share float64 // of the work: so far, and of one run of Find-Min
}

func newReducer(p *model.Protocol, b premises.Behavior, workers int, progress func(float64)) *reducer {
	cfg := p.Config()
	return &reducer{
		Behavior: b, Protocol: p, cfg: cfg, workers: workers, progress: progress, coherence: newCoherence(cfg),
		phase: power(integer(cfg.N), cfg.Active()*cfg.Q), scale: factorial(cfg.Active()), fates: map[int]fates{},
	}
}

// weigh returns the weights of the cooperative run and of each strategy, and the
// slack in a member's utility, at this χ, when it follows the protocol.
func (r *reducer) weigh(ctx context.Context, strategies []model.Strategy, chi float64) (runs []*measure.Weights, slack *big.Int, err error) {
	r.share = 1 / float64(min(2, 1+len(strategies)))
	var w *measure.Weights
	if r.ByLabel {
		w, slack, err = r.cooperativeByLabel(ctx, chi)
	} else {
		w, slack, err = r.cooperative(ctx)
	}
	runs = append(runs, w)
	for _, s := range strategies {
		if err != nil {
			break
		}
		if isSpoil(s, r.cfg) {
			w, err = r.spoil(ctx)
		} else {
			w, err = r.forge(ctx, s)
		}
		runs = append(runs, w)
	}
	return runs, slack, err
}

func (r *reducer) advance(step float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done += r.share * step
	r.progress(min(1, r.done))
}

// findMin returns the weight of each ending, with t members that insist on a forgery.
func (r *reducer) findMin(ctx context.Context, t int, start func(findmin.State) *big.Int) (map[ending]*big.Int, error) {
	space := findmin.NewSpace(r.cfg.Active(), t)
	r.states += int64(space.States())
	return findmin.Phase[ending]{
		Space: space, N: r.cfg.N, Q: r.cfg.Q, Start: start, Key: r.ending, Workers: r.workers, Progress: r.advance,
	}.Run(ctx)
}

// lineUp returns the weight of each key after Find-Min, for each run.
func lineUp[Key comparable](ctx context.Context, r *reducer, t int, runs [][]findmin.Start, key func(findmin.Line) Key) ([]map[Key]*big.Int, error) {
	return findmin.Lineup[Key]{
		N: r.cfg.N, Q: r.cfg.Q, Insisting: t, Runs: runs, Workers: r.workers, Progress: r.advance,
		Key: func(line findmin.Line) Key {
			r.states++
			return key(line)
		},
	}.Run(ctx)
}

// cooperative also returns by how much a member's wins, judged by the agents
// outside the coalition, may exceed those that all agents agree on.
func (r *reducer) cooperative(ctx context.Context) (w *measure.Weights, slack *big.Int, err error) {
	v, t := newVoting(r.cfg, r.cfg.Active()), r.cfg.Coalition
	w, atZero := r.undecided(v)
	endings, err := r.findMin(ctx, 0, func(s findmin.State) *big.Int {
		return sum(product(atZero[0], v.ranked(s)), product(atZero[s[0].Size()], v.ranked(s[1:])))
	})
	if err != nil {
		return nil, nil, err
	}
	w.FollowFailure.Set(w.Total)
	unique, spread := new(big.Int), new(big.Int) // the minimum is; and then it reaches all
	for e, weight := range endings {
		grow(w.Failure, weight, r.phase, r.scale)
		for winner, ways := range r.winners(r.Protocol.Active(), e.shape) {
			decide(w, model.Color(winner), product(weight, r.coherence.silent(e, 0), ways))
		}
		grow(w.FollowFailure, integer(-1), weight, r.coherence.silentFollowing(e, t), quotient(r.scale, choose(v.agents, t)))
		if e.lowest == 1 {
			grow(unique, weight)
			if e.live == 1 {
				grow(spread, weight)
			}
		}
	}
	if unique.Sign() > 0 {
		w.Good = quotient(product(r.distinct(v), r.phase, spread), unique)
	}
	return w, sum(difference(w.Failure, w.FollowFailure), w.Split), nil
}

// undecided returns the weights of a cooperative run with only their total, and the ways for z agents to have k = 0.
func (r *reducer) undecided(v voting) (w *measure.Weights, atZero []*big.Int) {
	w = measure.NewWeights()
	w.Total, w.FollowWins = product(r.phase, power(v.m, v.agents), r.phase, r.phase, r.scale), w.Wins
	return w, v.atZero(v.unvotedBy(v.agents))
}

// distinct returns the ways, times a!, for all agents to get votes and different k, and for Coherence to go.
func (r *reducer) distinct(v voting) *big.Int {
	return product(v.unvotedBy(v.agents)[0], falling(v.m, v.agents), r.phase, r.scale)
}

// winners shares a! out by the colour that wins if none fails, with 0 for a
// split. The live genuine certificates belong to a uniform subset of the owners.
func (r *reducer) winners(owners []model.Agent, s shape) []*big.Int {
	supporters, ways := make([]int, r.Protocol.Colors()+1), zeros(r.Protocol.Colors()+1)
	for _, u := range owners {
		supporters[r.Protocol.Color(u)]++
	}
	for c := 1; c < len(ways); c++ {
		// The forgery has the first member's colour, which is the first.
		if c == 1 || int(s.forged) <= r.cfg.Active()-len(owners) {
			ways[c] = product(choose(supporters[c], int(s.live)), quotient(r.scale, choose(len(owners), int(s.live))))
		}
	}
	ways[0] = difference(r.scale, sum(ways...))
	return ways
}

// decide moves a weight from the failures to a colour's wins, or with 0 to the splits.
func decide(w *measure.Weights, winner model.Color, weight *big.Int) {
	w.Failure.Sub(w.Failure, weight)
	if winner == 0 {
		grow(w.Split, weight)
		return
	}
	grow(w.Consensus, weight)
	credit(w.Wins, winner, weight)
}
