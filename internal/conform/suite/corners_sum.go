package suite

import (
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of Verification. Most are a forgery to which one clause of one check objects. They
// count even if that check is off: the agent must then accept what it would otherwise reject.

// forgery is the corner in which only a clause objects.
func forgery(clause election.Clause, aim func(*sketch)) Corner {
	met := func(f *facts) bool { return !f.holdsOwn() && f.onlyClause(clause) }
	return Corner{Name: "a certificate that " + clause.Text, aim: aim, met: met}
}

// where narrows a corner to the objections of a kind.
func (c Corner) where(name string, is func(*facts, election.Objection) bool) Corner {
	met := c.met
	c.Name = name
	c.met = func(f *facts) bool {
		return met(f) && all(f.objections, func(o election.Objection) bool { return is(f, o) })
	}
	return c
}

func (c Corner) needing(needs func(model.Config) bool) Corner {
	c.needs = needs
	return c
}

var sumCorners = []Corner{
	forgery(election.WrongSum, func(s *sketch) { s.claim.K = s.minus(s.claim.K, 1) }).
		where("a k just below the sum of its votes", func(f *facts, _ election.Objection) bool {
			return f.Final().K+1 == f.Final().Sum(f.Config.M)
		}),
	forgery(election.WrongSum, func(s *sketch) { s.claim.K = s.plus(s.claim.K, 1) }).
		where("a k above the sum of its votes", func(f *facts, _ election.Objection) bool {
			return f.Final().K > f.Final().Sum(f.Config.M)
		}),
	forgery(election.WrongSum, func(s *sketch) { s.claim.K = 0 }).
		where("k = 0 with votes that add up to more", func(f *facts, _ election.Objection) bool {
			return f.Final().K == 0
		}),
	forgery(election.WrongSum, func(s *sketch) {
		s.redirect(s.owner, s.Agent)
		s.claim.K = 1
	}).where("a k above 0 with no votes", func(f *facts, _ election.Objection) bool {
		return len(f.Final().Votes) == 0
	}),

	forgery(election.ColorZero, func(s *sketch) { s.claim.Color = 0 }),
	forgery(election.ColorTooHigh, func(s *sketch) { s.claim.Color = model.Color(s.Colors + 1) }),
	forgery(election.OwnerZero, func(s *sketch) { *s.claim = *s.rival(s.claim.K, 0) }),
	forgery(election.OwnerTooHigh, func(s *sketch) { *s.claim = *s.rival(s.claim.K, model.Agent(s.Config.N+1)) }),
	forgery(election.VoterZero, func(s *sketch) { s.addVoteFrom(0) }),
	forgery(election.VoterTooHigh, func(s *sketch) { s.addVoteFrom(model.Agent(s.Config.N + 1)) }),
	forgery(election.VoterTooHigh, func(s *sketch) { s.addVoteFrom(math.MaxInt32) }).
		where("a vote from the label 2^31 - 1", func(_ *facts, o election.Objection) bool {
			return o.Vote.Voter == math.MaxInt32
		}),
	forgery(election.RoundZero, func(s *sketch) { s.add(s.vote(s.Agent, 0, s.anyValue())) }),
	forgery(election.RoundTooHigh, func(s *sketch) { s.add(s.vote(s.Agent, s.lastRound()+1, s.anyValue())) }),
	forgery(election.ValueTooHigh, func(s *sketch) { s.add(s.unheard(s.Config.M)) }),
	forgery(election.ValueTooHigh, func(s *sketch) { s.add(s.unheard(math.MaxUint64)) }).
		where("a vote of 2^64 - 1", func(_ *facts, o election.Objection) bool {
			return o.Vote.Value == math.MaxUint64
		}),
	forgery(election.RepeatedVote, func(s *sketch) { s.add(s.witnessed()) }),
	forgery(election.RepeatedVote, func(s *sketch) { s.add(s.unheard(0), s.unheard(0)) }).
		where("a vote of 0 twice", func(_ *facts, o election.Objection) bool { return o.Vote.Value == 0 }),
	forgery(election.TwoVotesAtOne, func(s *sketch) { s.add(s.unheard(0), s.unheard(s.anyValue())) }),
	{
		Name: "a true certificate whose votes add up to over 2^64",
		aim:  (*sketch).crowd,
		met:  func(f *facts) bool { return f.isClean() && !f.holdsOwn() && f.overflows(f.Final()) },
	},
	{
		Name: "a true certificate with votes in every round from one voter",
		aim:  (*sketch).crowd,
		met: func(f *facts) bool {
			return f.isClean() && f.Config.Q > 1 && slices.ContainsFunc(f.Ledger, func(l election.LedgerLine) bool {
				return !l.Silent && all(l.List, func(e lines.Entry) bool { return e.To == f.Final().Owner })
			})
		},
	},
}

func (s *sketch) addVoteFrom(voter model.Agent) { s.add(s.vote(voter, s.anyRound(), s.anyValue())) }

// crowd has as many agents vote for the owner in every round as a line of 64 KiB has room for.
func (s *sketch) crowd() {
	const mostVotes = 150
	voters := min(s.Config.N, mostVotes/s.Config.Q)
	for u := model.Agent(1); int(u) <= voters; u++ {
		for i := range s.list(u) {
			if u != s.Agent {
				s.list(u)[i].To = s.owner
			}
		}
	}
	s.update()
}
