package properties

import (
	"math/bits"

	"github.com/fairgossip/fairgossip/model"
)

// Judge reads executions. The zero Judge is ready for use, and reuses its
// memory; it is not safe for concurrent use.
type Judge struct {
	tallies residueSet
}

// Facts returns the facts of an execution that has run.
func (j *Judge) Facts(x *model.Execution) Facts {
	f := Facts{Outcome: OutcomeOf(x, x.Honest())}
	nobodyStops := allStayUp(x)
	if f.Consensus() && nobodyStops {
		f.noteConsensus(x)
	} else {
		f.noteEachDecision(x)
	}
	f.Disagreed = f.TwoLeaders && disagreed(x)
	if len(x.Members()) == 0 {
		f.Good = nobodyStops && j.good(x)
		f.MinimumLost = f.Good && (!f.Consensus() || f.Winner != x.Color(firstHeld(x).Owner))
		return f
	}
	f.Audited = audited(x)
	failedByCoherence := f.Clashed || x.Config().Alarm && f.Caught != 0
	f.Coherent = failedByCoherence || allHoldOne(x)
	f.Hidden = hidden(x)
	if !f.Clashed && f.Caught == 0 {
		for held := range x.Survivors() {
			f.Accepted |= FlawsOf(x, held)
		}
	}
	return f
}

// disagreed reads the pushes that arrived, since the rule that should have caught them is on trial.
func disagreed(x *model.Execution) bool {
	return anyContact(x, model.Coherence, func(u, peer model.Agent, arrived bool) bool {
		mine, theirs := x.Decision(u), x.Decision(peer)
		return arrived && mine.Decided && theirs.Decided && mine.Color != theirs.Color
	})
}

// anyContact reports whether some push or pull of an honest agent in a phase
// matches. A variant may give the phase more rounds than q, so it reads on until
// it comes to a round in which nobody makes contact.
func anyContact(x *model.Execution, phase model.Phase, matches func(u, peer model.Agent, arrived bool) bool) bool {
	q := model.Round(x.Config().Q)
	for round := model.Round(1); ; round++ {
		isEmpty := true
		for _, u := range x.Honest() {
			peer, arrived := x.Contact(phase, round, u)
			if peer == 0 {
				continue
			}
			if matches(u, peer, arrived) {
				return true
			}
			isEmpty = false
		}
		if isEmpty && round > q {
			return false
		}
	}
}

// good reports whether Definition 2 holds: every agent got a vote, all k differ,
// and all hold the certificate with the lowest.
func (j *Judge) good(x *model.Execution) bool {
	if !allHoldOne(x) {
		return false
	}
	held := firstHeld(x)
	if !x.IsHonest(held.Owner) || !sameCertificate(held, x.Own(held.Owner)) {
		return false
	}
	j.tallies.reset(len(x.Active()))
	for _, u := range x.Active() {
		k := x.Own(u).K
		if !x.Voted(u) || k < held.K {
			return false
		}
		isNew := j.tallies.add(k)
		if !isNew {
			return false
		}
	}
	return x.Config().Loss == 0 || !lossAffects(x, held.Owner)
}

// lossAffects reports whether a vote for a label never arrived, or a pull in
// Commitment of that label or of its voters went unanswered.
func lossAffects(x *model.Execution, label model.Agent) bool {
	mustAnswer := map[model.Agent]bool{label: true}
	for voter := range x.Voters(label) {
		mustAnswer[voter] = true
	}
	isLostVote := func(_, peer model.Agent, arrived bool) bool { return !arrived && peer == label }
	isUnanswered := func(_, peer model.Agent, answered bool) bool { return !answered && mustAnswer[peer] }
	return anyContact(x, model.Voting, isLostVote) || anyContact(x, model.Commitment, isUnanswered)
}

// allHoldOne reports whether the honest agents all end with the same certificate.
func allHoldOne(x *model.Execution) bool {
	first := firstHeld(x)
	for held := range x.Survivors() {
		if !sameCertificate(held, first) {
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
	for _, u := range x.Active() {
		if !hasHiddenVote(x, u, sealed) {
			return false
		}
	}
	return true
}

// hasHiddenVote reports whether u got an honest vote whose value no member could read beforehand.
func hasHiddenVote(x *model.Execution, u model.Agent, sealed bool) bool {
	for voter := range x.Voters(u) {
		if x.IsHonest(voter) && (sealed || !x.Exposed(voter)) {
			return true
		}
	}
	return false
}

// residueSet is a hash set with open addressing. A map would take longer than the execution that it judges.
type residueSet struct {
	cells []model.Residue // each a residue plus one, or 0 if free; their number is a power of two
	shift int             // takes a hash to a cell
}

// reset empties the set, and makes it large enough to be at most half full.
func (s *residueSet) reset(size int) {
	width := bits.Len(uint(size)) + 1
	if len(s.cells) != 1<<width {
		s.cells = make([]model.Residue, 1<<width)
	}
	s.shift = 64 - width
	clear(s.cells)
}

// add reports whether k is new.
func (s *residueSet) add(k model.Residue) bool {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio, for Fibonacci hashing
	i := int(uint64(k) * golden >> s.shift)
	for s.cells[i] != 0 {
		if s.cells[i] == k+1 {
			return false
		}
		i = (i + 1) & (len(s.cells) - 1)
	}
	s.cells[i] = k + 1
	return true
}
