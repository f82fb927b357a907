package properties

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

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
	WinnerCrashed bool // there is a consensus, on the certificate and colour of an agent that has crashed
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

// noteConsensus is a short cut for noteEachDecision, where every honest agent has decided on the winner.
func (f *Facts) noteConsensus(x *model.Execution) {
	f.ColorInvented = isInvented(x, f.Winner)
	if isMemberColor(x, f.Winner) {
		f.Convinced = len(x.Honest())
	}
}

// noteEachDecision fills in the facts about what single agents do.
func (f *Facts) noteEachDecision(x *model.Execution) {
	var last model.Decision
	for _, u := range x.Honest() {
		d := x.Decision(u)
		if !d.Decided {
			f.Undecided = f.Undecided || !d.Failed() && !d.Crashed
			continue
		}
		f.TwoLeaders = f.TwoLeaders || last.Decided && d.Color != last.Color
		f.ColorInvented = f.ColorInvented || isInvented(x, d.Color)
		if isMemberColor(x, d.Color) {
			f.Convinced++
		}
		last = d
	}
	f.Misled = last.Decided && !f.Consensus()
	if f.Consensus() {
		// A certificate that a member has recoloured does not elect the agent that it names.
		named := firstHeld(x).Owner
		f.WinnerCrashed = hasCrashed(x, named) && x.Color(named) == f.Winner
	}
}

// isInvented reports whether no agent holds a colour, in a run with no coalition that might make one up.
func isInvented(x *model.Execution, c model.Color) bool {
	return len(x.Members()) == 0 && x.Supporters(c) == 0
}

// isMemberColor relies on the members' colours being the first.
func isMemberColor(x *model.Execution, c model.Color) bool {
	members := x.Members()
	return len(members) > 0 && c >= 1 && c <= x.Color(members[len(members)-1])
}

func hasCrashed(x *model.Execution, u model.Agent) bool {
	return x.IsHonest(u) && x.Decision(u).Crashed
}

// allStayUp reports whether no agent has crashed.
func allStayUp(x *model.Execution) bool {
	isDown := func(u model.Agent) bool { return hasCrashed(x, u) }
	return x.Config().Crash == 0 || !slices.ContainsFunc(x.Honest(), isDown)
}

// firstHeld returns the certificate of the first honest agent that has not crashed, if there is one.
func firstHeld(x *model.Execution) model.Certificate {
	for _, u := range x.Honest() {
		if !x.Decision(u).Crashed {
			return x.Held(u)
		}
	}
	return model.Certificate{}
}
