// Package ceilingtest checks the steps of the ceiling's argument that hold in
// every execution. Only tests import it. Start at [Contradicts].
package ceilingtest

import (
	"fmt"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Contradicts says how a finished execution contradicts step 1, step 3 or the alarm's step
// in docs/ceiling.md, or is "". It must have had a strategy, on an instance that ceiling.Covers
// accepts. The rules need not be standard, so a flawed rule can make it fire.
func Contradicts(x *model.Execution, facts properties.Facts) string {
	if !facts.Coherent && Linked(x) {
		return "step 1: Coherence links the honest agents, yet they hold different certificates and none fails"
	}
	redWins := facts.Consensus() && isRed(x, facts.Winner)
	if facts.Audited && facts.Coherent && redWins {
		return contradictsStep3(x)
	}
	if x.Config().Alarm {
		return contradictsAlarm(x, facts)
	}
	return ""
}

// contradictsAlarm checks the first honest agent that decides, and that every other has a chain to.
func contradictsAlarm(x *model.Execution, facts properties.Facts) string {
	for _, u := range x.Honest() {
		decision := x.Decision(u)
		if !decision.Decided || !HearsAll(x, u) {
			continue
		}
		for _, v := range x.Honest() {
			if x.Decision(v).Caught != 0 || !x.Held(v).Equal(x.Held(u)) {
				return fmt.Sprintf("the alarm: agent %d decides, though a chain leads to it from %d, which objects", u, v)
			}
		}
		if facts.Audited && isRed(x, decision.Color) {
			return contradictsStep3(x)
		}
		break
	}
	return ""
}

// HearsAll reports whether every honest agent has a chain of honest pushes to u, in rising rounds of Coherence.
func HearsAll(x *model.Execution, u model.Agent) bool {
	// The last round in which a push to an agent still leads on to u, or 0.
	lastInTime := make([]model.Round, x.Config().N+1)
	heard := make([]bool, x.Config().N+1)
	lastInTime[u] = model.Round(x.Config().Q)
	heard[u] = true
	count := 1
	for round := lastInTime[u]; round >= 1 && count < len(x.Honest()); round-- {
		for _, v := range x.Honest() {
			peer, arrived := x.Contact(model.Coherence, round, v)
			if !heard[v] && arrived && lastInTime[peer] >= round {
				lastInTime[v] = round - 1
				heard[v] = true
				count++
			}
		}
	}
	return count == len(x.Honest())
}

// contradictsStep3 checks that a red certificate won fairly: under a red label,
// with that label's declared sum, and below every rival.
func contradictsStep3(x *model.Execution) string {
	cfg := x.Config()
	winner := x.Held(x.Honest()[0])
	if !isRed(x, x.Color(winner.Owner)) {
		return fmt.Sprintf("step 3: a member's colour wins under label %d, which did not start with one", winner.Owner)
	}
	var declared model.Residue
	for _, vote := range x.Declared(winner.Owner) {
		declared = (declared + vote.Value) % cfg.M
	}
	wins := fmt.Sprintf("step 3: label %d wins with k = %d", winner.Owner, winner.K)
	if winner.K != declared {
		return fmt.Sprintf("%s, but its declared sum is %d", wins, declared)
	}
	for _, u := range x.Honest() {
		k := x.Own(u).K
		keepsItsOwn := k < declared || k == declared && !cfg.TieBreak
		if keepsItsOwn && !isRed(x, x.Color(u)) {
			return fmt.Sprintf("%s, though rival %d has k = %d", wins, u, k)
		}
	}
	return ""
}

// isRed reports whether a member has the colour. Members' colours come first.
func isRed(x *model.Execution, color model.Color) bool {
	lastMember := x.Members()[x.Config().Coalition-1]
	return color >= 1 && color <= x.Color(lastMember)
}

// Linked reports whether the honest agents' Coherence pushes that arrive connect them all.
func Linked(x *model.Execution) bool {
	sets := make(disjointSets, x.Config().N+1)
	parts := len(x.Honest())
	for round := model.Round(1); int(round) <= x.Config().Q && parts > 1; round++ {
		for _, u := range x.Honest() {
			peer, arrived := x.Contact(model.Coherence, round, u)
			if arrived && x.IsHonest(peer) && sets.root(u) != sets.root(peer) {
				sets.join(u, peer)
				parts--
			}
		}
	}
	return parts == 1
}

// disjointSets holds each agent's parent in a union-find forest, or 0 at a root.
type disjointSets []model.Agent

func (parent disjointSets) root(u model.Agent) model.Agent {
	for parent[u] != 0 {
		if grandparent := parent[parent[u]]; grandparent != 0 {
			parent[u] = grandparent // shortens the path for next time
		}
		u = parent[u]
	}
	return u
}

// join merges the sets of two agents, which must differ.
func (parent disjointSets) join(u, v model.Agent) {
	parent[parent.root(u)] = parent.root(v)
}
