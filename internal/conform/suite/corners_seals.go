package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of seals: a vote that would open its seal, but for one of the things that are hashed.

var sealCorners = []Corner{
	forgery(election.ChangedVote, func(s *sketch) {
		opened := s.witnessed()
		opened.Salt = randomHex(s.rng)
		s.replace(opened, opened)
	}).where("a vote with the right value and the wrong salt", func(f *facts, o election.Objection) bool {
		o.Vote.Salt = trueSalt(f.Election, o.Vote.Voter, o.Vote.Round)
		return f.bearsOut(f.line(o), o.Vote)
	}).needing(seals),

	wrongSeal("a seal that is copied from another voter", func(e election.Election, in *sealing) {
		in.vote.Voter = in.vote.Voter%model.Agent(e.Config.N) + 1
	}),
	wrongSeal("a seal that is made for another round", func(_ election.Election, in *sealing) { in.vote.Round++ }),
	wrongSeal("a seal that is made for another recipient", func(e election.Election, in *sealing) {
		in.to = in.to%model.Agent(e.Config.N) + 1
	}),
	wrongSeal("a seal that is made for another election", func(_ election.Election, in *sealing) {
		in.election = lines.Digest(in.election.Bytes())
	}),

	forgery(election.ChangedVote, func(s *sketch) {
		s.editEntry(func(entry *lines.Entry) { entry.Seal = withLastDigit0(entry.Seal) })
	}).where("a seal that is wrong only in its last digit", func(f *facts, o election.Objection) bool {
		return f.sealOf(o) == withLastDigit0(lines.Seal(f.ID, o.Vote, f.Final().Owner))
	}).needing(seals),

	forgery(election.UndeclaredVote, func(s *sketch) {
		s.editEntry(func(entry *lines.Entry) { entry.To = s.anyoneBut(s.owner) })
	}).where("a seal for the winner, listed under another label", func(f *facts, o election.Objection) bool {
		return f.sealOf(o) == lines.Seal(f.ID, o.Vote, f.Final().Owner)
	}).needing(seals),

	forgery(election.ValueTooHigh, func(s *sketch) {
		tooHigh := s.witnessed()
		tooHigh.Value += s.Config.M
		s.replace(tooHigh, tooHigh)
		s.editEntry(func(entry *lines.Entry) { entry.Seal = lines.Seal(s.ID, tooHigh, entry.To) })
	}).where("a seal that opens to a value of m or more", func(f *facts, o election.Objection) bool {
		return len(f.pullsOf(o.Vote.Voter)) > 0
	}).needing(seals),

	Corner{
		Name: "a list with one seal twice, for a label that does not win",
		aim:  (*sketch).repeatSeal,
		met: func(f *facts) bool {
			return f.isClean() && slices.ContainsFunc(f.Final().Votes, func(v lines.Vote) bool {
				pulls := f.pullsOf(v.Voter)
				return len(pulls) > 0 && anyTwo(f.Ledger[first(pulls)-1].List, lines.Entry.Equal)
			})
		},
	}.needing(seals).at(fewRounds),
}

// repeatSeal has the witness declare one entry for the agent in all rounds but that of its vote for the owner.
func (s *sketch) repeatSeal() {
	for i := range s.list(s.witness) {
		if model.Round(i+1) != s.votesIn {
			s.list(s.witness)[i].To = s.Agent
		}
	}
	s.update()
	copied := s.roundBut(s.votesIn)
	for _, r := range s.In(model.Commitment) {
		if r.Peer != s.witness {
			continue
		}
		list := r.Answer().List
		for i := range list {
			if list[i].To == s.Agent {
				list[i] = list[copied-1]
			}
		}
	}
}

func withLastDigit0(seal lines.Hex) lines.Hex { return seal[:len(seal)-1] + "0" }

// sealing is what goes into a seal.
type sealing struct {
	election lines.Hex
	vote     lines.Vote
	to       model.Agent
}

// wrongSeal has the witness declare a seal that is made from something else than its vote.
func wrongSeal(name string, change func(election.Election, *sealing)) Corner {
	sealWrongly := func(e election.Election, vote lines.Vote, to model.Agent) lines.Hex {
		in := sealing{election: e.ID, vote: vote, to: to}
		change(e, &in)
		return lines.Seal(in.election, in.vote, in.to)
	}
	aim := func(s *sketch) {
		s.editEntry(func(entry *lines.Entry) { entry.Seal = sealWrongly(s.Election, s.witnessed(), entry.To) })
	}
	isWrongThatWay := func(f *facts, o election.Objection) bool {
		return f.sealOf(o) == sealWrongly(f.Election, o.Vote, f.Final().Owner)
	}
	return forgery(election.ChangedVote, aim).where(name, isWrongThatWay).needing(seals)
}

// editEntry changes the witness's ballot for the owner, in each list that it has sent.
func (s *sketch) editEntry(edit func(*lines.Entry)) {
	for _, r := range s.In(model.Commitment) {
		answer := r.Answer()
		if r.Peer == s.witness && answer != nil && len(answer.List) >= int(s.votesIn) {
			edit(&answer.List[s.votesIn-1])
		}
	}
}

// sealOf returns the one that the vote of an objection should open, if there is one.
func (f *facts) sealOf(o election.Objection) lines.Hex {
	list := f.line(o).List
	if o.Vote.Round < 1 || int(o.Vote.Round) > len(list) {
		return ""
	}
	return list[o.Vote.Round-1].Seal
}
