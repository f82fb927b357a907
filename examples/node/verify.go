package main

import "slices"

// verify reports whether the certificate that the agent holds passes every check that is on.
func (a *Agent) verify() bool {
	passes := map[string]bool{
		"sum":       a.isWellFormed() && a.held.K == a.sum(a.held.Votes),
		"votes":     !slices.ContainsFunc(a.ledger, a.hasUndeclaredVote),
		"omissions": !slices.ContainsFunc(a.ledger, a.lacksDeclaredVote),
		"owner":     !slices.ContainsFunc(a.ledger, a.isSilentOwner) && !a.isImpersonated(),
	}
	for _, check := range a.Verify {
		if !passes[check] {
			return false
		}
	}
	return true
}

func (a *Agent) isWellFormed() bool {
	seen := map[[2]int]bool{}
	for _, vote := range a.held.Votes {
		key := [2]int{vote.Voter, vote.Round}
		inRange := a.isLabel(vote.Voter) && 1 <= vote.Round && vote.Round <= a.Q && vote.Value < a.M
		if seen[key] || !inRange {
			return false
		}
		seen[key] = true
	}
	return a.isLabel(a.held.Owner) && 1 <= a.held.Color && a.held.Color <= a.Colors
}

func (a *Agent) hasUndeclaredVote(d Declaration) bool {
	return slices.ContainsFunc(a.held.Votes, func(vote Vote) bool {
		return vote.Voter == d.Voter && !a.isDeclared(vote, d)
	})
}

func (a *Agent) lacksDeclaredVote(d Declaration) bool {
	for i, entry := range d.List {
		isThatVote := func(vote Vote) bool {
			return vote.Voter == d.Voter && vote.Round == i+1 && a.isDeclared(vote, d)
		}
		if entry.To == a.held.Owner && !slices.ContainsFunc(a.held.Votes, isThatVote) {
			return true
		}
	}
	return false
}

// isDeclared reports whether a voter's list has a vote, for the owner of the certificate.
func (a *Agent) isDeclared(vote Vote, d Declaration) bool {
	if vote.Round < 1 || vote.Round > len(d.List) {
		return false
	}
	entry := d.List[vote.Round-1]
	if entry.To != a.held.Owner {
		return false
	}
	if a.Sealed {
		return entry.Seal == Seal(a.Election, vote, entry.To)
	}
	return *entry.Value == vote.Value
}

func (a *Agent) isSilentOwner(d Declaration) bool { return d.List == nil && d.Voter == a.held.Owner }

func (a *Agent) isImpersonated() bool { return a.held.Owner == a.Label && !a.held.Equal(a.own) }
