package enumerate

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// fate is all that Verification and the outcome depend on, of an execution with
// a single forger or none in which nobody fails in Coherence.
type fate struct {
	zeros   int         // honest agents with k = 0
	holders int         // honest agents that hold the forgery
	winner  model.Color // 0 for a split
}

// fates are the ways, times a!, for the k above 0, Find-Min and Coherence to go,
// given which agents have k = 0.
type fates struct {
	all    []*big.Int // by zeros
	silent map[fate]*big.Int
}

// rankedFates has the ways for the lowest rank to form left out, as its
// certificates all survive and so their number can be read off the ending.
func (r *reducer) rankedFates(ctx context.Context) (fates, error) {
	t, honest := r.cfg.Coalition, r.Protocol.Honest()
	v, f := newVoting(r.cfg, len(honest)), fates{zeros(len(honest) + 1), map[fate]*big.Int{}}
	endings, err := r.findMin(ctx, t, func(s findmin.State) *big.Int { return v.ranked(s[1:]) })
	silent := map[shape]*big.Int{}
	for e, weight := range endings {
		grow(f.all[e.lowest], weight, r.phase, r.scale)
		credit(silent, e.shape, weight, r.coherence.silent(e, t))
	}
	for s, weight := range silent {
		for winner, ways := range r.winners(honest, s) {
			credit(f.silent, fate{int(s.lowest), int(s.forged) - t, model.Color(winner)}, weight, ways)
		}
	}
	return f, err
}

// forge returns the weights against a single forger. All of them offer k = 0, so
// they share Find-Min and Coherence, unless their labels break ties differently.
func (r *reducer) forge(ctx context.Context, s model.Strategy) (w *measure.Weights, err error) {
	x, honest := model.NewExecution(r.Protocol), r.Protocol.Honest()
	if err := x.Run(ctx, s, fixed{}); err != nil {
		return nil, err
	}
	label, ahead := x.Held(r.Protocol.Members()[0]).Owner, 0
	if r.ByLabel {
		ahead, _ = slices.BinarySearch(honest, label)
	}
	f, known := r.fates[ahead]
	if !known && r.ByLabel {
		f, _, err = r.orderedFates(ctx, r.cfg.Coalition, ahead)
	} else if !known {
		f, err = r.rankedFates(ctx)
	}
	if r.fates[ahead] = f; err != nil {
		return nil, err
	}

	v, atZero := newVoting(r.cfg, len(honest)), map[inbox][]*big.Int{}
	for _, in := range v.inboxes() {
		atZero[in] = v.atZero(v.unvoted(func(labels int) *big.Int { return v.ways(in, labels) }))
	}
	verified, err := r.verify(ctx, x, s, label, atZero)
	if err != nil {
		return nil, err
	}
	w = measure.NewWeights()
	ledgers := power(integer(r.cfg.N), v.agents*r.cfg.Q)
	w.Total = product(r.phase, power(v.m, v.agents+1), r.phase, r.phase, ledgers, r.scale)
	for _, ways := range atZero {
		for z := range ways {
			grow(w.Failure, ways[z], f.all[z], ledgers)
		}
	}
	for fate, weight := range f.silent {
		ways := verified[fate.holders]
		grow(w.Accepted, weight, ways.accepted[fate.zeros])
		decide(w, fate.winner, product(weight, ways.passed[fate.zeros]))
	}
	return w, nil
}

// verified is the ways for Voting and Commitment to go, by honest agents with
// k = 0, such that no holder of the forger's certificate rejects it; and such
// that, moreover, there is a holder and the certificate really is forged.
type verified struct{ passed, accepted []*big.Int }

// verify returns what is verified, by number of honest holders.
func (r *reducer) verify(ctx context.Context, x *model.Execution, s model.Strategy, label model.Agent, atZero map[inbox][]*big.Int) ([]verified, error) {
	honest := len(r.Protocol.Honest())
	all := make([]verified, honest+1)
	for holders := range all {
		all[holders] = verified{zeros(honest + 1), zeros(honest + 1)}
	}
	forger := r.Protocol.Members()[0]
	for in, ways := range atZero {
		// The strategy and the verifier are the real ones, on one inbox of each kind.
		if err := x.Run(ctx, s, r.stage(in, label)); err != nil {
			return nil, err
		}
		forgery := x.Held(forger)
		harmless, forged := r.harmless(x, forgery), properties.FlawsOf(x, forgery) != 0
		for holders, v := range all {
			ledgers := product(power(harmless, holders), power(integer(r.cfg.N), (honest-holders)*r.cfg.Q))
			for z := range ways {
				grow(v.passed[z], ways[z], ledgers)
				if forged && holders > 0 {
					grow(v.accepted[z], ways[z], ledgers)
				}
			}
		}
	}
	return all, ctx.Err()
}

// stage returns choices that give a label the inbox.
func (r *reducer) stage(in inbox, label model.Agent) fixed {
	choices, active := fixed{}, r.Protocol.Active()
	for i, u := range active {
		for round := 1; round <= r.cfg.Q; round++ {
			b := model.Ballot{To: r.Protocol.Honest()[0]}
			// The first member comes last, unless it is to vote in every round.
			place := (i + len(active) - 1) % len(active)
			if in.allOwn {
				place = i
			}
			if place < in.voters && (round == 1 || in.allOwn && i == 0) {
				b.To = label
			}
			if b.To == label && place == 0 && round == 1 && !in.addsToZero {
				b.Value = 1
			}
			choices.vote(round, u, b)
		}
	}
	return choices
}

// harmless returns the ways for a holder to pull in Commitment and still accept c.
func (r *reducer) harmless(x *model.Execution, c model.Certificate) *big.Int {
	rules, declared := x.Rules(), x.Declared(c.Owner)
	if rules.Inspect(x.Protocol, &c)&r.cfg.Verify != 0 {
		return integer(0)
	}
	objections := make([]int, r.cfg.Q)
	// A forger names no faulty agent but the first, so the others have nothing to object to.
	for _, voter := range slices.Concat(x.Active(), x.Faulty()[:min(1, r.cfg.Faulty)]) {
		entry := model.Entry{Voter: voter, Silent: x.IsFaulty(voter), Declared: premises.VotesBy(declared, voter)}
		for i := range objections {
			if entry.Round++; rules.Audit(&c, entry)&r.cfg.Verify != 0 {
				objections[i]++
			}
		}
	}
	ways := integer(1)
	for _, count := range objections {
		ways.Mul(ways, integer(r.cfg.N-count))
	}
	return ways
}
