package properties

import (
	"math/bits"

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
}

// Outcome is how a set of agents ended. It is a failure, a split or else a consensus.
type Outcome struct {
	Failed  bool // one failed or, under faulty rules, never decided
	Split   bool
	Winner  model.Color  // of a consensus
	Clashed bool         // one failed in Coherence
	Caught  model.Checks // the checks that made one fail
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

// Judge reads executions. The zero Judge is ready for use, and reuses its
// memory; it is not safe for concurrent use.
type Judge struct {
	seen []model.Residue // a hash set of k+1
}

// Facts returns the facts of an execution that has run.
func (j *Judge) Facts(x *model.Execution) Facts {
	f, cooperative := Facts{Outcome: OutcomeOf(x, x.Honest())}, len(x.Members()) == 0
	if f.Consensus() {
		f.ColorInvented = cooperative && x.Supporters(f.Winner) == 0
	} else {
		for _, u := range x.Honest() {
			d := x.Decision(u)
			f.Undecided = f.Undecided || !d.Decided && !d.Failed()
			f.ColorInvented = f.ColorInvented || cooperative && d.Decided && x.Supporters(d.Color) == 0
		}
		f.Disagreed = disagreed(x)
	}
	if cooperative {
		var minimum model.Agent
		minimum, f.Good = j.good(x)
		f.MinimumLost = f.Good && (!f.Consensus() || f.Winner != x.Color(minimum))
		return f
	}
	f.Audited, f.Coherent, f.Hidden = audited(x), f.Clashed || holdOne(x), hidden(x)
	if !f.Clashed && f.Caught == 0 {
		for held := range x.Survivors() {
			f.Accepted |= FlawsOf(x, held)
		}
	}
	return f
}

// OutcomeOf returns how some of the honest agents, at least one, ended.
func OutcomeOf(x *model.Execution, agents []model.Agent) Outcome {
	var o Outcome
	color, differ := x.Decision(agents[0]).Color, false
	for _, u := range agents {
		d := x.Decision(u)
		o.Failed, o.Clashed, o.Caught = o.Failed || !d.Decided, o.Clashed || d.Clashed, o.Caught|d.Caught
		differ = differ || d.Color != color
	}
	if o.Split = differ && !o.Failed; o.Consensus() {
		o.Winner = color
	}
	return o
}

// disagreed reads the pushes that arrived, since the rule that should have caught them is on trial.
func disagreed(x *model.Execution) bool {
	if !twoColorsDecided(x) {
		return false
	}
	q := model.Round(x.Config().Q)
	for _, u := range x.Honest() {
		mine := x.Decision(u)
		for round := model.Round(1); mine.Decided && round <= q; round++ {
			peer, arrived := x.Contact(model.Coherence, round, u)
			if theirs := x.Decision(peer); arrived && theirs.Decided && theirs.Color != mine.Color {
				return true
			}
		}
	}
	return false
}

func twoColorsDecided(x *model.Execution) bool {
	var last model.Decision
	for _, u := range x.Honest() {
		if d := x.Decision(u); d.Decided {
			if last.Decided && d.Color != last.Color {
				return true
			}
			last = d
		}
	}
	return false
}

// good reports whether Definition 2 holds and, if so, who has the minimum.
func (j *Judge) good(x *model.Execution) (minimum model.Agent, ok bool) {
	if !holdOne(x) {
		return 0, false
	}
	width := bits.Len(uint(len(x.Active()))) + 1 // at most half full
	if len(j.seen) != 1<<width {
		j.seen = make([]model.Residue, 1<<width)
	}
	clear(j.seen)
	held := x.Held(x.Active()[0])
	if !x.IsHonest(held.Owner) || !same(held, x.Own(held.Owner)) {
		return 0, false
	}
	for _, u := range x.Active() {
		own := x.Own(u)
		if !x.Voted(u) || own.K < held.K {
			return 0, false
		}
		i := int(uint64(own.K) * 0x9e3779b97f4a7c15 >> (64 - width))
		for ; j.seen[i] != 0; i = (i + 1) & (len(j.seen) - 1) {
			if j.seen[i] == own.K+1 {
				return 0, false
			}
		}
		j.seen[i] = own.K + 1
	}
	return held.Owner, x.Config().Loss == 0 || undisturbed(x, held.Owner)
}

// undisturbed reports whether every vote for a label arrived, and every pull in
// Commitment of that label or of its voters was answered.
func undisturbed(x *model.Execution, label model.Agent) bool {
	needed := map[model.Agent]bool{label: true}
	for voter := range x.Voters(label) {
		needed[voter] = true
	}
	for round := model.Round(1); int(round) <= x.Config().Q; round++ {
		for _, u := range x.Active() {
			if peer, arrived := x.Contact(model.Voting, round, u); !arrived && peer == label {
				return false
			}
			if peer, answered := x.Contact(model.Commitment, round, u); !answered && needed[peer] {
				return false
			}
		}
	}
	return true
}

func holdOne(x *model.Execution) bool {
	one := x.Held(x.Honest()[0])
	for held := range x.Survivors() {
		if !same(held, one) {
			return false
		}
	}
	return true
}

func audited(x *model.Execution) bool {
	for u := model.Agent(x.Config().N); u >= 1; u-- {
		if !x.Audited(u) {
			return false
		}
	}
	return true
}

func hidden(x *model.Execution) bool {
	sealed := x.Config().Sealed
agents:
	for _, u := range x.Active() {
		for voter := range x.Voters(u) {
			if x.IsHonest(voter) && (sealed || !x.Exposed(voter)) {
				continue agents
			}
		}
		return false
	}
	return true
}
