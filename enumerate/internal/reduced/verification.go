package reduced

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// forger is a single forger at work. No formula says what it forges, or which
// check objects: the real strategy and the real checks are run, on one example of
// each inbox.
type forger struct {
	protocol *model.Protocol
	cfg      model.Config
	strategy model.Strategy
	x        *model.Execution
	label    model.Agent // that its certificate bears
}

func (e *Engine) newForger(ctx context.Context, s model.Strategy) (*forger, error) {
	f := &forger{protocol: e.protocol, cfg: e.cfg, strategy: s, x: model.NewExecution(e.protocol)}
	certificate, err := f.forge(ctx, ballots{})
	if err != nil {
		return nil, err
	}
	f.label = certificate.Owner
	return f, nil
}

// forge runs an execution, and returns the certificate that the members offer in it.
func (f *forger) forge(ctx context.Context, choices model.Choices) (model.Certificate, error) {
	if err := f.x.Run(ctx, f.strategy, choices); err != nil {
		return model.Certificate{}, err
	}
	return f.x.Held(f.protocol.Members()[0]), nil
}

// verification has the ways for Commitment and Voting to go, but for the k above 0.
type verification struct {
	all      []*big.Int   // by z
	passing  [][]*big.Int // no holder rejects the certificate; by honest holders, then by z
	accepted [][]*big.Int // moreover, there is a holder, and the certificate really is forged
}

func newVerification(honest int) verification {
	v := verification{all: arith.Zeros(honest + 1)}
	for range honest + 1 {
		v.passing = append(v.passing, arith.Zeros(honest+1))
		v.accepted = append(v.accepted, arith.Zeros(honest+1))
	}
	return v
}

// verify sums over the inboxes. Each holder must make only pulls that lead to no
// objection, and the other honest agents may pull anyone:
//
//	passing[holders][z] = Σ atZero[z] · (unsuspecting pulls)^holders · (n^q)^(h − holders)
func (f *forger) verify(ctx context.Context, v voting) (verification, error) {
	h := v.agents
	anyPulls := arith.IntPower(f.cfg.N, f.cfg.Q)
	result := newVerification(h)
	for _, in := range v.inboxes() {
		certificate, err := f.forge(ctx, in.example(f.protocol, f.label))
		if err != nil {
			return verification{}, err
		}
		isForged := properties.FlawsOf(f.x, certificate) != 0
		unsuspecting := f.unsuspectingPulls(certificate)
		atZero := v.atZero(v.giving(in))

		for z, ways := range atZero {
			arith.Add(result.all[z], ways, arith.Power(anyPulls, h))
		}
		for holders := range h + 1 {
			pulls := arith.Product(arith.Power(unsuspecting, holders), arith.Power(anyPulls, h-holders))
			for z, ways := range atZero {
				arith.Add(result.passing[holders][z], ways, pulls)
				if isForged && holders > 0 {
					arith.Add(result.accepted[holders][z], ways, pulls)
				}
			}
		}
	}
	return result, ctx.Err()
}

// unsuspectingPulls returns the ways for one agent to pull in Commitment and still
// accept c, in the execution that has just run. There are none if c is faulty in
// itself. Otherwise they are the product, over the rounds, of
//
//	n − (voters whose list, pulled in that round, objects to c)
func (f *forger) unsuspectingPulls(c model.Certificate) *big.Int {
	rules := f.x.Rules()
	if rules.Inspect(f.protocol, &c)&f.cfg.Verify != 0 {
		return new(big.Int)
	}
	// A forger names no faulty agent but the first, so the others have nothing to object to.
	firstFaulty := f.x.Faulty()[:min(1, f.cfg.Faulty)]
	declared := f.x.Declared(c.Owner)
	objectors := make([]int, f.cfg.Q)
	for _, voter := range slices.Concat(f.x.Active(), firstFaulty) {
		entry := model.Entry{Voter: voter, Silent: f.x.IsFaulty(voter), Declared: premises.VotesBy(declared, voter)}
		for i := range objectors {
			entry.Round = model.Round(i + 1)
			if rules.Audit(&c, entry)&f.cfg.Verify != 0 {
				objectors[i]++
			}
		}
	}
	ways := arith.Int(1)
	for _, count := range objectors {
		ways.Mul(ways, arith.Int(f.cfg.N-count))
	}
	return ways
}
