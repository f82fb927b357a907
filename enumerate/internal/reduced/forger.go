package reduced

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/enumerate/internal/inbox"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
)

// A single forger offers one certificate with k = 0, and all members insist on it.
// Its run falls into two halves, which meet only in z and in the number of honest
// agents that end up holding the forgery:
//
//   - The fates are the k above 0, Find-Min and Coherence. They are the same for every forger.
//   - The verification is the rest of Voting, and Commitment. It depends on what was forged.

// fate is all that Verification and the outcome depend on, of an execution in which nobody fails in Coherence.
type fate struct {
	zeros   int         // honest agents with k = 0
	holders int         // honest agents that hold the forgery
	winner  model.Color // if nobody fails in Verification either
}

// fates has the ways for the k above 0, Find-Min and Coherence to go, times the
// scale, once it is given which agents have k = 0.
type fates struct {
	all     []*big.Int // by z
	passing map[fate]*big.Int
}

func newFates(owners int) fates {
	return fates{all: arith.Zeros(owners + 1), passing: map[fate]*big.Int{}}
}

// weighForger weighs the run against a single forger.
func (e *Engine) weighForger(ctx context.Context, s model.Strategy) (*measure.Weights, error) {
	forger, err := inbox.NewForger(ctx, e.protocol, s)
	if err != nil {
		return nil, err
	}
	fates, err := e.fatesOfForgery(ctx, forger.Label)
	if err != nil {
		return nil, err
	}
	v := newVoting(e.cfg, len(e.protocol.Honest()))
	verified, err := verify(ctx, forger, v)
	if err != nil {
		return nil, err
	}

	w := measure.NewWeights()
	w.Total = arith.Product(
		arith.IntPower(e.cfg.N, v.agents*e.cfg.Q), // Commitment: the honest agents' pulls
		e.phaseWays, arith.Power(v.m, v.agents+1), // Voting: the peers, and draws for them and the forgery's label
		e.phaseWays, // Find-Min
		e.phaseWays, // Coherence
		e.scale,
	)
	for f, ways := range fates.passing {
		addDecided(w, f.winner, arith.Product(ways, verified.passing[f.holders][f.zeros]))
		arith.Add(w.Accepted, ways, verified.accepted[f.holders][f.zeros])
	}
	counted := new(big.Int)
	for z, ways := range fates.all {
		arith.Add(counted, ways, verified.all[z])
	}
	setFailure(w, counted)
	return w, nil
}

// fatesOfForgery runs Find-Min only once for all forgers, unless their labels break ties differently.
func (e *Engine) fatesOfForgery(ctx context.Context, label model.Agent) (fates, error) {
	lowerLabels := 0
	if e.behavior.ByLabel {
		lowerLabels, _ = slices.BinarySearch(e.protocol.Honest(), label)
	}
	if known, ok := e.forgeryFates[lowerLabels]; ok {
		return known, nil
	}
	f, err := e.computeFates(ctx, lowerLabels)
	if err != nil {
		return fates{}, err
	}
	e.forgeryFates[lowerLabels] = f
	return f, nil
}

func (e *Engine) computeFates(ctx context.Context, lowerLabels int) (fates, error) {
	if !e.behavior.ByLabel {
		return e.fatesByRank(ctx)
	}
	endings, err := e.linedEndings(ctx, e.cfg.Coalition, lowerLabels)
	if err != nil {
		return fates{}, err
	}
	return e.fatesByLabel(endings, e.cfg.Coalition, lowerLabels), nil
}

// fatesByRank is for agents that keep their certificate on equal k. The lowest
// rank is the forgery and the z honest certificates with k = 0. None of those can
// die out, so z can be read off the ending, and one run of Find-Min serves every z.
func (e *Engine) fatesByRank(ctx context.Context) (fates, error) {
	t := e.cfg.Coalition
	honest := e.protocol.Honest()
	v := newVoting(e.cfg, len(honest))
	endings, err := e.rankedEndings(ctx, t, func(state findmin.State) *big.Int { return v.intoRanks(state[1:]) })
	if err != nil {
		return fates{}, err
	}

	f := newFates(len(honest))
	passing := map[survivors]*big.Int{}
	for end, weight := range endings {
		arith.Add(f.all[end.lowest], weight, e.phaseWays, e.scale)
		arith.AddAt(passing, end.survivors, weight, e.coherence.passing(end, t))
	}
	for s, weight := range passing {
		for winner, share := range e.winnerShares(honest, s) {
			key := fate{zeros: int(s.lowest), holders: int(s.forged) - t, winner: model.Color(winner)}
			arith.AddAt(f.passing, key, weight, share)
		}
	}
	return f, nil
}
