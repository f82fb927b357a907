package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The ways to change a sketch that many corners share. Each leaves an election that can happen.

// send adds a message to a round, in place of any that its sender could not send as well.
func (s *sketch) send(r *election.Round, from model.Agent, m lines.Message) {
	r.Arrivals = slices.DeleteFunc(r.Arrivals, func(a lines.Receive) bool {
		return a.From == from && (a.Message.Kind == lines.KindPull) == (m.Kind == lines.KindPull)
	})
	r.Arrivals = append(r.Arrivals, lines.Receive{From: from, Message: m})
}

// pullInVain has the agent pull a peer that does not answer, or itself.
func (s *sketch) pullInVain(phase model.Phase, round model.Round, peer model.Agent) {
	r := s.At(phase, round)
	r.Peer = peer
	r.Arrivals = slices.DeleteFunc(r.Arrivals, func(a lines.Receive) bool { return a.Message.Kind != lines.KindPull })
}

// pullList has the agent pull a voter in a round of Commitment, and get a list.
func (s *sketch) pullList(round model.Round, voter model.Agent, ballots []lines.Ballot) {
	s.pullInVain(model.Commitment, round, voter)
	s.send(s.At(model.Commitment, round), voter, lines.Declare(s.ID, voter, ballots))
}

// declare has a voter answer every pull with a list.
func (s *sketch) declare(voter model.Agent, ballots []lines.Ballot) {
	for round, r := range s.In(model.Commitment) {
		if r.Peer == voter && voter != s.Agent {
			s.pullList(round, voter, ballots)
		}
	}
}

// silence has a voter answer no pull, and makes sure that it gets one.
func (s *sketch) silence(voter model.Agent) {
	for round, r := range s.In(model.Commitment) {
		if r.Peer == voter || round == s.pulledIn {
			s.pullInVain(model.Commitment, round, voter)
		}
	}
}

// offer answers the agent's pull in a round of Find-Min.
func (s *sketch) offer(round model.Round, c *lines.Certificate) {
	peer := s.other()
	s.pullInVain(model.FindMin, round, peer)
	s.send(s.At(model.FindMin, round), peer, carrying(c))
}

// offerOnly moves the offer of the claim to a round.
func (s *sketch) offerOnly(round model.Round) {
	s.pullInVain(model.FindMin, s.offeredIn, s.other())
	s.offeredIn = round
	s.offer(round, s.claim)
}

// push sends the agent a message in a round of Coherence.
func (s *sketch) push(round model.Round, m lines.Message) {
	s.send(s.At(model.Coherence, round), s.other(), m)
}

// dropPushes leaves the agent alone in Coherence.
func (s *sketch) dropPushes() {
	for _, r := range s.In(model.Coherence) {
		r.Arrivals = nil
	}
}

func (s *sketch) finally(change func()) { s.finishing = append(s.finishing, change) }

// vote makes one up, with a salt if it needs one.
func (s *sketch) vote(voter model.Agent, round model.Round, value model.Residue) lines.Vote {
	return lines.Ballot{Value: value, Salt: trueSalt(s.Election, voter, round)}.Cast(voter, round)
}

// witnessed is the vote that the witness casts for the owner.
func (s *sketch) witnessed() lines.Vote {
	return s.list(s.witness)[s.votesIn-1].Cast(s.witness, s.votesIn)
}

// replace puts some votes in the claim, in place of any with the voter and round of old.
func (s *sketch) replace(old lines.Vote, by ...lines.Vote) {
	s.claim.Votes = slices.DeleteFunc(s.claim.Votes, func(v lines.Vote) bool {
		return v.Voter == old.Voter && v.Round == old.Round
	})
	s.add(by...)
}

// add puts votes in the claim, and keeps its k their sum.
func (s *sketch) add(votes ...lines.Vote) {
	s.claim.Votes = append(s.claim.Votes, votes...)
	s.retally()
}

// unheard makes up a vote that the ledger cannot speak against: the agent's own, as it has not pulled itself.
func (s *sketch) unheard(value model.Residue) lines.Vote { return s.vote(s.Agent, s.ownVoteIn, value) }

// setK gives the claim a k, and a vote that makes it the sum.
func (s *sketch) setK(k model.Residue) {
	s.replace(s.unheard(0))
	s.add(s.unheard(s.minus(k, s.claim.K)))
}

// rival returns a certificate with one vote that adds up to k.
func (s *sketch) rival(k model.Residue, owner model.Agent) *lines.Certificate {
	return &lines.Certificate{K: k, Color: s.anyColor(), Owner: owner, Votes: []lines.Vote{s.unheard(k)}}
}
