package strategy

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// endsVoting reports whether a round is the last of Voting, after which certificates exist.
func endsVoting(c *model.Coalition, phase model.Phase, round model.Round) bool {
	return phase == model.Voting && int(round) == c.Config().Q
}

// tallyPlus returns the k that a certificate would have if extra were added to its votes.
func tallyPlus(c *model.Coalition, cert model.Certificate, extra model.Residue) model.Residue {
	m := c.Config().M
	return c.Rules().Tally(cert.Owner, coalition.Plus(cert.Sum(m), extra, m), m)
}

// pullNext makes each member pull the next agent in a queue that it can contact.
func pullNext(c *model.Coalition, unread *coalition.Queue) {
	for _, member := range c.Members() {
		peer := unread.Take(member)
		if peer != coalition.Nobody {
			c.Pull(member, peer)
		}
	}
}

// honestPeers returns the honest agents that a member can contact, in label order.
func honestPeers(c *model.Coalition, member model.Agent) []model.Agent {
	if c.Config().Graph == nil {
		return c.Honest()
	}
	peers := slices.Collect(c.Peers(member))
	return slices.DeleteFunc(peers, func(u model.Agent) bool { return !c.IsHonest(u) })
}
