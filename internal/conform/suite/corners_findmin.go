package suite

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of Find-Min.

var findMinCorners = []Corner{
	{
		Name: "an offer whose k is one lower, and the same as a float",
		aim:  func(s *sketch) { s.setBothK(s.Config.M-1, s.minus(s.Config.M-1, 1)) },
		met:  anyOffer(func(o offer) bool { return o.offered.K+1 == o.held.K && sameAsFloats(o.offered.K, o.held.K) }),
	},
	{
		Name: "an offer whose k is one higher",
		aim:  func(s *sketch) { s.ownKBelowClaim(1) },
		met:  anyOffer(func(o offer) bool { return o.offered.K == o.held.K+1 }),
	},
	{
		Name: "an offer whose k is lower, but not as text",
		aim:  func(s *sketch) { s.setBothK(10, 9) },
		met:  anyOffer(func(o offer) bool { return isLowerOnlyAsNumber(o.offered.K, o.held.K) }),
	},
	{
		Name: "an offer whose k is higher, but not as text",
		aim:  func(s *sketch) { s.setBothK(9, 10) },
		met:  anyOffer(func(o offer) bool { return isLowerOnlyAsNumber(o.held.K, o.offered.K) }),
	},
	{
		Name: "an offer with no votes and k = 0",
		aim:  func(s *sketch) { s.redirect(s.owner, s.Agent) },
		met:  func(f *facts) bool { return f.isClean() && !f.holdsOwn() && len(f.Final().Votes) == 0 },
	},
	{
		Name: "an offer whose k is m",
		aim:  func(s *sketch) { s.offerAfter(s.rival(s.Config.M, s.owner)) },
		met: func(f *facts) bool {
			isM := func(o offer) bool { return o.offered.K == f.Config.M && o.held.K > 0 }
			return f.isClean() && slices.ContainsFunc(f.offers, isM)
		},
	},
	{
		Name: "an offer whose k is 2^64 - 1",
		aim:  func(s *sketch) { s.offerAfter(s.rival(math.MaxUint64, s.owner)) },
		met:  anyOffer(func(o offer) bool { return o.offered.K == math.MaxUint64 }),
	},
	{
		Name: "a tie with a lower label",
		aim:  func(s *sketch) { s.ownKBelowClaim(0) },
		met:  anyOffer(func(o offer) bool { return isTie(o) && o.offered.Owner < o.held.Owner }),
	},
	{
		Name: "a tie with a higher label",
		aim:  func(s *sketch) { s.ownKBelowClaim(0) },
		met:  anyOffer(func(o offer) bool { return isTie(o) && o.offered.Owner > o.held.Owner }),
	},
	{
		Name: "a tie with another certificate under the same label",
		aim:  func(s *sketch) { s.offerAfter(s.rival(s.claim.K, s.owner)) },
		met:  anyOffer(func(o offer) bool { return isTie(o) && o.offered.Owner == o.held.Owner }),
	},
	{
		Name: "a tie with a label between the agent's and that of the one adopted",
		aim: func(s *sketch) {
			between := (s.Agent + s.owner) / 2
			s.redirect(between, s.owner) // so that no list speaks against the rival
			s.offerAfter(s.rival(s.claim.K, between))
			s.dropPushes()
		},
		met: func(f *facts) bool {
			return f.isClean() && slices.ContainsFunc(f.offers, func(o offer) bool {
				label := o.offered.Owner
				return isTie(o) && min(f.Agent, o.held.Owner) < label && label < max(f.Agent, o.held.Owner)
			})
		},
		needs: threeAgents,
	},
	{
		Name: "an offer below the agent's own k, but above the one adopted",
		aim:  func(s *sketch) { s.offerAfter(s.rival(s.plus(s.claim.K, 1), s.other())) },
		met: func(f *facts) bool {
			isBetween := func(o offer) bool { return o.held.K < o.offered.K && o.offered.K < f.Own().K }
			return f.isClean() && slices.ContainsFunc(f.offers, isBetween)
		},
	},
	{
		Name: "a forgery is adopted, and then given up for a lower k",
		aim: func(s *sketch) {
			s.offerOnly(s.lastRound())
			s.offer(1, s.badRival(s.plus(s.claim.K, 1)))
		},
		met: func(f *facts) bool {
			return f.isOfferedForgery(true)
		},
	},
	{
		Name: "a forgery is offered, and not adopted",
		aim:  func(s *sketch) { s.offerAfter(s.badRival(s.plus(s.claim.K, 1))) },
		met: func(f *facts) bool {
			return f.isOfferedForgery(false)
		},
	},
	{
		Name: "a pull after an adoption in the same round",
		aim:  func(s *sketch) { s.send(s.At(model.FindMin, s.offeredIn), s.other(), pull) },
		met:  (*facts).isPulledAfterAdopting,
	},
	{
		Name: "a pull in the round after an adoption",
		aim: func(s *sketch) {
			s.offerOnly(1)
			s.send(s.At(model.FindMin, min(2, s.lastRound())), s.other(), pull)
		},
		met: func(f *facts) bool {
			return f.anyStep(func(step election.Step) bool {
				return isPullIn(model.FindMin, step) && f.adoptsIn(step.Round-1)
			})
		},
	},
	twoPulls(model.FindMin),
	{
		Name: "an adoption in the last round",
		aim:  func(s *sketch) { s.offerOnly(s.lastRound()) },
		met:  func(f *facts) bool { return f.isClean() && f.Config.Q > 1 && f.adoptsIn(model.Round(f.Config.Q)) },
	},
	{
		Name: "the agent pulls its own certificate",
		aim:  func(s *sketch) { s.pullInVain(model.FindMin, s.roundBut(s.offeredIn), s.Agent) },
		met: func(f *facts) bool {
			isToItself := func(r election.Round) bool { return r.Peer == f.Agent }
			return slices.ContainsFunc(f.Rounds[model.FindMin], isToItself)
		},
	},
	{
		Name: "the winner is silent in Find-Min only",
		aim:  func(s *sketch) { s.pullInVain(model.FindMin, s.roundBut(s.offeredIn), s.owner) },
		met: func(f *facts) bool {
			isInVain := func(r election.Round) bool { return r.Peer == f.Final().Owner && r.Answer() == nil }
			return f.isClean() && !f.holdsOwn() && slices.ContainsFunc(f.Rounds[model.FindMin], isInVain)
		},
	},
}

// ownKBelowClaim may leave the agent with its own certificate, so it is pushed nothing.
func (s *sketch) ownKBelowClaim(by model.Residue) {
	s.ownK = s.minus(s.claim.K, by)
	s.dropPushes()
}

func (s *sketch) setBothK(own, claimed model.Residue) {
	s.ownK = own
	s.setK(claimed)
	s.dropPushes()
}

// offerAfter offers a certificate once the claim is held.
func (s *sketch) offerAfter(c *lines.Certificate) {
	s.offerOnly(1)
	s.offer(s.roundBut(1), c)
}

// badRival returns a certificate that several checks reject.
func (s *sketch) badRival(k model.Residue) *lines.Certificate {
	c := s.rival(k, pick(s.rng, []model.Agent{s.Agent, s.owner}))
	c.Votes = append(c.Votes, s.vote(s.witness, s.votesIn, s.Config.M))
	return c
}

// anyOffer asks for a clean election, as an agent that has failed may not show what it holds.
func anyOffer(is func(offer) bool) func(*facts) bool {
	return func(f *facts) bool { return f.isClean() && slices.ContainsFunc(f.offers, is) }
}

func isLowerOnlyAsNumber[T model.Residue | model.Agent](a, b T) bool {
	return a < b && fmt.Sprint(a) > fmt.Sprint(b)
}

func isTie(o offer) bool { return o.offered.K == o.held.K && !o.offered.Equal(o.held) }

func sameAsFloats(a, b model.Residue) bool { return float64(a) == float64(b) }

func (f *facts) isOfferedForgery(adopted bool) bool {
	return f.isClean() && slices.ContainsFunc(f.offers, func(o offer) bool {
		return o.adopted == adopted && len(f.ObjectionsTo(o.offered)) > 0
	})
}

func (f *facts) adoptsIn(round model.Round) bool {
	return slices.ContainsFunc(f.offers, func(o offer) bool { return o.adopted && o.round == round })
}

func (f *facts) isPulledAfterAdopting() bool {
	for round, r := range f.In(model.FindMin) {
		isLastAPull := len(r.Arrivals) > 0 && r.Arrivals[len(r.Arrivals)-1].Message.Kind == lines.KindPull
		if isLastAPull && f.adoptsIn(round) {
			return true
		}
	}
	return false
}
