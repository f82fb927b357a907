package suite

import (
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of the checks that read the ledger, and of the agent's own label.

var ledgerCorners = []Corner{
	forgery(election.SilentVoter, func(s *sketch) { s.silence(s.witness) }).needing(threeAgents),
	forgery(election.UndeclaredVote, (*sketch).borrowVote),
	forgery(election.UndeclaredVote, func(s *sketch) {
		s.redirect(s.owner, s.Agent)
		s.add(s.witnessed())
	}).where("a vote from a peer that declared none for that label", func(f *facts, o election.Objection) bool {
		return all(f.line(o).List, func(e lines.Entry) bool { return e.To != f.Final().Owner })
	}),
	forgery(election.ChangedVote, (*sketch).changeVote),
	forgery(election.ChangedVote, (*sketch).changeVote).
		where("a changed vote that is the same as a float", func(f *facts, o election.Objection) bool {
			return sameAsFloats(o.Vote.Value, *f.line(o).List[o.Vote.Round-1].Value)
		}).needing(openLists),
	{
		Name: "a declared vote that is moved to another round",
		aim: func(s *sketch) {
			moved := s.witnessed()
			moved.Round = s.roundBut(moved.Round)
			s.replace(s.witnessed(), moved)
		},
		met: func(f *facts) bool {
			return len(f.disputes) == 0 && anyTwo(f.objections, func(a, b election.Objection) bool {
				return a.Clause == election.UndeclaredVote && b.Clause == election.OmittedVote && a.Pulled == b.Pulled
			})
		},
	},
	{
		Name: "a vote in a round out of range, from a peer in the ledger",
		aim: func(s *sketch) {
			s.add(s.vote(s.witness, pick(s.rng, []model.Round{0, s.lastRound() + 1, math.MaxInt32}), s.anyValue()))
		},
		met: func(f *facts) bool {
			return slices.ContainsFunc(f.objections, func(o election.Objection) bool {
				return o.Clause == election.UndeclaredVote && (o.Vote.Round == 0 || int(o.Vote.Round) > f.Config.Q)
			})
		},
	},
	forgery(election.OmittedVote, (*sketch).omitVote),
	forgery(election.OmittedVote, func(s *sketch) {
		s.claim.Votes = nil
		s.retally()
	}).where("a certificate that leaves out all its votes", func(f *facts, _ election.Objection) bool {
		return len(f.Final().Votes) == 0
	}),
	forgery(election.OmittedVote, func(s *sketch) {
		s.list(s.witness)[s.votesIn-1].Value = 0
		s.update()
		s.omitVote()
	}).where("a vote of 0 is left out", func(f *facts, o election.Objection) bool {
		zero := lines.Ballot{Salt: trueSalt(f.Election, o.Vote.Voter, o.Vote.Round)}
		return f.bearsOut(f.line(o), zero.Cast(o.Vote.Voter, o.Vote.Round))
	}),
	forgery(election.OmittedVote, func(s *sketch) {
		twin := &s.list(s.witness)[s.roundBut(s.votesIn)-1]
		twin.To = s.owner
		twin.Value = s.witnessed().Value
		s.update()
		s.omitVote()
	}).where("one of a voter's two votes is left out", func(f *facts, o election.Objection) bool {
		return slices.ContainsFunc(f.Final().Votes, func(v lines.Vote) bool { return v.Voter == o.Vote.Voter })
	}),
	forgery(election.OmittedVote, func(s *sketch) {
		s.omitOwnVote()
		s.pullInVain(model.Commitment, s.pulledIn, s.Agent)
	}).where("the agent's own vote is left out, and it has pulled itself", isByTheAgent),
	{
		Name: "the agent's own vote is left out, but it has not pulled itself",
		aim:  (*sketch).omitOwnVote,
		met: func(f *facts) bool {
			isForOwner := func(b lines.Ballot) bool { return b.To == f.Final().Owner }
			isOthers := func(v lines.Vote) bool { return v.Voter != f.Agent }
			return f.isClean() && slices.ContainsFunc(f.Ballots, isForOwner) && all(f.Final().Votes, isOthers)
		},
	},
	{
		Name: "a vote from an agent that is not in the ledger",
		aim:  func(s *sketch) { s.addVoteFrom(s.anyone()) },
		met: func(f *facts) bool {
			isUnheard := func(v lines.Vote) bool { return len(f.pullsOf(v.Voter)) == 0 }
			return f.isClean() && !f.holdsOwn() && slices.ContainsFunc(f.Final().Votes, isUnheard)
		},
	},
	forgery(election.SilentOwner, func(s *sketch) {
		s.silence(s.owner)
		s.dropVotesOf(s.owner)
	}),
	forgery(election.SilentOwner, func(s *sketch) {
		s.pullList(s.pulledIn, s.owner, nil)
		s.declare(s.owner, s.list(s.owner)[1:])
		s.dropVotesOf(s.owner)
	}).where("the label of a peer whose list was malformed", func(f *facts, o election.Objection) bool {
		return f.line(o).List != nil
	}),
	forgery(election.OwnLabel, (*sketch).impersonate),

	oneAnswerObjects("only the first of a peer's two lists objects", first, anotherList),
	oneAnswerObjects("only the second of a peer's two lists objects", last, anotherList),
	oneAnswerObjects("a peer is silent, and later answers", first, noList),
	oneAnswerObjects("a peer answers, and later is silent", last, noList),
	middleAnswerObjects("only a list between a peer's first and last objects", anotherList),
	middleAnswerObjects("a peer answers, is silent, and answers again", noList),
}

// borrowVote shows a vote that the witness declared, but for someone else.
func (s *sketch) borrowVote() {
	round := s.roundBut(s.votesIn)
	ballot := &s.list(s.witness)[round-1]
	ballot.To = s.anyoneBut(s.owner)
	s.update()
	s.add(ballot.Cast(s.witness, round))
}

func (s *sketch) changeVote() {
	changed := s.witnessed()
	changed.Value = s.minus(changed.Value, 1)
	s.replace(changed, changed)
}

func (s *sketch) omitVote() { s.replace(s.witnessed()) }

func (s *sketch) omitOwnVote() {
	s.Ballots[s.roundBut(s.ownVoteIn)-1].To = s.owner
	s.update()
	s.dropVotesOf(s.Agent)
}

// impersonate makes the claim the agent's true certificate, but for the one vote that no list shows.
func (s *sketch) impersonate() {
	*s.claim = s.ownCertificate()
	s.setK(s.anyValue())
}

// end is the first or the last of some rounds.
type end func([]model.Round) model.Round

func first[T any](items []T) T { return items[0] }
func last[T any](items []T) T  { return items[len(items)-1] }

// badAnswer is what a peer gives in place of its list.
type badAnswer int

const (
	anotherList badAnswer = iota
	noList
	shortList
)

// contradictingList is the witness's, with one ballot changed so that the claim does not fit it.
func (s *sketch) contradictingList() []lines.Ballot {
	list := slices.Clone(s.list(s.witness))
	ballot := &list[s.anyRound()-1]
	switch {
	case ballot.To != s.owner:
		ballot.To = s.owner
	case s.rng.IntN(2) == 0:
		ballot.To = s.anyoneBut(s.owner)
	default:
		ballot.Value = s.plus(ballot.Value, 1)
	}
	return list
}

func (s *sketch) spoilAnswer(round model.Round, answer badAnswer) {
	switch answer {
	case anotherList:
		s.pullList(round, s.witness, s.contradictingList())
	case noList:
		s.pullInVain(model.Commitment, round, s.witness)
	case shortList:
		s.pullList(round, s.witness, s.list(s.witness)[1:])
	}
}

// answerIn tells what a line of the ledger got, if it objects.
func answerIn(line election.LedgerLine) badAnswer {
	switch {
	case line.List == nil:
		return noList
	case line.Silent:
		return shortList
	}
	return anotherList
}

// middleAnswerObjects has the witness pulled in every round, and spoils its second answer.
func middleAnswerObjects(name string, answer badAnswer) Corner {
	return Corner{
		Name: name,
		aim: func(s *sketch) {
			for round := range s.In(model.Commitment) {
				s.pullList(round, s.witness, s.list(s.witness))
			}
			s.spoilAnswer(2, answer)
		},
		met: func(f *facts) bool {
			return f.only(func(o election.Objection) bool {
				pulls := f.pullsOf(f.line(o).Voter)
				isBetween := len(pulls) > 2 && first(pulls) < o.Pulled && o.Pulled < last(pulls)
				return isBetween && answerIn(f.line(o)) == answer
			})
		},
	}.at(fewRounds)
}

// oneAnswerObjects has the witness pulled in the first and the last round, and spoils one of its answers.
func oneAnswerObjects(name string, which end, answer badAnswer) Corner {
	return Corner{
		Name: name,
		aim: func(s *sketch) {
			rounds := []model.Round{1, s.lastRound()}
			for _, round := range rounds {
				s.pullList(round, s.witness, s.list(s.witness))
			}
			s.spoilAnswer(which(rounds), answer)
		},
		met: func(f *facts) bool {
			return f.only(func(o election.Objection) bool {
				pulls := f.pullsOf(f.line(o).Voter)
				return len(pulls) > 1 && o.Pulled == which(pulls) && answerIn(f.line(o)) == answer
			})
		},
	}
}
