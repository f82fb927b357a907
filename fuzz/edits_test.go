package fuzz

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// edit is one small change to a list or a certificate. None is an attack: those
// are for the fuzzer to put together.
type edit struct{ Kind, At, Agent, Value number }

func (g *game) roundOf(n number) model.Round { return model.Round(1 + n.below(g.Config().Q)) }

func (g *game) residueOf(n number) model.Residue { return model.Residue(n) % g.Config().M }

// list returns a well-formed list, edited. It is the member's or, one time in four, another that it knows.
func (g *game) list(s step, member model.Agent) model.Intention {
	list := g.Intention(member)
	quarter, whose := s.Source.split(4)
	theirs, _ := g.Declared(g.agent(whose, member))
	if quarter == 3 && theirs.Len() > 0 {
		list = theirs
	}
	for _, e := range s.Edits {
		round := g.roundOf(e.At)
		list = list.With(round, g.editBallot(list.At(round), e, member))
	}
	return list
}

func (g *game) editBallot(b model.Ballot, e edit, member model.Agent) model.Ballot {
	changesValue, _ := e.Kind.flip()
	if changesValue {
		b.Value = g.residueOf(e.Value)
	} else {
		b.To = g.agent(e.Agent, member)
	}
	return b
}

// The ways to damage an answer in Commitment. The lower numbers leave it as it is.
const (
	silence = 7 + iota
	tooShort
	tooLong
	badReceiver
	badValue
	damageKinds
)

// damage lets an edit to an answer go further than one to a member's own list can.
func (g *game) damage(list model.Intention, edits []edit) model.Intention {
	cfg := g.Config()
	ballots := list.Ballots()
	for _, e := range edits {
		_, rest := e.Kind.flip() // editBallot has read that much
		i := e.At.below(cfg.Q)
		switch rest.below(damageKinds) {
		case silence:
			return model.Intention{}
		case tooShort:
			return model.NewIntention(ballots[:i])
		case tooLong:
			return model.NewIntention(append(ballots, ballots[i]))
		case badReceiver:
			return list.With(g.roundOf(e.At), model.Ballot{To: model.Agent(cfg.N + 1)})
		case badValue:
			return list.With(g.roundOf(e.At), model.Ballot{To: ballots[i].To, Value: cfg.M})
		}
	}
	return list
}

// Where a member gets a certificate from.
const (
	fromHeld     = iota // by a member
	fromOwn             // a member's
	fromReceived        // by any member, in an answer or a push
	sources
)

func (s step) usesReceived() bool { return s.Source.below(sources) == fromReceived }

// certificate returns one that the members have seen, edited.
func (g *game) certificate(s step, member model.Agent) model.Certificate {
	cert := g.seenCertificate(s.Source, member)
	for _, e := range s.Edits {
		cert = g.editCertificate(cert, e, member)
	}
	return cert
}

func (g *game) seenCertificate(n number, member model.Agent) model.Certificate {
	source, which := n.split(sources)
	if source == fromReceived && len(g.received) > 0 {
		return oneOf(which, g.received...)
	}
	holder := member
	anyMember, whom := which.flip()
	if anyMember {
		holder = oneOf(whom, g.Members()...)
	}
	if source == fromOwn {
		return g.Own(holder)
	}
	return g.Held(holder)
}

// The edits of a certificate.
const (
	setColor = iota
	setK
	setLabel
	addVote
	addKnownVote
	dropVote
	dropVotesFrom
	repeatVote
	setValue
	setVoter
	setRound
	certificateEdits
)

// editCertificate reads three things off e.Kind: the edit, whether to leave k as
// it was, and (one time in eight) whether the new field is out of range.
func (g *game) editCertificate(cert model.Certificate, e edit, member model.Agent) model.Certificate {
	kind, rest := e.Kind.split(certificateEdits)
	keepsK, rest := rest.flip()
	outOfRange := rest.below(8) == 7
	vote, color := g.newFields(e, member, outOfRange)

	switch kind {
	case setColor:
		cert.Color = color
	case setK:
		cert.K = vote.Value
		return cert
	case setLabel:
		cert.Owner = vote.Voter
	case addVote:
		cert = cert.WithVotes(append(cert.Votes(), vote))
	case addKnownVote:
		cert = cert.WithVotes(append(cert.Votes(), g.asDeclared(vote)))
	default:
		cert = cert.WithVotes(editVotes(cert.Votes(), kind, e, vote))
	}
	if !keepsK {
		m := g.Config().M
		cert.K = g.Rules().Tally(cert.Owner, cert.Sum(m), m)
	}
	return cert
}

// newFields returns the vote and the colour from which an edit takes the field that it sets.
func (g *game) newFields(e edit, member model.Agent, outOfRange bool) (model.Vote, model.Color) {
	if !outOfRange {
		vote := model.Vote{Voter: g.agent(e.Agent, member), Round: g.roundOf(e.At), Value: g.residueOf(e.Value)}
		return vote, model.Color(1 + e.Value.below(g.Colors()))
	}
	cfg := g.Config()
	vote := model.Vote{
		Voter: model.Agent(oneOf(e.Agent, 0, cfg.N+1)),
		Round: model.Round(oneOf(e.At, 0, cfg.Q+1)),
		Value: g.residueOf(e.Value) + cfg.M,
	}
	return vote, model.Color(oneOf(e.Value, 0, g.Colors()+1))
}

// asDeclared gives a vote the value in its voter's list, if the coalition knows that list.
func (g *game) asDeclared(vote model.Vote) model.Vote {
	list, _ := g.Declared(vote.Voter)
	if list.Len() > 0 {
		vote.Value = list.At(vote.Round).Value
	}
	return vote
}

func editVotes(votes []model.Vote, kind int, e edit, from model.Vote) []model.Vote {
	if len(votes) == 0 {
		return nil
	}
	i := e.At.below(len(votes))
	switch kind {
	case dropVote:
		return slices.Delete(votes, i, i+1)
	case dropVotesFrom:
		return votes[:i]
	case repeatVote:
		return append(votes, votes[i])
	case setValue:
		votes[i].Value = from.Value
	case setVoter:
		votes[i].Voter = from.Voter
	case setRound:
		votes[e.Value.below(len(votes))].Round = from.Round // e.At chose the round
	}
	return votes
}
