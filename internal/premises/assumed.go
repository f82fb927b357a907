package premises

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// This file is the rules as they are assumed to be. Only Tally is taken from the model.

// instance is what the assumed rules, and so a prediction, depend on.
type instance struct {
	*model.Protocol
	cfg      model.Config // as it was given, and not as the model tells it
	behavior Behavior
}

// rank is all that Adopt may read of a certificate.
type rank struct {
	k     model.Residue
	owner model.Agent
}

// adopts is the rule Adopt.
func (b Behavior) adopts(held, offered rank) bool {
	if offered.k == held.k {
		return b.ByLabel && offered.owner < held.owner
	}
	return offered.k < held.k
}

// conflicts is the rule Conflict.
func (b Behavior) conflicts(held, pushed *plainCert) bool {
	return !held.equals(pushed) && b.rejectsOther(held.k, pushed.k)
}

// rejectsOther is what Conflict says of two different certificates.
func (b Behavior) rejectsOther(heldK, pushedK model.Residue) bool {
	if heldK == pushedK {
		return b.RejectsTied
	}
	return b.RejectsUntied
}

// tallyOf returns the k that the votes of c come to.
func (in *instance) tallyOf(c *plainCert) model.Residue {
	return in.Rules().Tally(c.owner, c.sum(in.cfg.M), in.cfg.M)
}

// inspect is the rule Inspect.
func (in *instance) inspect(c *plainCert) model.Checks {
	if in.flawsInItself(c) != 0 {
		return model.Sum
	}
	return 0
}

// flawsInItself returns the flaws that show without a ledger.
func (in *instance) flawsInItself(c *plainCert) properties.Flaws {
	switch {
	case !in.isWellFormed(c):
		return properties.Malformed
	case c.k != in.tallyOf(c):
		return properties.WrongSum
	}
	return 0
}

func (in *instance) isWellFormed(c *plainCert) bool {
	isColor := c.color >= 1 && int(c.color) <= in.Colors()
	if c.k >= in.cfg.M || !isColor || !in.isLabel(c.owner) {
		return false
	}
	for i, v := range c.votes {
		inRange := in.isLabel(v.Voter) && in.isRound(v.Round) && v.Value < in.cfg.M
		repeated := i > 0 && v.Voter == c.votes[i-1].Voter && v.Round == c.votes[i-1].Round
		if !inRange || repeated {
			return false
		}
	}
	return true
}

func (in *instance) isLabel(u model.Agent) bool     { return u >= 1 && int(u) <= in.cfg.N }
func (in *instance) isRound(round model.Round) bool { return round >= 1 && int(round) <= in.cfg.Q }

// recognize is the rule Recognize, which an agent applies to a certificate under its own label.
func recognize(own, held *plainCert) model.Checks {
	if !held.equals(own) {
		return model.Owner
	}
	return 0
}

// audit is the rule Audit. It returns the checks that c fails against one voter in
// a ledger, given all the votes that were declared for the label of c.
func audit(c *plainCert, allDeclared []model.Vote, voter model.Agent, silent bool) model.Checks {
	var failed model.Checks
	if !slices.Equal(c.votes, allDeclared) { // as they mostly are, which is quick to tell
		claimed := VotesBy(c.votes, voter)
		declared := VotesBy(allDeclared, voter)
		if !containsAll(declared, claimed) {
			failed |= model.Votes
		}
		if !containsAll(claimed, declared) {
			failed |= model.Omissions
		}
	}
	if silent && voter == c.owner {
		failed |= model.Owner
	}
	return failed
}
