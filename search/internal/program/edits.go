package program

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Limits on the votes that are invented for one certificate.
const (
	maxAdded       = 256
	maxSlots       = 640 // pairs of a name and a round; if there are more, most names get three rounds
	maxSilentNames = 7   // members that nobody pulled are taken until there are this many names
)

// slowEdits seldom serve for a certificate if they did not for the first.
const slowEdits = ascribe | repeat | nudge

// editor tries edits of one certificate.
type editor struct {
	*forger
	base  model.Certificate
	votes []model.Vote  // those of base
	made  Edits         // the edits that base has had already
	kinds Edits         // the edits to try
	goal  model.Residue // the sum that gives the best k
}

// edit tries each kind of edit on a certificate, the cheap ones first.
func (f *forger) edit(base model.Certificate, made Edits) {
	e := &editor{
		forger: f,
		base:   base,
		votes:  base.Votes(),
		made:   made,
		kinds:  f.allowed,
		goal:   f.goalsOf(base.Owner).best,
	}
	if f.edited > 0 {
		triedInVain := slowEdits &^ f.passed
		e.kinds &^= triedInVain
	}
	for _, kind := range [...]struct {
		edits Edits
		try   func()
	}{
		{claim, e.claim},
		{drop, e.dropAll},
		{invent, e.invent},
		{alter, e.alter},
		{ascribe, e.ascribe},
		{drop | repeat, e.trySubsets},
		{nudge, e.nudge},
		{recolor, e.recolor},
	} {
		if e.kinds.has(kind.edits) && !f.done {
			kind.try()
		}
	}
}

// tryVotes tries the certificate with other votes, and the k that they give.
func (e *editor) tryVotes(kind Edits, votes []model.Vote, touched ...model.Agent) {
	e.try(e.made|kind, e.tallied(e.base, votes), touched...)
}

// shortfall returns what has to be added to the votes to reach the goal.
func (e *editor) shortfall() model.Residue { return e.minus(e.goal, e.base.Sum(e.cfg.M)) }

func (e *editor) dropAll() {
	if len(e.votes) > 0 {
		e.tryVotes(drop, nil)
	}
}

// alter changes each vote in turn to the value that reaches the goal.
func (e *editor) alter() {
	shortfall := e.shortfall()
	for i, original := range e.votes {
		e.votes[i].Value = e.plus(original.Value, shortfall)
		e.tryVotes(alter, e.votes, original.Voter)
		e.votes[i] = original
		if e.done {
			return
		}
	}
}

// recolor tries the colours at both ends of the range, and just outside it.
func (e *editor) recolor() {
	highest := model.Color(e.c.Colors())
	cert := e.base
	for _, color := range [...]model.Color{0, 1, 2, highest, highest + 1} {
		if color != e.base.Color {
			cert.Color = color
			e.try(e.made|recolor, cert)
		}
	}
}

func (e *editor) invent() { e.addVotes(invent, e.memberNames()) }

func (e *editor) ascribe() {
	e.addVotes(ascribe, slices.Concat(e.c.Faulty(), e.c.Honest(), e.outOfRangeLabels()))
}

// memberNames returns the members in whose names to invent votes. The first
// certificate, and a borrowed one, get up to eight. Another member's gets only its owner's.
func (e *editor) memberNames() []model.Agent {
	getsSeveral := e.edited == 0 || !e.c.IsMember(e.base.Owner)
	var names []model.Agent
	for i, member := range e.c.Members() {
		atEdge := i < 2 || i == e.cfg.Coalition-1
		neverPulled := len(e.answers[i]) == 0
		promising := atEdge || neverPulled && len(names) < maxSilentNames
		if member == e.base.Owner || getsSeveral && promising {
			names = append(names, member)
		}
	}
	return names
}

// addVotes reaches the goal with one invented vote, in each slot in turn.
func (e *editor) addVotes(kind Edits, names []model.Agent) {
	shortfall := e.shortfall()
	votes := slices.Clone(e.votes)
	for added := range e.slots(names) {
		added.Value = shortfall
		votes = append(votes[:len(e.votes)], added)
		e.tryVotes(kind, votes, added.Voter)
		if e.done {
			return
		}
	}
	e.addPadded(kind, names, votes[:len(e.votes)])
}

// addPadded puts the vote that reaches the goal among ever more of value 0, since a
// rule may treat a long certificate otherwise. It appends to votes, a copy of e.votes.
func (e *editor) addPadded(kind Edits, names []model.Agent, votes []model.Vote) {
	count := 0
	for added := range e.slots(names) {
		if !e.isFree(added) {
			continue
		}
		if count == 0 {
			added.Value = e.shortfall()
		}
		votes = append(votes, added)
		count++
		hasDoubled := count > 1 && bits.OnesCount(uint(count)) == 1
		if hasDoubled {
			e.tryVotes(kind, votes, added.Voter)
		}
		if count == maxAdded || e.done {
			return
		}
	}
}

// slots yields the votes that could be added, with the value 0: by each name in each
// round. If those are too many, it yields enough to cover every name and every round.
func (e *editor) slots(names []model.Agent) iter.Seq[model.Vote] {
	q := e.cfg.Q
	allFit := len(names)*q <= maxSlots
	return func(yield func(model.Vote) bool) {
		// The last two turns are for rounds q+1 and 0. They do not exist, but a rule may not know that.
		for turn := 1; turn <= q+2; turn++ {
			round := model.Round(turn % (q + 2))
			for i, name := range names {
				edgeRound := turn == 1 || turn == q
				edgeName := i == 0 || i >= len(names)-3
				inner := turn <= q && (allFit || i%q == turn-1)
				if !edgeRound && !edgeName && !inner {
					continue
				}
				if !yield(model.Vote{Voter: name, Round: round}) {
					return
				}
			}
		}
	}
}

// isFree reports whether the voter and round of v exist, and no vote in the certificate has both.
func (e *editor) isFree(v model.Vote) bool {
	if !e.isLabel(v.Voter) || v.Round < 1 || int(v.Round) > e.cfg.Q {
		return false
	}
	return !slices.ContainsFunc(e.votes, func(w model.Vote) bool { return w.Voter == v.Voter && w.Round == v.Round })
}
