package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners that find a fixed buffer, or a number that is kept in too few bits or digits.

// manyRounds do not fit the bits of a word.
const manyRounds = 70

var (
	// fewRounds has a first, a last and some between.
	fewRounds  = size{n: 4, q: 4, m: 1000}
	longPhases = size{n: 3, q: manyRounds, m: 1000}
	twoDigits  = size{n: 12, q: 12, m: 1000}
	manyVoters = size{n: 40, q: 7, m: 1000}
)

// wrapped is out of range, but its low 8 or 16 bits are 1.
const wrapped = 1<<16 + 1

var largeCorners = []Corner{
	late("only the first of 70 lines of the ledger objects",
		func(s *sketch) { s.pullList(1, s.witness, s.contradictingList()) },
		func(f *facts) bool { return f.onlyLine(1) }),
	late("only the last of 70 lines of the ledger objects",
		func(s *sketch) { s.pullList(manyRounds, s.witness, s.contradictingList()) },
		func(f *facts) bool { return f.onlyLine(manyRounds) }),
	late("a vote that was declared for round 70 is left out",
		func(s *sketch) {
			s.votesIn = manyRounds
			s.list(s.witness)[s.votesIn-1].To = s.owner
			s.update()
			s.omitVote()
		},
		func(f *facts) bool {
			return f.only(func(o election.Objection) bool {
				return o.Clause == election.OmittedVote && o.Vote.Round == manyRounds
			})
		}),
	late("a vote for the agent in round 70",
		func(s *sketch) { s.voteForAgent(s.witness, manyRounds, s.anyValue()) },
		ownVotes(func(f *facts, v lines.Vote) bool { return v.Round == manyRounds && v.Voter != f.Agent })),
	late("an adoption in round 70",
		func(s *sketch) { s.offerOnly(manyRounds) },
		func(f *facts) bool { return f.isClean() && f.adoptsIn(manyRounds) }),
	late("another certificate in round 70",
		func(s *sketch) { s.pushRival(manyRounds) },
		func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return p.round == manyRounds && p.Certificate != nil })
		}),

	Corner{
		Name: "a true certificate with votes by 1 in round 11 and by 11 in round 1",
		aim:  (*sketch).crowd,
		met: func(f *facts) bool {
			return f.isClean() && !f.holdsOwn() && f.holdsVote(1, 11) && f.holdsVote(11, 1)
		},
	}.at(twoDigits).needing(atLeast(11)),
	Corner{
		Name: "a tie with a label that is lower, but not as text",
		aim: func(s *sketch) {
			s.keepOwn()
			for i, label := range []model.Agent{10, 9} {
				s.redirect(label, s.Agent) // so that no list speaks against it
				s.offer(model.Round(i+1), s.rival(0, label))
			}
		},
		met: anyOffer(func(o offer) bool { return isTie(o) && isLowerOnlyAsNumber(o.offered.Owner, o.held.Owner) }),
	}.at(twoDigits).needing(atLeast(10)),
	Corner{
		Name: "the agent gets over 256 votes",
		aim: func(s *sketch) {
			for u := model.Agent(1); int(u) <= manyVoters.n; u++ {
				for i := range s.list(u) {
					s.list(u)[i].To = s.Agent
				}
			}
			s.update()
			s.keepOwn()
		},
		met: func(f *facts) bool { return len(f.Own().Votes) > 256 && f.isClean() && f.holdsOwn() },
	}.at(manyVoters).needing(atLeast(manyVoters.n)),

	forgery(election.VoterTooHigh, func(s *sketch) { s.addVoteFrom(wrapped) }).
		where("a vote from the label 2^16 + 1", func(_ *facts, o election.Objection) bool {
			return o.Vote.Voter == wrapped
		}).at(fewRounds),
	forgery(election.RoundTooHigh, func(s *sketch) {
		s.dropVotesOf(s.Agent) // or the low bits could show a vote twice
		s.add(s.vote(s.Agent, wrapped, s.anyValue()))
	}).where("a vote in round 2^16 + 1", func(_ *facts, o election.Objection) bool {
		return o.Vote.Round == wrapped
	}).at(fewRounds),
}

// late is a corner of an election with many rounds.
func late(name string, aim func(*sketch), met func(*facts) bool) Corner {
	return Corner{
		Name: name,
		aim: func(s *sketch) {
			s.dropPushes() // so many long certificates would be slow
			aim(s)
		},
		met: func(f *facts) bool { return f.Config.Q == manyRounds && met(f) },
	}.at(longPhases)
}

func atLeast(agents int) func(model.Config) bool {
	return func(cfg model.Config) bool { return cfg.N == 0 || cfg.N >= agents }
}

// onlyLine reports whether the agent's one cause to fail is the answer in a round of Commitment.
func (f *facts) onlyLine(round model.Round) bool {
	return f.only(func(o election.Objection) bool { return o.Pulled == round })
}

func (f *facts) holdsVote(voter model.Agent, round model.Round) bool {
	return slices.ContainsFunc(f.Final().Votes, func(v lines.Vote) bool { return v.Voter == voter && v.Round == round })
}
