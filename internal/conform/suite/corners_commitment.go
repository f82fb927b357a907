package suite

import (
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of Commitment.

var commitmentCorners = []Corner{
	{
		Name: "an election in which all goes well",
		aim:  asItIs,
		met:  func(f *facts) bool { return f.isClean() && f.Final().Owner != f.Agent },
	},
	{
		Name: "the agent pulls its own list",
		aim:  func(s *sketch) { s.pullInVain(model.Commitment, s.anyRound(), s.Agent) },
		met:  func(f *facts) bool { return f.isClean() && len(f.pullsOf(f.Agent)) > 0 },
	},
	twoPulls(model.Commitment),
	{
		Name: "a silent peer that has no part in the certificate",
		aim:  (*sketch).silenceHarmlessly,
		met: func(f *facts) bool {
			isUnanswered := func(l election.LedgerLine) bool { return l.List == nil }
			return f.isClean() && slices.ContainsFunc(f.Ledger, isUnanswered)
		},
		needs: threeAgents,
	},
	{
		Name: "a malformed list, whose ballot for the winner is left out",
		aim: func(s *sketch) {
			s.declare(s.witness, pick(s.rng, listFlaws).spoil(s, slices.Clone(s.list(s.witness))))
			s.dropVotesOf(s.witness)
		},
		met: func(f *facts) bool {
			isForOwner := func(e lines.Entry) bool { return e.To == f.Final().Owner }
			return f.isClean() && slices.ContainsFunc(f.Ledger, func(l election.LedgerLine) bool {
				return l.Silent && slices.ContainsFunc(l.List, isForOwner)
			})
		},
		needs: threeAgents,
	},
	{
		Name: "the same list twice from one peer",
		aim:  func(s *sketch) { s.pullList(s.roundBut(s.pulledIn), s.witness, s.list(s.witness)) },
		met:  func(f *facts) bool { return f.isClean() && f.hasTwoLists(true) },
	},
	{
		Name: "two different lists from one peer, which agree on the winner's votes",
		aim: func(s *sketch) {
			second := slices.Clone(s.list(s.witness))
			changed := &second[s.roundBut(s.votesIn)-1]
			changed.Value = s.plus(changed.Value, 1)
			s.pullList(s.roundBut(s.pulledIn), s.witness, second)
		},
		met: func(f *facts) bool { return f.isClean() && f.hasTwoLists(false) },
	},
}

// twoPulls is the corner in which the agent must answer twice in one round of a phase.
func twoPulls(phase model.Phase) Corner {
	isPull := func(step election.Step) bool { return isPullIn(phase, step) }
	return Corner{
		Name: "two pulls in one round of " + phase.String(),
		aim: func(s *sketch) {
			r := s.At(phase, s.anyRound())
			s.send(r, s.other(), pull)
			s.send(r, s.other(), pull)
		},
		met: func(f *facts) bool {
			pulls := slices.DeleteFunc(slices.Clone(f.Steps), func(step election.Step) bool { return !isPull(step) })
			return anyTwo(pulls, func(a, b election.Step) bool { return a.Round == b.Round })
		},
		needs: threeAgents,
	}
}

// silenceHarmlessly has the witness answer no pull, and have no vote in the claim.
func (s *sketch) silenceHarmlessly() {
	s.silence(s.witness)
	s.dropVotesOf(s.witness)
}

func (s *sketch) dropVotesOf(voter model.Agent) {
	s.claim.Votes = slices.DeleteFunc(s.claim.Votes, func(v lines.Vote) bool { return v.Voter == voter })
	s.retally()
}

func (f *facts) hasTwoLists(equal bool) bool {
	return anyTwo(f.Ledger, func(a, b election.LedgerLine) bool {
		areTwoLists := a.Voter == b.Voter && !a.Silent && !b.Silent
		return areTwoLists && slices.EqualFunc(a.List, b.List, lines.Entry.Equal) == equal
	})
}

// listFlaw is a way for a list to be malformed.
type listFlaw struct {
	name  string
	spoil func(*sketch, []lines.Ballot) []lines.Ballot
	isIn  func(model.Config, []lines.Entry) bool
	needs func(model.Config) bool
}

var listFlaws = []listFlaw{
	{
		name:  "is empty",
		spoil: func(*sketch, []lines.Ballot) []lines.Ballot { return nil },
		isIn:  func(_ model.Config, list []lines.Entry) bool { return len(list) == 0 },
	},
	{
		name:  "is too short",
		spoil: func(_ *sketch, list []lines.Ballot) []lines.Ballot { return list[:len(list)-1] },
		isIn:  func(cfg model.Config, list []lines.Entry) bool { return len(list) > 0 && len(list) < cfg.Q },
	},
	{
		name: "is too long",
		spoil: func(s *sketch, list []lines.Ballot) []lines.Ballot {
			return append(list, lines.Ballot{To: s.anyoneBut(s.owner), Salt: list[0].Salt})
		},
		isIn: func(cfg model.Config, list []lines.Entry) bool { return len(list) > cfg.Q },
	},
	ballotFlaw("has the label 0", nil,
		func(_ model.Config, b *lines.Ballot) { b.To = 0 },
		func(_ model.Config, e lines.Entry) bool { return e.To == 0 }),
	ballotFlaw("has the label n + 1", nil,
		func(cfg model.Config, b *lines.Ballot) { b.To = model.Agent(cfg.N + 1) },
		func(cfg model.Config, e lines.Entry) bool { return int(e.To) == cfg.N+1 }),
	ballotFlaw("has the label 2^16 + 1", nil,
		func(_ model.Config, b *lines.Ballot) { b.To = wrapped },
		func(_ model.Config, e lines.Entry) bool { return e.To == wrapped }),
	ballotFlaw("has the value m", openLists,
		func(cfg model.Config, b *lines.Ballot) { b.Value = cfg.M },
		func(cfg model.Config, e lines.Entry) bool { return *e.Value == cfg.M }),
	ballotFlaw("has the value 2^64 - 1", openLists,
		func(_ model.Config, b *lines.Ballot) { b.Value = math.MaxUint64 },
		func(_ model.Config, e lines.Entry) bool { return *e.Value == math.MaxUint64 }),
}

// ballotFlaw spoils a ballot that the claim does not need.
func ballotFlaw(
	name string, needs func(model.Config) bool,
	spoil func(model.Config, *lines.Ballot), isIn func(model.Config, lines.Entry) bool,
) listFlaw {
	return listFlaw{
		name:  name,
		needs: needs,
		spoil: func(s *sketch, list []lines.Ballot) []lines.Ballot {
			spoil(s.Config, &list[s.roundBut(s.votesIn)-1])
			return list
		},
		isIn: func(cfg model.Config, list []lines.Entry) bool {
			return slices.ContainsFunc(list, func(e lines.Entry) bool { return isIn(cfg, e) })
		},
	}
}

// malformedCorners have a list that would bear out the claim, if it did not count as silence.
func malformedCorners() []Corner {
	var corners []Corner
	for _, flaw := range listFlaws {
		aim := func(s *sketch) { s.declare(s.witness, flaw.spoil(s, slices.Clone(s.list(s.witness)))) }
		met := func(f *facts) bool {
			return f.only(func(o election.Objection) bool {
				line := f.line(o)
				if !line.Silent || line.List == nil || !flaw.isIn(f.Config, line.List) {
					return false
				}
				return o.Clause == election.SilentOwner || len(line.List) == 0 || f.bearsOut(line, o.Vote)
			})
		}
		corners = append(corners, Corner{Name: "a list that " + flaw.name, aim: aim, met: met, needs: flaw.needs})
	}
	return corners
}

// bearsOut reports whether a list has a vote for the final certificate, whatever else is wrong with it.
func (f *facts) bearsOut(line election.LedgerLine, v lines.Vote) bool {
	if v.Round < 1 || int(v.Round) > len(line.List) {
		return false
	}
	entry := line.List[v.Round-1]
	return entry.To == f.Final().Owner && entry.Holds(f.ID, v)
}
