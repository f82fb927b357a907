package search_test

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// These are the cheats of the flaws. In all but the last, agent 1 is the only member.

type forgery func(c *model.Coalition, own model.Certificate) model.Certificate

// afterVoting addresses the ballots of some rounds to the member itself, and later forges its certificate.
func afterVoting(toItself []model.Round, forge forgery) func(*model.Coalition) model.Moves {
	return func(c *model.Coalition) model.Moves {
		for _, round := range toItself {
			in := c.Intention(1)
			c.Intend(1, in.With(round, model.Ballot{To: 1, Value: in.At(round).Value}))
		}
		return model.Moves{After: func(phase model.Phase, round model.Round) {
			if phase == model.Voting && int(round) == c.Config().Q {
				c.Hold(1, forge(c, c.Own(1)))
			}
		}}
	}
}

func lastRounds(count, q int) (rounds []model.Round) {
	for i := range count {
		rounds = append(rounds, model.Round(q-i))
	}
	return rounds
}

func summed(c *model.Coalition, cert model.Certificate, votes []model.Vote) model.Certificate {
	cert = cert.WithVotes(votes)
	cert.K = cert.Sum(c.Config().M)
	return cert
}

// freeVote is a vote in the first round in which the certificate has none by that voter.
func freeVote(cert model.Certificate, voter model.Agent, value model.Residue) model.Vote {
	free := model.Vote{Voter: voter, Round: 1, Value: value}
	for _, v := range cert.Votes() {
		if v.Voter == voter && v.Round == free.Round {
			free.Round++
		}
	}
	return free
}

// zeroed adds a vote that makes k = 0.
func zeroed(c *model.Coalition, cert model.Certificate, voter model.Agent) model.Certificate {
	m := c.Config().M
	return summed(c, cert, append(cert.Votes(), freeVote(cert, voter, (m-cert.K)%m)))
}

func zeroedBy(voter model.Agent) forgery {
	return func(c *model.Coalition, own model.Certificate) model.Certificate { return zeroed(c, own, voter) }
}

func unchanged(_ *model.Coalition, own model.Certificate) model.Certificate { return own }

func silentForger(c *model.Coalition) model.Moves {
	moves := afterVoting(nil, zeroedBy(1))(c)
	moves.Declare = func(_, _ model.Agent) model.Intention { return model.Intention{} }
	return moves
}

// alterTrusted makes k = 0 with a trusted vote. Unless round is 0, it gives itself one in that round.
func alterTrusted(round int, trusted func(model.Vote) bool) func(*model.Coalition) model.Moves {
	toItself := lastRounds(min(round, 1), round)
	return afterVoting(toItself, func(c *model.Coalition, own model.Certificate) model.Certificate {
		votes, m := own.Votes(), c.Config().M
		if i := slices.IndexFunc(votes, trusted); i >= 0 {
			votes[i].Value = (votes[i].Value + m - own.K) % m
		}
		return summed(c, own, votes)
	})
}

var addSmallVotes = afterVoting(nil, func(c *model.Coalition, own model.Certificate) model.Certificate {
	m := c.Config().M
	for voter := model.Agent(1); own.K != 0; voter++ {
		own = summed(c, own, append(own.Votes(), freeVote(own, voter, min(m-own.K, m/8-1))))
	}
	return own
})

// bestSubset tries every subset of the movable votes, added to the fixed ones.
func bestSubset(c *model.Coalition, own model.Certificate, fixed, movable []model.Vote) model.Certificate {
	m, base := c.Config().M, summed(c, own, fixed).K
	best, lowest := 0, base
	for set := range 1 << len(movable) {
		k := base
		for i, v := range movable {
			k += v.Value * model.Residue(set>>i&1)
		}
		if k%m < lowest {
			best, lowest = set, k%m
		}
	}
	for i, v := range movable {
		if best>>i&1 == 1 {
			fixed = append(fixed, v)
		}
	}
	return summed(c, own, fixed)
}

var dropLateVotes = afterVoting(lastRounds(2, n32.Q), dropLate)

func isLate(v model.Vote) bool { return int(v.Round) > n32.Q-2 }

func dropLate(c *model.Coalition, own model.Certificate) model.Certificate {
	votes := own.Votes()
	late := slices.IndexFunc(votes, isLate)
	return bestSubset(c, own, votes[:late:late], votes[late:])
}

var repeatVotes = afterVoting(nil, func(c *model.Coalition, own model.Certificate) model.Certificate {
	return bestSubset(c, own, own.Votes(), own.Votes()[:min(own.NumVotes(), 10)])
})

func gambleOnLedgers(c *model.Coalition) model.Moves {
	voter := model.Agent(1)
	return model.Moves{After: func(phase model.Phase, round model.Round) {
		switch {
		case phase == model.Commitment && round == 1 && c.Asked(1):
			voter = 2
		case phase == model.Voting && int(round) == c.Config().Q && (voter == 1 || c.Own(1).K > c.Config().M/25):
			c.Hold(1, zeroed(c, c.Own(1), voter))
		}
	}}
}

// undercutWinner declares a vote for as many honest agents as it can, and pushes
// each one too high. A certificate with the declared vote then beats the real one.
func undercutWinner(c *model.Coalition) model.Moves {
	cfg := c.Config()
	for i, member := range c.Members() {
		ballots := c.Intention(member).Ballots()
		for j := range ballots {
			ballots[j].To = c.Honest()[(i*cfg.Q+j)%len(c.Honest())]
		}
		c.Intend(member, model.NewIntention(ballots))
	}
	before := func(phase model.Phase, round model.Round) {
		for _, member := range c.Members() {
			if b := c.Intention(member).At(round); phase == model.Voting {
				c.Vote(member, model.Ballot{To: b.To, Value: (b.Value + 1) % cfg.M})
			}
		}
	}
	after := func(phase model.Phase, _ model.Round) {
		if phase != model.FindMin {
			return
		}
		for _, member := range c.Members() {
			held := c.Held(member)
			votes := held.Votes()
			for i, v := range votes {
				if c.IsMember(v.Voter) {
					votes[i].Value = c.Intention(v.Voter).At(v.Round).Value
				}
			}
			forged := summed(c, held, votes)
			forged.Color = c.Color(1)
			for _, u := range c.Members() {
				if c.IsHonest(held.Owner) && forged.K < c.Held(u).K {
					c.Hold(u, forged)
				}
			}
		}
	}
	return model.Moves{Before: before, After: after}
}
