package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners in which two things meet. A node can get each right alone, and yet waive a rule when both come.
// Their size does not matter, so each is aimed at once.

func mixedCorners() []Corner {
	corners := slices.Concat(silentSenderCorners, twoAnswerCorners(), voteFreeCorners, ownPartCorners, twoVoteCorners)
	for i := range corners {
		corners[i].size = fewRounds
	}
	return corners
}

// silentSenderCorners show that silence in Commitment does not make the agent deaf to a peer.
var silentSenderCorners = []Corner{
	{
		Name: "an offer from a peer that was silent",
		aim: func(s *sketch) {
			s.silenceHarmlessly()
			s.pullInVain(model.FindMin, s.offeredIn, s.witness)
			s.send(s.At(model.FindMin, s.offeredIn), s.witness, carrying(s.claim))
		},
		met: func(f *facts) bool {
			return f.isClean() && slices.ContainsFunc(f.offers, func(o offer) bool {
				return o.adopted && f.wasSilent(f.At(model.FindMin, o.round).Peer)
			})
		},
		needs: threeAgents,
	},
	silentPusher("another certificate", lines.KindCertificate, func(s *sketch) lines.Message {
		return carrying(s.rival(s.anyValue(), s.other()))
	}).needing(threeAgents),
	silentPusher("an alarm", lines.KindAlarm, func(*sketch) lines.Message { return alarm }).
		needing(func(cfg model.Config) bool { return threeAgents(cfg) && theAlarm(cfg) }),
}

func silentPusher(name string, kind lines.Kind, message func(*sketch) lines.Message) Corner {
	return Corner{
		Name: name + " from a peer that was silent",
		aim: func(s *sketch) {
			s.silenceHarmlessly()
			s.send(s.At(model.Coherence, s.lastRound()), s.witness, message(s))
		},
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return p.Kind == kind && f.wasSilent(p.from) })
		},
	}
}

func (f *facts) wasSilent(peer model.Agent) bool {
	return slices.ContainsFunc(f.Ledger, func(l election.LedgerLine) bool { return l.Voter == peer && l.Silent })
}

// twoAnswerCorners show that every check reads every answer of a peer.
func twoAnswerCorners() []Corner {
	var corners []Corner
	for _, which := range []struct {
		name string
		end  end
	}{{"first", first[model.Round]}, {"last", last[model.Round]}} {
		answer := "only a peer's " + which.name + " answer "
		listWith := func(clause election.Clause, name string) Corner {
			isClause := func(_ *facts, o election.Objection) bool { return o.Clause == clause }
			return oneAnswerObjects("", which.end, anotherList).where(answer+name, isClause)
		}
		corners = append(corners,
			listWith(election.UndeclaredVote, "does not declare a vote"),
			listWith(election.ChangedVote, "declares another value"),
			listWith(election.OmittedVote, "declares a vote that is left out"),
			oneAnswerObjects(answer+"is malformed", which.end, shortList),
			ownerSilentOnce("the label of a peer that was silent only at its "+which.name+" pull", which.end),
		)
	}
	return corners
}

func ownerSilentOnce(name string, which end) Corner {
	aim := func(s *sketch) {
		for i := range s.list(s.owner) {
			s.list(s.owner)[i].To = s.Agent // or the check of votes would object too
		}
		rounds := []model.Round{1, s.lastRound()}
		for _, round := range rounds {
			s.pullInVain(model.Commitment, round, s.owner)
		}
		s.update()
		s.pullInVain(model.Commitment, which(rounds), s.owner)
	}
	return forgery(election.SilentOwner, aim).where(name, func(f *facts, o election.Objection) bool {
		pulls := f.pullsOf(f.Final().Owner)
		return len(pulls) > 1 && o.Pulled == which(pulls)
	})
}

// voteFreeCorners show that a certificate is checked even if there is no vote to loop over.
var voteFreeCorners = []Corner{
	voteFree(election.ColorZero, func(s *sketch) { s.claim.Color = 0 }),
	voteFree(election.ColorTooHigh, func(s *sketch) { s.claim.Color = model.Color(s.Colors + 1) }),
	voteFree(election.OwnerZero, func(s *sketch) { s.claim.Owner = 0 }),
	voteFree(election.OwnerTooHigh, func(s *sketch) { s.claim.Owner = model.Agent(s.Config.N + 1) }),
	voteFree(election.SilentOwner, func(s *sketch) { s.silence(s.owner) }),
	voteFree(election.OwnLabel, func(s *sketch) {
		s.redirect(s.Agent, s.owner)
		s.Ballots[s.ownVoteIn-1].To = s.Agent
		*s.claim = lines.Certificate{Color: s.Color, Owner: s.Agent}
	}),
}

func voteFree(clause election.Clause, forge func(*sketch)) Corner {
	aim := func(s *sketch) {
		s.redirect(s.owner, s.Agent)
		forge(s)
	}
	hasNoVotes := func(f *facts, _ election.Objection) bool { return len(f.Final().Votes) == 0 }
	return forgery(clause, aim).where("a certificate with no votes that "+clause.Text, hasNoVotes)
}

// ownPartCorners show that the agent's own list and its own certificate are checked like any other.
var ownPartCorners = []Corner{
	{
		Name: "a vote for the agent that was declared for another label",
		aim: func(s *sketch) {
			s.keepOwn()
			s.list(s.witness)[s.votesIn-1].To = s.Agent
		},
		met: func(f *facts) bool { return f.holdsOwn() && f.onlyClause(election.UndeclaredVote) },
	},
	forgery(election.UndeclaredVote, func(s *sketch) {
		s.add(s.unheard(s.anyValue()))
		s.pullInVain(model.Commitment, s.pulledIn, s.Agent)
	}).where("a vote is made up in the agent's name, and it has pulled itself", isByTheAgent),
	forgery(election.ChangedVote, func(s *sketch) {
		round := s.roundBut(s.ownVoteIn)
		s.Ballots[round-1].To = s.owner
		s.update()
		changed := s.vote(s.Agent, round, s.plus(s.Ballots[round-1].Value, 1))
		s.replace(changed, changed)
		s.pullInVain(model.Commitment, s.pulledIn, s.Agent)
	}).where("the agent's own vote is changed, and it has pulled itself", isByTheAgent),
}

func isByTheAgent(f *facts, o election.Objection) bool { return o.Vote.Voter == f.Agent }

// twoVoteCorners show that a vote is known by its voter and round, and by nothing else.
var twoVoteCorners = []Corner{
	forgery(election.ChangedVote, func(s *sketch) {
		a, b := s.witnessTwice(s.owner)
		s.update()
		firstVote := b.Cast(s.witness, 1)
		lastVote := a.Cast(s.witness, s.lastRound())
		s.replace(firstVote, firstVote)
		s.replace(lastVote, lastVote)
	}).where("two votes of one voter trade places", func(f *facts, o election.Objection) bool {
		return slices.ContainsFunc(f.objections, func(other election.Objection) bool {
			moved := o.Vote
			moved.Round = other.Vote.Round
			return f.bearsOut(f.line(o), moved)
		})
	}),
	{
		Name: "a true certificate in which two votes have one value and salt",
		aim:  func(s *sketch) { s.repeatBallot(s.owner) },
		met: func(f *facts) bool {
			return f.isClean() && !f.holdsOwn() && anyTwo(f.Final().Votes, haveOneOpening)
		},
		needs: seals,
	},
	{
		Name: "two votes for the agent with one value and salt",
		aim: func(s *sketch) {
			s.repeatBallot(s.Agent)
			s.keepOwn()
		},
		met:   twoOwnVotes(haveOneOpening),
		needs: seals,
	},
}

// witnessTwice addresses the witness's first and last ballots to a label, and returns them.
func (s *sketch) witnessTwice(to model.Agent) (a, b *lines.Ballot) {
	list := s.list(s.witness)
	a, b = &list[0], &list[len(list)-1]
	a.To = to
	b.To = to
	return a, b
}

func (s *sketch) repeatBallot(to model.Agent) {
	a, b := s.witnessTwice(to)
	*b = *a
	s.update()
}

func haveOneOpening(a, b lines.Vote) bool {
	return a.Voter == b.Voter && a.Value == b.Value && a.Salt == b.Salt
}
