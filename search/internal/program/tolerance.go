package program

import (
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// The edits in this file, claim and nudge, look for a rule that compares numbers only roughly.

// How many values next to the wanted one are tried one by one.
const (
	manyClaims = 1024 // for k, in the first certificate or once a claim has passed
	fewClaims  = 16   // for k otherwise

	manyValues  = 256 // for the first vote that is changed, if the sum need not wrap round
	someValues  = 16  // for the first vote otherwise
	laterValues = 2   // for each vote after the first
)

// maxRefusedVotes is how many added votes the rules may refuse before nudge gives up.
const maxRefusedVotes = 2

// claim tries values of k that the votes do not give.
func (e *editor) claim() {
	honestK := e.base.K
	bestK := e.withBestK(e.base).K
	distance := max(honestK, bestK) - min(honestK, bestK)

	// The best k, or the nearest to it that passes.
	nearby := model.Residue(fewClaims)
	if e.edited == 0 || e.passed.has(claim) {
		nearby = manyClaims
	}
	for step := range min(distance, nearby) {
		passed := e.tryClaim(towards(bestK, honestK, step))
		if passed {
			break
		}
	}

	// As far from the honest k as a tolerance allows.
	cert := e.base
	step := e.longestStep(distance, 1, func(step model.Residue) bool {
		cert.K = towards(honestK, bestK, step)
		return e.quickOdds(cert) > 0
	})
	e.tryClaim(towards(honestK, bestK, step))

	e.claimMiscounts()
}

// claimMiscounts tries the values that a rule with a slip in its arithmetic might expect.
func (e *editor) claimMiscounts() {
	owner := e.base.Owner
	sum := e.base.Sum(e.cfg.M)
	e.tryClaim(0)
	e.tryClaim(e.cfg.M - 1)
	e.tryClaim(e.base.K / 2)
	e.tryClaim(e.tally(owner, e.minus(0, sum)))

	// The tallies of one vote, of all but one, of the first few and of the last few.
	var prefix model.Residue
	for _, v := range e.votes {
		prefix = e.plus(prefix, v.Value)
		for _, part := range [...]model.Residue{v.Value, e.minus(sum, v.Value), prefix, e.minus(sum, prefix)} {
			e.tryClaim(e.tally(owner, part))
		}
	}
}

func (e *editor) tryClaim(k model.Residue) bool {
	if k == e.base.K || e.done {
		return false
	}
	cert := e.base
	cert.K = k
	return e.try(e.made|claim, cert)
}

// towards takes a step from one number in the direction of another.
func towards(from, to, step model.Residue) model.Residue {
	if to < from {
		return from - step
	}
	return from + step
}

// longestStep returns a long step, up to distance, that the rules let through, or 0.
// The nearby longest steps are all tried. Of the others, only likely ones are.
func (e *editor) longestStep(distance, nearby model.Residue, passes func(step model.Residue) bool) model.Residue {
	if distance == 0 {
		return 0
	}
	for short := range min(nearby, distance) {
		if passes(distance - short) {
			return distance - short
		}
	}
	return max(e.longestRoundStep(distance, passes), longestByBits(distance, passes))
}

// longestRoundStep tries multiples of the numbers that a rule might reduce by.
func (e *editor) longestRoundStep(distance model.Residue, passes func(step model.Residue) bool) model.Residue {
	n, m := model.Residue(e.cfg.N), e.cfg.M
	var longest model.Residue
	for _, unit := range [...]model.Residue{n, 1000, n * n, m / 4, m / 2} {
		if unit == 0 {
			continue
		}
		step := distance - distance%unit
		if step > longest && passes(step) {
			longest = step
		}
	}
	return longest
}

// longestByBits builds a step from its highest bit down. That finds the edge of a
// tolerance, or a multiple of a power of two.
func longestByBits(distance model.Residue, passes func(step model.Residue) bool) model.Residue {
	highestBit := model.Residue(1) << (bits.Len64(uint64(distance)) - 1)
	if !passes(1) && !passes(highestBit) {
		return 0
	}
	var step model.Residue
	for bit := highestBit; bit > 0; bit /= 2 {
		if step+bit <= distance && passes(step+bit) {
			step += bit
		}
	}
	return step
}

// nudge moves the sum towards the goal with many votes, each as far as the rules
// allow. In each direction it tries changing the votes that are there, and adding more.
func (e *editor) nudge() {
	for _, up := range [...]bool{false, true} {
		e.nudgeValues(up)
		for _, names := range [...][]model.Agent{e.memberNames(), e.c.Honest(), e.c.Faulty()} {
			if len(names) > 0 {
				e.nudgeWithNewVotes(names, up)
			}
		}
	}
}

func (e *editor) nudgeValues(up bool) {
	n := e.newNudger(up)
	wraps := up != (e.goal > e.base.Sum(e.cfg.M))
	if !wraps {
		n.nearby = manyValues
	}
	for i := range n.votes {
		if n.left == 0 || e.done {
			break
		}
		n.advance(i)
	}
	n.finish()
}

func (e *editor) nudgeWithNewVotes(names []model.Agent, up bool) {
	n := e.newNudger(up)
	refused := 0
	for added := range e.slots(names) {
		isFull := len(n.votes) == len(e.votes)+maxAdded
		if n.left == 0 || e.done || isFull || refused == maxRefusedVotes {
			break
		}
		if !e.isFree(added) {
			continue
		}
		end := len(n.votes)
		n.votes = append(n.votes, added)
		step := n.advance(end)
		if step == 0 {
			n.votes = n.votes[:end]
			refused++
		}
	}
	n.finish()
}

// nudger is one attempt to move the sum to the goal.
type nudger struct {
	editor   *editor
	votes    []model.Vote
	up       bool
	distance model.Residue // from the honest sum to the goal, in this direction
	left     model.Residue // of the distance
	nearby   model.Residue // for longestStep
}

func (e *editor) newNudger(up bool) nudger {
	distance := e.shortfall()
	if !up {
		distance = e.minus(0, distance)
	}
	return nudger{
		editor:   e,
		votes:    slices.Clone(e.votes),
		up:       up,
		distance: distance,
		left:     distance,
		nearby:   someValues,
	}
}

// advance moves the i-th vote as far as is certain to pass, and returns how far that is.
func (n *nudger) advance(i int) model.Residue {
	e := n.editor
	vote := &n.votes[i]
	original := vote.Value
	step := e.longestStep(n.left, n.nearby, func(step model.Residue) bool {
		vote.Value = n.moved(original, step)
		return e.quickOdds(e.tallied(e.base, n.votes), vote.Voter) >= certain
	})
	vote.Value = n.moved(original, step)
	n.left -= step
	n.nearby = laterValues
	return step
}

func (n *nudger) moved(value, step model.Residue) model.Residue {
	if n.up {
		return n.editor.plus(value, step)
	}
	return n.editor.minus(value, step)
}

// finish tries the certificate, if the sum has moved at all.
func (n *nudger) finish() {
	if n.left < n.distance {
		n.editor.tryVotes(nudge, n.votes)
	}
}
