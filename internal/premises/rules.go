package premises

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// A changed rule is called on every input that it can meet. Past these limits
// that cannot be done, and its premise counts as broken.
const (
	maxSums         = 1 << 22
	maxCertificates = 17 * 16 * 16 * 16 // the labels of 16 active agents and a faulty one, at m = n³
)

func tooManyInputs(rule string) string {
	return rule + " is changed, and m is too large to try it on every input"
}

func (e *examiner) isChanged(rule string) bool { return slices.Contains(e.given.Changed(), rule) }

// checkTally confirms that Tally maps 0 to 0, and no two sums to one k. A uniform sum then gives a uniform k.
func (e *examiner) checkTally() string {
	m := e.cfg.M
	if m > model.Residue(e.budget.sums) {
		return e.checkTallyOnSomeSums()
	}
	tally := e.Rules().Tally
	taken := make([]bool, m)
	for _, u := range e.Active() {
		if tally(u, 0, m) != 0 {
			return fmt.Sprintf("Tally does not give agent %d k = 0 for no votes", u)
		}
		clear(taken)
		for sum := range m {
			k := tally(u, sum, m)
			if k >= m || taken[k] {
				return fmt.Sprintf("Tally does not give agent %d a uniform k", u)
			}
			taken[k] = true
		}
	}
	return ""
}

// checkTallyOnSomeSums is for a large m. A part of the sums cannot show that no two
// give one k. So it accepts only the standard rule, which must leave each sum as it is.
func (e *examiner) checkTallyOnSomeSums() string {
	if e.isChanged("Tally") {
		return tooManyInputs("Tally")
	}
	const maxSample = 1 << 14
	tally := e.Rules().Tally
	for _, picked := range pickBelow(uint64(e.cfg.M), min(e.budget.sums, maxSample)) {
		sum := model.Residue(picked)
		for _, u := range e.Active() {
			if tally(u, sum, e.cfg.M) != sum {
				return fmt.Sprintf("Tally does not give agent %d its sum as k", u)
			}
		}
	}
	return ""
}

// checkStandardRules tests Adopt, Conflict and Decide. Meeting the premises is not enough
// for the standard ones: they must behave as the instance says.
func (e *examiner) checkStandardRules(ctx context.Context) (string, error) {
	behavior, broken, err := e.checkRules(ctx)
	switch {
	case err != nil || broken != "":
		return broken, err
	case behavior.ByLabel != e.behavior.ByLabel:
		return "Adopt does not break a tie in k exactly if -tie-break is on", nil
	case behavior != e.behavior:
		return "Conflict lets different certificates pass", nil
	}
	return "", nil
}

// checkRules learns how Adopt and Conflict treat one pair of certificates. It then
// confirms that they treat all pairs so, and that Decide takes the certificate's colour.
func (e *examiner) checkRules(ctx context.Context) (_ Behavior, broken string, _ error) {
	for _, rule := range []string{"Inspect", "Recognize", "Audit"} {
		if e.isChanged(rule) {
			return e.behavior, rule + " is changed, and has too many inputs to try them all", nil
		}
	}
	b := e.learnBehavior()
	broken, err := e.checkPairs(ctx, e.adoptPremise(b))
	if err != nil || broken != "" {
		return b, broken, err
	}
	broken, err = e.checkPairs(ctx, e.conflictPremise(b))
	if err != nil || broken != "" {
		return b, broken, err
	}
	if b.ByLabel && !b.RejectsTied {
		return b, "Conflict lets different certificates pass, and Adopt breaks ties", nil
	}
	broken, err = e.checkPairs(ctx, e.decidePremise())
	return b, broken, err
}

func (e *examiner) learnBehavior() Behavior {
	owners := e.possibleOwners()
	if len(owners) < 2 {
		return e.behavior
	}
	rules := e.Rules()
	lowLabel := e.emptyCertificate(owners[0])
	highLabel := e.emptyCertificate(owners[1])
	highK := highLabel
	highK.K = e.cfg.M - 1
	return Behavior{
		ByLabel:       rules.Adopt(&highLabel, &lowLabel),
		RejectsTied:   rules.Conflict(&highLabel, &lowLabel),
		RejectsUntied: rules.Conflict(&highK, &lowLabel),
	}
}

func (e *examiner) adoptPremise(b Behavior) pairPremise {
	adopt := e.Rules().Adopt
	return pairPremise{
		rule:      "Adopt",
		complaint: "does not simply prefer the lower k, or the lower k and then label",
		holds: func(held, offered *model.Certificate) bool {
			if held.Owner == offered.Owner {
				return true // it is the same certificate, so either answer will do
			}
			return adopt(held, offered) == b.adopts(rank{held.K, held.Owner}, rank{offered.K, offered.Owner})
		},
	}
}

func (e *examiner) conflictPremise(b Behavior) pairPremise {
	conflict := e.Rules().Conflict
	// The reduction needs "does not conflict" to be transitive. It is not if two tied
	// certificates conflict with each other, while both pass against a third.
	transitive := b.RejectsUntied || !b.RejectsTied
	return pairPremise{
		rule:      "Conflict",
		complaint: "depends on more than whether certificates are equal or tied",
		holds: func(held, pushed *model.Certificate) bool {
			want := held.Owner != pushed.Owner && b.rejectsOther(held.K, pushed.K)
			return transitive && conflict(held, pushed) == want
		},
	}
}

func (e *examiner) decidePremise() pairPremise {
	decide := e.Rules().Decide
	return pairPremise{
		rule:      "Decide",
		complaint: "does not always take the certificate's colour",
		holds: func(own, held *model.Certificate) bool {
			color, decided := decide(own, held)
			if decided && color == held.Color {
				return true
			}
			return e.IsFaulty(own.Owner) // such an agent never decides
		},
	}
}
