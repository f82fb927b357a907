package shrink

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The steps that lower n or q. A certificate may need a vote whose voter or round goes, so each also tries moving it.

func withoutAgents(e election.Election, from, to int) []election.Election {
	moved := withEachVote(e, func(v *lines.Vote) {
		if from < int(v.Voter) && int(v.Voter) <= to {
			v.Voter = e.Agent
		}
	})
	return slices.Concat(dropAgents(e, from, to), dropAgents(moved, from, to))
}

func withoutRounds(e election.Election, from, to int) []election.Election {
	if to-from == e.Config.Q {
		return nil
	}
	moved := withEachVote(e, func(v *lines.Vote) {
		if from < int(v.Round) && int(v.Round) <= to {
			v.Round = model.Round(cmp.Or(from, to+1))
		}
	})
	return append(dropRounds(e, from, to), dropRounds(moved, from, to)[0])
}

func withEachVote(e election.Election, edit func(*lines.Vote)) election.Election {
	e = e.Clone()
	for _, c := range certificates(e) {
		for i := range c.Votes {
			edit(&c.Votes[i])
		}
	}
	return e
}

// dropAgents drops the labels above from, up to to. Another agent takes their part, or no one does.
func dropAgents(e election.Election, from, to int) []election.Election {
	isGone := func(u model.Agent) bool { return from < int(u) && int(u) <= to }
	w := newRewrite(e)
	w.cfg.N -= to - from
	if isGone(e.Agent) || w.cfg.N < 2 {
		return nil
	}
	closeUp := func(u model.Agent) model.Agent {
		if int(u) > to {
			return u - model.Agent(to-from)
		}
		return u
	}
	var candidates []election.Election
	// A third label is tried, as one of any two may be the agent's or the winner's.
	for heir := range model.Agent(min(3, w.cfg.N)) {
		w.label = func(u model.Agent) model.Agent {
			if isGone(u) {
				return heir + 1
			}
			return closeUp(u)
		}
		for _, keepsVotes := range []bool{false, true} {
			w.keeps = func(v lines.Vote) bool { return keepsVotes || !isGone(v.Voter) }
			candidates = append(candidates, withoutSelfArrivals(w.apply()))
		}
	}
	return candidates
}

// withoutSelfArrivals drops the messages that the agent has inherited. The model makes those that it sends itself.
func withoutSelfArrivals(e election.Election) election.Election {
	for _, a := range arrivals(e) {
		if a.From == e.Agent {
			a.From = dropped
		}
	}
	removeDropped(e)
	return e
}

// dropRounds drops the rounds of Voting above from, up to to, and as many of each other phase.
func dropRounds(e election.Election, from, to int) []election.Election {
	w := newRewrite(e)
	w.cfg.Q -= to - from
	w.round = func(round model.Round) model.Round {
		switch {
		case int(round) > to:
			return round - model.Round(to-from)
		case int(round) > from:
			return 0
		}
		return round
	}
	w.keeps = func(v lines.Vote) bool { return v.Round == 0 || w.round(v.Round) != 0 }
	inStep := w.apply()
	quietest := inStep.Clone()
	for _, phase := range election.Phases {
		inStep.Rounds[phase] = slices.Delete(inStep.Rounds[phase], from, to)
		if phase == model.Voting {
			quietest.Rounds[phase] = slices.Delete(quietest.Rounds[phase], from, to)
		} else {
			quietest.Rounds[phase] = busiest(quietest.Rounds[phase], w.cfg.Q)
		}
	}
	candidates := []election.Election{quietest, inStep}

	// The agent's pull of its own list is no arrival, yet it fills a line of the ledger.
	isOwnPull := func(r election.Round) bool { return r.Peer == e.Agent }
	hasOwnPull := func(e election.Election) bool { return slices.ContainsFunc(e.Rounds[model.Commitment], isOwnPull) }
	if hasOwnPull(e) && !hasOwnPull(quietest) {
		withOwnPull := quietest.Clone()
		*withOwnPull.At(model.Commitment, 1) = election.Round{Peer: e.Agent}
		candidates = append(candidates, withOwnPull)
	}
	return candidates
}

// busiest keeps the rounds with the most messages, in their order.
func busiest(rounds []election.Round, count int) []election.Round {
	byMessages := func(a, b election.Round) int { return cmp.Compare(len(a.Arrivals), len(b.Arrivals)) }
	for len(rounds) > count {
		quietest := slices.MinFunc(rounds, byMessages)
		i := slices.IndexFunc(rounds, func(r election.Round) bool { return byMessages(r, quietest) == 0 })
		rounds = slices.Delete(rounds, i, i+1)
	}
	return rounds
}
