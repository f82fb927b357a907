package premises

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// plainCert is a certificate as plain data. The prediction uses it because the
// methods of [model.Certificate] are themselves under test.
type plainCert struct {
	k     model.Residue
	color model.Color
	owner model.Agent
	votes []model.Vote // in the order of compareVotes
}

func plain(c model.Certificate) *plainCert {
	return &plainCert{k: c.K, color: c.Color, owner: c.Owner, votes: c.Votes()}
}

func (c *plainCert) toModel() model.Certificate {
	return model.Certificate{K: c.k, Color: c.color, Owner: c.owner}.WithVotes(c.votes)
}

func (c plainCert) withK(k model.Residue) *plainCert {
	c.k = k
	return &c
}

func (c plainCert) withColor(color model.Color) *plainCert {
	c.color = color
	return &c
}

func (c plainCert) withOwner(owner model.Agent) *plainCert {
	c.owner = owner
	return &c
}

// withVotes takes over the votes, and sorts them.
func (c plainCert) withVotes(votes []model.Vote) *plainCert {
	slices.SortFunc(votes, compareVotes)
	c.votes = votes
	return &c
}

func (c *plainCert) plusVotes(more ...model.Vote) *plainCert {
	return c.withVotes(slices.Concat(c.votes, more))
}

func (c *plainCert) minusVotes(drop func(model.Vote) bool) *plainCert {
	return c.withVotes(slices.DeleteFunc(slices.Clone(c.votes), drop))
}

func (c *plainCert) equals(d *plainCert) bool {
	if c == d {
		return true
	}
	return c.k == d.k && c.color == d.color && c.owner == d.owner && slices.Equal(c.votes, d.votes)
}

func (c *plainCert) sum(m model.Residue) model.Residue {
	var total model.Residue
	for _, v := range c.votes {
		// A division is slow, and most values are in range.
		value := v.Value
		if value >= m {
			value %= m
		}
		total = subtract(total, m-value, m)
	}
	return total
}

// compareVotes orders votes by round, then by voter, then by value.
func compareVotes(a, b model.Vote) int {
	if a.Round != b.Round {
		return cmp.Compare(a.Round, b.Round)
	}
	return cmp.Or(cmp.Compare(a.Voter, b.Voter), cmp.Compare(a.Value, b.Value))
}

// containsAll reports whether each of some is among all, which must be in order.
func containsAll(all, some []model.Vote) bool {
	if slices.Equal(all, some) {
		return true // the usual case, and quicker to tell
	}
	for _, v := range some {
		_, found := slices.BinarySearchFunc(all, v, compareVotes)
		if !found {
			return false
		}
	}
	return true
}

// VotesBy returns the votes of one voter.
func VotesBy(votes []model.Vote, voter model.Agent) []model.Vote {
	var by []model.Vote
	for _, v := range votes {
		if v.Voter == voter {
			by = append(by, v)
		}
	}
	return by
}
