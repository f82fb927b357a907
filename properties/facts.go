package properties

import "github.com/fairgossip/fairgossip/model"

// Facts is what the properties and risks need to know of one execution.
type Facts struct {
	Outcome

	Good     bool // Definition 2; only without a coalition
	Audited  bool // Definition 5.1, of all n agents; only with a coalition
	Coherent bool // Definition 5.2; only with a coalition
	Hidden   bool // Definition 5.3, where a sealed list counts as unread; only with a coalition

	Accepted Flaws // of the forgeries that were accepted

	Undecided     bool // an honest agent neither decided nor failed
	MinimumLost   bool // it is good, yet not a consensus on the minimum's colour
	Disagreed     bool // two honest agents met in Coherence and decided differently
	ColorInvented bool // with no coalition, an agent decided a colour that none holds

	Misled        bool // some honest agent decided, although there is no consensus
	TwoLeaders    bool // two honest agents decided on different colours
	Convinced     int  // how many honest agents decided on a member's colour
	WinnerCrashed bool // there is a consensus, on the certificate of an agent that has crashed
}

// Outcome is how a set of agents ended. It is a failure, a split or else a consensus.
type Outcome struct {
	Failed  bool // one failed or, under faulty rules, never decided; or all crashed
	Split   bool
	Winner  model.Color  // of a consensus
	Clashed bool         // one failed in Coherence
	Caught  model.Checks // the checks that made one fail
}

// OutcomeOf returns how some of the honest agents ended. Those that crashed do not count.
func OutcomeOf(x *model.Execution, agents []model.Agent) Outcome {
	var o Outcome
	var color model.Color
	counted := 0
	colorsDiffer := false
	for _, u := range agents {
		d := x.Decision(u)
		if d.Crashed {
			continue
		}
		if counted == 0 {
			color = d.Color
		}
		counted++
		o.Failed = o.Failed || !d.Decided
		o.Clashed = o.Clashed || d.Clashed
		o.Caught |= d.Caught
		colorsDiffer = colorsDiffer || d.Color != color
	}
	o.Failed = o.Failed || counted == 0
	o.Split = colorsDiffer && !o.Failed
	if o.Consensus() {
		o.Winner = color
	}
	return o
}

// Consensus reports whether none failed and all support one colour.
func (o Outcome) Consensus() bool { return !o.Failed && !o.Split }

// Shows reports whether the execution violates a property, or is a case of a
// risk. No single execution shows anything of fairness or equilibrium.
func (f Facts) Shows(name Name) bool {
	switch name {
	case Termination:
		return f.Undecided
	case Agreement:
		return f.MinimumLost || f.Disagreed
	case Validity:
		return f.ColorInvented
	case Forgery:
		return f.Audited && f.Coherent && f.Accepted != 0
	case Failure:
		return f.Failed
	case Split:
		return f.Split
	case ForgeryAccepted:
		return f.Accepted != 0
	case Misled:
		return f.Misled
	case Disagreement:
		return f.TwoLeaders
	}
	return false
}

// Violated lists the properties that the execution violates.
func (f Facts) Violated() []Name {
	var names []Name
	for _, name := range Invariants() {
		if f.Shows(name) {
			names = append(names, name)
		}
	}
	return names
}
