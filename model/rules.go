package model

import (
	"reflect"
	"slices"
)

// Rules are the decisions of an agent that follows the protocol. Every engine
// calls them. A nil rule is the standard one, so the zero Rules is Protocol P.
//
// A rule must be a pure function of its arguments and must not change or keep
// them: engines call it concurrently, and reuse an answer in place of asking again.
type Rules struct {
	// Tally returns the k of an agent whose votes add up to sum mod m.
	Tally func(owner Agent, sum, m Residue) Residue

	// Adopt reports whether to take a certificate pulled in Find-Min.
	Adopt func(held, offered *Certificate) bool

	// Conflict reports whether to fail on a certificate pushed in Coherence.
	Conflict func(held, pushed *Certificate) bool

	// Inspect returns the checks that the certificate fails on its own. As with
	// the next two rules, only those in [Config.Verify] make the agent fail.
	Inspect func(p *Protocol, held *Certificate) Checks

	// Recognize returns the checks that it fails at the agent whose label it bears.
	Recognize func(own, held *Certificate) Checks

	// Audit returns the checks that it fails against one entry of a ledger.
	Audit func(held *Certificate, entry Entry) Checks

	// Decide returns the colour that an agent supports if it has not failed.
	Decide func(own, held *Certificate) (color Color, decided bool)
}

// Entry is an answer that an agent got in Commitment, as far as it bears on one certificate.
type Entry struct {
	Round    Round  // when the agent pulled
	Voter    Agent  // whom it pulled
	Silent   bool   // no answer, or a malformed one
	Declared []Vote // the votes that the answer addresses to the certificate's label, by round
}

// Standard returns the rules of Protocol P, for a changed rule to call.
func Standard() Rules { return Rules{}.complete() }

func tally(_ Agent, sum, _ Residue) Residue { return sum }

func adopt(held, offered *Certificate) bool { return offered.K < held.K }

// breakingTies settles an equal k by label, and leaves the rest to the rule.
func breakingTies(adopt func(held, offered *Certificate) bool) func(held, offered *Certificate) bool {
	return func(held, offered *Certificate) bool {
		if offered.K == held.K {
			return offered.Owner < held.Owner
		}
		return adopt(held, offered)
	}
}

func conflict(held, pushed *Certificate) bool { return !held.Equal(*pushed) }

func inspect(p *Protocol, held *Certificate) Checks {
	m := p.cfg.M
	if !p.WellFormed(*held) || held.K != p.rules.Tally(held.Owner, held.Sum(m), m) {
		return Sum
	}
	return 0
}

func recognize(own, held *Certificate) Checks {
	if !held.Equal(*own) {
		return Owner
	}
	return 0
}

// audit ignores entry.Round, and passes an entry that has nothing to do with the
// certificate. The fast path relies on both to skip most of each ledger.
func audit(held *Certificate, entry Entry) Checks {
	var fired Checks
	// Both lists are in order of round, so one pass over each matches them.
	unmatched := entry.Declared
	matches := 0
	var previous Vote
	for _, v := range held.list() {
		if v.Voter != entry.Voter || v == previous {
			continue
		}
		previous = v
		for len(unmatched) > 0 && unmatched[0].Round < v.Round {
			unmatched = unmatched[1:]
		}
		if len(unmatched) > 0 && unmatched[0] == v {
			matches++
		} else {
			fired |= Votes
		}
	}
	if matches < len(entry.Declared) {
		fired |= Omissions
	}
	if entry.Silent && entry.Voter == held.Owner {
		fired |= Owner
	}
	return fired
}

func decide(_, held *Certificate) (Color, bool) { return held.Color, true }

// Changed returns the names of the rules that are not the standard ones.
func (r Rules) Changed() []string { return r.fillIn() }

// complete returns r with the standard rule in place of each nil one.
func (r Rules) complete() Rules {
	r.fillIn()
	return r
}

// fillIn sets the nil rules to the standard ones, and returns the names of those that are changed.
func (r *Rules) fillIn() []string {
	return slices.Concat(
		fillInRule("Tally", &r.Tally, tally),
		fillInRule("Adopt", &r.Adopt, adopt),
		fillInRule("Conflict", &r.Conflict, conflict),
		fillInRule("Inspect", &r.Inspect, inspect),
		fillInRule("Recognize", &r.Recognize, recognize),
		fillInRule("Audit", &r.Audit, audit),
		fillInRule("Decide", &r.Decide, decide),
	)
}

func fillInRule[Rule any](name string, rule *Rule, standard Rule) []string {
	if !isStandard(*rule, standard) {
		return []string{name}
	}
	*rule = standard
	return nil
}

// isStandard can compare code addresses because no standard rule is a closure.
func isStandard[Rule any](rule, standard Rule) bool {
	v := reflect.ValueOf(rule)
	return v.IsNil() || v.Pointer() == reflect.ValueOf(standard).Pointer()
}
