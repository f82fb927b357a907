package claims

import (
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// outcome is what the claims ask of one execution. The Winner and the Legitimate
// Winner are the paper's terms, which docs/claims.md defines.
type outcome struct {
	good   bool // by Definition 2, or by Definition 5 if there is a coalition
	failed bool
	color  model.Color // of a consensus, or 0

	// These are set only in a good execution with a coalition.
	legitimate  role // nobody if the lowest value is shared
	winner      role // nobody if the execution failed
	wrongWinner bool // the Legitimate Winner is honest, and the Winner is another agent
}

type role uint8

const (
	nobody role = iota
	member
	nonMember
)

func roleOf(x *model.Execution, u model.Agent) role {
	switch {
	case u == 0:
		return nobody
	case x.IsMember(u):
		return member
	}
	return nonMember
}

// observe returns the outcome of an execution, and its Legitimate Winner or 0.
func observe(x *model.Execution, facts properties.Facts) (outcome, model.Agent) {
	goodWithCoalition := facts.Audited && facts.Coherent && facts.Hidden
	o := outcome{good: facts.Good || goodWithCoalition, failed: facts.Failed, color: facts.Winner}
	if !o.good || len(x.Members()) == 0 {
		return o, 0
	}
	legitimate := legitimateWinner(x)
	o.legitimate = roleOf(x, legitimate)
	if !o.failed {
		// It is coherent, so every honest agent holds this certificate.
		winner := x.Held(x.Honest()[0]).Owner
		o.winner = roleOf(x, winner)
		o.wrongWinner = o.legitimate == nonMember && winner != legitimate
	}
	return o, legitimate
}

// legitimateWinner returns the agent with the lowest value: k for an honest
// agent, and for a member k*, the tally of the votes declared for it. The paper
// takes that agent to be unique, so a tie gives 0.
func legitimateWinner(x *model.Execution) model.Agent {
	m := x.Config().M
	var winner model.Agent
	var lowest model.Residue
	for i, u := range x.Active() {
		k := x.Own(u).K
		if x.IsMember(u) {
			declared := model.Certificate{}.WithVotes(x.Declared(u))
			k = x.Rules().Tally(u, declared.Sum(m), m)
		}
		switch {
		case i == 0 || k < lowest:
			winner = u
			lowest = k
		case k == lowest:
			winner = 0
		}
	}
	return winner
}

// event is a set of outcomes. Those below are the premises and conclusions of the paper's results.
type event func(outcome) bool

func always(outcome) bool        { return true }
func good(o outcome) bool        { return o.good }
func notGood(o outcome) bool     { return !o.good }
func noConsensus(o outcome) bool { return o.color == 0 }
func memberWins(o outcome) bool  { return o.winner == member }
func wrongWinner(o outcome) bool { return o.wrongWinner }

// These go by the Legitimate Winner, so they hold only in good executions.

func someoneShouldWin(o outcome) bool { return o.legitimate != nobody }
func honestShouldWin(o outcome) bool  { return o.legitimate == nonMember }
func memberShouldWin(o outcome) bool  { return o.legitimate == member }

// notFailed narrows an event to the executions that do not fail.
func notFailed(e event) event {
	return func(o outcome) bool { return e(o) && !o.failed }
}
