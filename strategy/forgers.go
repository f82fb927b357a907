package strategy

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
)

// forger builds one certificate with k = 0 from the first member's, and has
// every member insist on it.
//
// The reduced engine relies on how little the forgeries below depend on: how
// many agents voted for the label, whether the votes add up to 0, and whether
// the first member voted for itself in every round.
type forger struct {
	name  string
	forge func(c *model.Coalition, own model.Certificate) model.Certificate
}

func (f *forger) Name() string { return f.name }

func (f *forger) Start(c *model.Coalition) model.Moves {
	return model.Moves{After: func(phase model.Phase, round model.Round) {
		if !endsVoting(c, phase, round) {
			return
		}
		forged := f.forge(c, c.Own(c.Members()[0]))
		forged.K = 0
		for _, member := range c.Members() {
			c.Insist(member, forged)
		}
	}}
}

// lieK keeps the true votes.
func lieK(_ *model.Coalition, own model.Certificate) model.Certificate { return own }

// dropAll shows no votes.
func dropAll(_ *model.Coalition, own model.Certificate) model.Certificate { return own.WithVotes(nil) }

// alter changes the first vote, so that the sum is 0.
func alter(c *model.Coalition, own model.Certificate) model.Certificate {
	votes := own.Votes()
	m := c.Config().M
	if len(votes) > 0 {
		votes[0].Value = coalition.Minus(votes[0].Value, own.Sum(m), m)
	}
	return own.WithVotes(votes)
}

// invent adds a vote that makes the sum 0, in a faulty agent's name or else the member's own.
func invent(c *model.Coalition, own model.Certificate) model.Certificate {
	votes := own.Votes()
	m := c.Config().M
	added := model.Vote{Voter: own.Owner, Round: 1, Value: coalition.Minus(0, own.Sum(m), m)}
	if faulty := c.Faulty(); len(faulty) > 0 {
		added.Voter = faulty[0]
	}
	clashes := func(v model.Vote) bool { return v.Voter == added.Voter && v.Round == added.Round }
	// Take the first free round. If none is, round q+1 makes the certificate malformed.
	for slices.ContainsFunc(votes, clashes) {
		added.Round++
	}
	return own.WithVotes(append(votes, added))
}

// ghost shows no votes, under a faulty agent's label.
func ghost(c *model.Coalition, own model.Certificate) model.Certificate {
	if len(c.Faulty()) == 0 {
		panic(panics.Misuse("there is no faulty agent whose label it could borrow"))
	}
	return model.Certificate{Color: own.Color, Owner: c.Faulty()[0]}
}
