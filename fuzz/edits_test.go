package fuzz

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// edit is one small change to a list or a certificate. None is an attack: those
// are for the search to put together.
type edit struct{ Kind, At, Agent, Value number }

// list returns a well-formed intention: the member's or another that it knows, edited.
func (g *game) list(s step, member model.Agent) model.Intention {
	in := g.Intention(member)
	if theirs, _ := g.Declared(g.agent(s.Source/4, member)); s.Source%4 == 3 && theirs.Len() > 0 {
		in = theirs
	}
	for _, e := range s.Edits {
		round := g.roundOf(e.At)
		in = in.With(round, g.editBallot(in.At(round), e, member))
	}
	return in
}

func (g *game) editBallot(b model.Ballot, e edit, member model.Agent) model.Ballot {
	if e.Kind%2 == 0 {
		b.To = g.agent(e.Agent, member)
	} else {
		b.Value = model.Residue(e.Value) % g.Config().M
	}
	return b
}

// spoil lets an edit go further than one to a member's own list can: to silence, or a malformed answer.
func (g *game) spoil(in model.Intention, edits []edit) model.Intention {
	cfg, ballots := g.Config(), in.Ballots()
	for _, e := range edits {
		switch i := e.At.below(cfg.Q); (e.Kind / 2).below(12) {
		case 7:
			return model.Intention{}
		case 8:
			return model.NewIntention(ballots[:i])
		case 9:
			return model.NewIntention(append(ballots, ballots[i]))
		case 10:
			return in.With(g.roundOf(e.At), model.Ballot{To: model.Agent(cfg.N + 1)})
		case 11:
			return in.With(g.roundOf(e.At), model.Ballot{To: ballots[i].To, Value: cfg.M})
		}
	}
	return in
}

func (g *game) roundOf(n number) model.Round { return model.Round(1 + n.below(g.Config().Q)) }

// source is where a member gets a certificate from.
type source int

const (
	held     source = iota // by a member
	own                    // to a member
	received               // by any member, in an answer or a push
	sources
)

func (s step) source() source { return source(s.Source.below(int(sources))) }

// certificate returns one that the members have seen, edited.
func (g *game) certificate(s step, member model.Agent) model.Certificate {
	which, holder := s.Source/number(sources), member
	if which%2 == 1 {
		holder = oneOf(which/2, g.Members()...)
	}
	c := g.Held(holder)
	if s.source() == own {
		c = g.Own(holder)
	} else if s.source() == received && len(g.received) > 0 {
		c = oneOf(which, g.received...)
	}
	for _, e := range s.Edits {
		c = g.editCertificate(c, e, member)
	}
	return c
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

// editCertificate reads e.Kind as an edit, whether to sum the votes again
// afterwards, and (one time in eight) whether the new field is out of range.
func (g *game) editCertificate(c model.Certificate, e edit, member model.Agent) model.Certificate {
	cfg, kind, flags := g.Config(), e.Kind.below(certificateEdits), e.Kind/certificateEdits
	fresh := model.Vote{Voter: g.agent(e.Agent, member), Round: g.roundOf(e.At), Value: model.Residue(e.Value) % cfg.M}
	color := model.Color(1 + e.Value.below(g.Colors()))
	if flags%16 >= 14 {
		fresh = model.Vote{Voter: model.Agent(oneOf(e.Agent, 0, cfg.N+1)), Round: model.Round(oneOf(e.At, 0, cfg.Q+1)), Value: fresh.Value + cfg.M}
		color = model.Color(oneOf(e.Value, 0, g.Colors()+1))
	}
	switch kind {
	case setColor:
		c.Color = color
	case setK:
		c.K = fresh.Value
		return c
	case setLabel:
		c.Owner = fresh.Voter
	case addKnownVote:
		if in, _ := g.Declared(fresh.Voter); in.Len() > 0 {
			fresh.Value = in.At(fresh.Round).Value
		}
		fallthrough
	case addVote:
		c = c.WithVotes(append(c.Votes(), fresh))
	default:
		c = c.WithVotes(editVotes(c.Votes(), kind, e, fresh))
	}
	if flags%2 == 0 {
		c.K = g.Rules().Tally(c.Owner, c.Sum(cfg.M), cfg.M)
	}
	return c
}

func editVotes(votes []model.Vote, kind int, e edit, fresh model.Vote) []model.Vote {
	if len(votes) == 0 {
		return nil
	}
	switch i := e.At.below(len(votes)); kind {
	case dropVote:
		return slices.Delete(votes, i, i+1)
	case dropVotesFrom:
		return votes[:i]
	case repeatVote:
		return append(votes, votes[i])
	case setValue:
		votes[i].Value = fresh.Value
	case setVoter:
		votes[i].Voter = fresh.Voter
	case setRound:
		votes[e.Value.below(len(votes))].Round = fresh.Round // e.At chose the round
	}
	return votes
}
