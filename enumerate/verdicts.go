package enumerate

import (
	"context"
	"fmt"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Violations are recorded before any of these verdicts is given, and SetVerdict
// never replaces one. So a property is proved only if none was found.

const (
	overGood = "over all good executions; "
	noneGood = "no execution of this instance is good"
)

// setViolations records an execution under s for each of some properties, and saves its trace.
func (c *checker) setViolations(ctx context.Context, s model.Strategy, found map[properties.Name]model.Choices) error {
	for _, name := range properties.Invariants() {
		choices, ok := found[name]
		if !ok {
			continue
		}
		if err := c.SetViolated(ctx, name, c.Case(s, choices), "in an execution "+verdict.Under(s)); err != nil {
			return err
		}
	}
	return nil
}

// setFigures records the rates of every run, and with them the verdict on equilibrium.
func (c *checker) setFigures(runs []*measure.Weights, following *measure.Weights, slack *big.Int) error {
	for _, w := range runs {
		if arith.Sum(w.Consensus, w.Failure, w.Split).Cmp(w.Total) != 0 {
			return arith.ErrLostWeight
		}
	}
	c.SetRatesAgainst(runs, following, slack)
	return nil
}

// setVerdictsByCounting is for an engine that has judged every execution.
func (c *checker) setVerdictsByCounting(cooperative *measure.Weights, how string) {
	c.proveTerminationAndValidity(how)
	c.decideAgreement(cooperative.Good.Sign() > 0, how)
	c.decideFairness(cooperative.GoodWins, cooperative.Good, how)
}

// setVerdictsByConstruction is for an engine that judges no execution. The
// properties follow from the premises, which the examination has tested.
func (c *checker) setVerdictsByConstruction(someAreGood bool) {
	how := "by construction" + c.givenPremises()
	c.proveTerminationAndValidity(how)

	conflictRejectsAllOthers := c.found.RejectsTied && c.found.RejectsUntied
	if conflictRejectsAllOthers || c.Protocol.Colors() == 1 {
		c.decideAgreement(someAreGood, how)
	} else {
		c.SetVerdict(properties.Agreement, properties.Unknown,
			"Conflict lets different certificates pass, though no disagreement was found")
	}

	if !someAreGood {
		c.SetVerdict(properties.Fairness, properties.Unknown, noneGood)
		return
	}
	// The k of a good execution all differ, so no label is told from another, and each has the minimum equally often.
	c.SetVerdict(properties.Fairness, properties.Proved, overGood+"by symmetry"+c.givenPremises())
}

func (c *checker) inEveryExecution(how string) string {
	return "in every execution, " + c.Scope() + "; " + how
}

func (c *checker) proveTerminationAndValidity(how string) {
	c.SetVerdict(properties.Termination, properties.Proved, c.inEveryExecution(how))
	c.SetVerdict(properties.Validity, properties.Proved, "in every execution with no coalition; "+how)
}

// decideAgreement does not call it proved if no execution is good, as part of it is about those.
func (c *checker) decideAgreement(someAreGood bool, how string) {
	if !someAreGood {
		c.SetVerdict(properties.Agreement, properties.Unknown, noneGood)
		return
	}
	c.SetVerdict(properties.Agreement, properties.Proved, c.inEveryExecution(how))
}

// decideFairness requires of each colour that its wins / good = its supporters / active agents.
func (c *checker) decideFairness(wins map[model.Color]*big.Int, good *big.Int, how string) {
	if good.Sign() == 0 {
		c.SetVerdict(properties.Fairness, properties.Unknown, noneGood)
		return
	}
	p := c.Protocol
	for color := model.Color(1); int(color) <= p.Colors(); color++ {
		share := big.NewRat(int64(p.Supporters(color)), int64(len(p.Active())))
		won := new(big.Rat)
		if wins[color] != nil {
			won.SetFrac(wins[color], good)
		}
		if won.Cmp(share) != 0 {
			detail := fmt.Sprintf("colour %q wins %v (%s) of good executions, and its share is %s",
				p.ColorName(color), properties.Exactly(won), won.RatString(), share.RatString())
			c.SetVerdict(properties.Fairness, properties.Violated, detail)
			return
		}
	}
	c.SetVerdict(properties.Fairness, properties.Proved, overGood+how)
}
