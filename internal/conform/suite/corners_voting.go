package suite

import (
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of Voting. In each the agent keeps its own certificate, or nothing would show it.

var votingCorners = []Corner{
	{
		Name: "the agent gets no vote",
		aim: func(s *sketch) {
			s.redirect(s.Agent, s.owner)
			s.keepOwn()
		},
		met: func(f *facts) bool { return f.isClean() && f.holdsOwn() && len(f.Own().Votes) == 0 },
	},
	{
		Name: "the agent votes for itself, and wins",
		aim:  func(s *sketch) { s.voteForAgent(s.Agent, s.ownVoteIn, 0) },
		met:  ownVotes(func(f *facts, v lines.Vote) bool { return v.Voter == f.Agent }),
	},
	{
		Name: "a vote of 0",
		aim:  func(s *sketch) { s.voteForAgent(s.witness, s.anyRound(), 0) },
		met:  ownVotes(func(f *facts, v lines.Vote) bool { return v.Value == 0 && v.Voter != f.Agent }),
	},
	{
		Name: "two equal votes from one voter",
		aim: func(s *sketch) {
			value := s.anyValue()
			s.voteForAgent(s.witness, 1, value)
			s.voteForAgent(s.witness, s.lastRound(), value)
		},
		met: twoOwnVotes(func(a, b lines.Vote) bool { return a.Voter == b.Voter && a.Value == b.Value }),
	},
	{
		Name: "two votes in one round",
		aim:  func(s *sketch) { s.voteForAgent(s.witness, s.ownVoteIn, s.anyValue()) },
		met:  twoOwnVotes(func(a, b lines.Vote) bool { return a.Round == b.Round }),
	},
	{
		Name: "votes that add up to just m",
		aim: func(s *sketch) {
			s.redirect(s.Agent, s.owner)
			s.voteForAgent(s.witness, s.anyRound(), s.Config.M/2)
			s.voteForAgent(s.Agent, s.ownVoteIn, 0)
			s.ownK = 0
		},
		met: func(f *facts) bool {
			high, low := plainSum(f.Own())
			return f.holdsOwn() && high == 0 && low == uint64(f.Config.M)
		},
	},
	{
		Name: "the agent's votes add up to over 2^64",
		aim: func(s *sketch) {
			for round := range s.In(model.Voting) {
				s.voteForAgent(s.witness, round, s.Config.M-1)
			}
		},
		met: func(f *facts) bool { return f.isClean() && f.holdsOwn() && f.overflows(f.Own()) },
	},
	{
		Name: "a vote for the agent from a peer that was silent",
		aim: func(s *sketch) {
			s.voteForAgent(s.witness, s.anyRound(), s.anyValue())
			s.silence(s.witness)
		},
		met: func(f *facts) bool { return f.holdsOwn() && f.onlyClause(election.SilentVoter) },
	},
	{
		Name: "a vote for the agent that is not the one declared",
		aim: func(s *sketch) {
			round := s.anyRound()
			s.voteForAgent(s.witness, round, s.anyValue())
			cast := &s.list(s.witness)[round-1]
			cast.Value = s.plus(cast.Value, 1)
		},
		met: func(f *facts) bool { return f.holdsOwn() && f.onlyClause(election.ChangedVote) },
	},
	{
		Name: "a vote that was declared for the agent never comes",
		aim: func(s *sketch) {
			round := s.anyRound()
			s.voteForAgent(s.witness, round, s.anyValue())
			s.list(s.witness)[round-1].To = s.owner
		},
		met: func(f *facts) bool { return f.holdsOwn() && f.onlyClause(election.OmittedVote) },
	},
	{
		Name: "m is 1",
		aim:  (*sketch).keepOwn,
		met:  func(f *facts) bool { return f.isClean() && f.Config.M == 1 },
	},
	{
		Name: "m is 2^63, and k is m - 1",
		aim:  (*sketch).keepOwn,
		met:  func(f *facts) bool { return f.isClean() && f.Final().K == largestM-1 },
	},
}

// keepOwn leaves the agent with its own certificate, so that it shows and is verified.
func (s *sketch) keepOwn() {
	s.pullInVain(model.FindMin, s.offeredIn, s.other())
	s.dropPushes()
}

// voteForAgent has a voter declare and cast a vote for the agent, which then keeps its own certificate.
func (s *sketch) voteForAgent(voter model.Agent, round model.Round, value model.Residue) {
	ballot := &s.list(voter)[round-1]
	ballot.To = s.Agent
	ballot.Value = value
	s.ownK = s.anyValue()
	s.update()
	s.keepOwn()
}

// redirect readdresses every ballot for one agent to another.
func (s *sketch) redirect(from, to model.Agent) {
	for _, list := range s.lists {
		for i := range list {
			if list[i].To == from {
				list[i].To = to
			}
		}
	}
	s.update()
}

func (f *facts) holdsOwn() bool { return f.Final().Equal(f.Own()) }

func ownVotes(is func(*facts, lines.Vote) bool) func(*facts) bool {
	return func(f *facts) bool {
		hasOne := slices.ContainsFunc(f.Own().Votes, func(v lines.Vote) bool { return is(f, v) })
		return f.isClean() && f.holdsOwn() && hasOne
	}
}

func twoOwnVotes(related func(a, b lines.Vote) bool) func(*facts) bool {
	return func(f *facts) bool { return f.isClean() && f.holdsOwn() && anyTwo(f.Own().Votes, related) }
}

// plainSum adds up the votes in 128 bits.
func plainSum(c lines.Certificate) (high, low uint64) {
	for _, v := range c.Votes {
		var carry uint64
		low, carry = bits.Add64(low, uint64(v.Value), 0)
		high += carry
	}
	return high, low
}

// overflows reports whether a sum in 64 bits would give another k.
func (f *facts) overflows(c lines.Certificate) bool {
	_, low := plainSum(c)
	return model.Residue(low)%f.Config.M != c.Sum(f.Config.M)
}
