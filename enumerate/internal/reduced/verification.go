package reduced

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/inbox"
)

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
func verify(ctx context.Context, f *inbox.Forger, v voting) (verification, error) {
	h := v.agents
	anyPulls := arith.IntPower(v.cfg.N, v.cfg.Q)
	result := newVerification(h)
	for _, in := range inbox.All(v.cfg) {
		reception, err := f.Offer(ctx, in)
		if err != nil {
			return verification{}, err
		}
		unsuspecting := unsuspectingPulls(v.cfg.N, reception)
		atZero := v.atZero(v.giving(in))

		for z, ways := range atZero {
			arith.Add(result.all[z], ways, arith.Power(anyPulls, h))
		}
		for holders := range h + 1 {
			pulls := arith.Product(arith.Power(unsuspecting, holders), arith.Power(anyPulls, h-holders))
			for z, ways := range atZero {
				arith.Add(result.passing[holders][z], ways, pulls)
				if reception.Forged && holders > 0 {
					arith.Add(result.accepted[holders][z], ways, pulls)
				}
			}
		}
	}
	return result, ctx.Err()
}

// unsuspectingPulls returns the ways for one agent to pull in Commitment and still
// accept a certificate. There are none if that is faulty in itself. Otherwise they
// are the product, over the rounds, of
//
//	n − (voters whose list, pulled in that round, objects to it)
func unsuspectingPulls(n int, r inbox.Reception) *big.Int {
	if r.FaultyInItself {
		return new(big.Int)
	}
	ways := arith.Int(1)
	for _, count := range r.Objectors {
		ways.Mul(ways, arith.Int(n-count))
	}
	return ways
}
