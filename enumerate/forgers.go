package enumerate

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// attacks returns the weights against each single forger. All of them offer
// k = 0, so they share Find-Min and Coherence, and differ only in Verification.
func (r *reducer) attacks(ctx context.Context) ([]*verdict.Weights, error) {
	if len(r.Job.Strategies) == 0 {
		return nil, nil
	}
	t := r.cfg.Coalition
	v := newVoting(r.cfg, r.cfg.Active()-t)
	// The ways for the lowest rank to form are brought in afterwards, as its
	// certificates all survive and so can be read off the ending.
	endings, err := r.findMin(ctx, t, func(s findmin.State) *big.Int { return v.ranked(s[1:]) })
	if err != nil {
		return nil, err
	}
	all, silent := zeros(v.agents+1), map[shape]*big.Int{}
	for e, weight := range endings {
		if silent[e.shape] == nil {
			silent[e.shape] = new(big.Int)
		}
		grow(all[e.lowest], weight, r.phase)
		grow(silent[e.shape], weight, r.coherence.silent(e, t))
	}
	atZero := map[inbox][]*big.Int{}
	for _, in := range v.inboxes() {
		atZero[in] = v.atZero(v.unvoted(func(labels int) *big.Int { return v.ways(in, labels) }))
	}

	var runs []*verdict.Weights
	x := model.NewExecution(r.Protocol)
	for _, s := range r.Job.Strategies {
		verified, err := r.verify(ctx, x, s, atZero)
		if err != nil {
			return nil, err
		}
		w, scale, ledgers := verdict.NewWeights(), factorial(r.cfg.Active()), power(integer(r.cfg.N), v.agents*r.cfg.Q)
		w.Total = product(r.phase, power(v.m, v.agents+1), r.phase, r.phase, ledgers, scale)
		for _, ways := range atZero {
			for z := range ways {
				grow(w.Failure, ways[z], all[z], ledgers, scale)
			}
		}
		for shape, weight := range silent {
			ways := verified[int(shape.forged)-t]
			passed := product(weight, ways.passed[shape.lowest])
			grow(w.Failure, integer(-1), passed, scale)
			grow(w.Accepted, weight, ways.accepted[shape.lowest], scale)
			r.decide(w, r.Protocol.Honest(), shape, passed)
		}
		runs = append(runs, w)
	}
	return runs, nil
}

// verified is the ways for Voting and Commitment to go, by honest agents with
// k = 0, such that no holder of the forger's certificate rejects it; and such
// that, moreover, there is a holder and the certificate really is forged.
type verified struct{ passed, accepted []*big.Int }

// verify returns what is verified, by number of honest holders.
func (r *reducer) verify(ctx context.Context, x *model.Execution, s model.Strategy, atZero map[inbox][]*big.Int) ([]verified, error) {
	honest := len(r.Protocol.Honest())
	all := make([]verified, honest+1)
	for holders := range all {
		all[holders] = verified{zeros(honest + 1), zeros(honest + 1)}
	}
	forger := r.Protocol.Members()[0]
	if err := x.Run(ctx, s, fixed{}); err != nil {
		return nil, err
	}
	label := x.Held(forger).Owner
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
		entry := model.Entry{Voter: voter, Silent: x.IsFaulty(voter), Declared: votesBy(declared, voter)}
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
