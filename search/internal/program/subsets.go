package program

import (
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Limits on the subsets that are tried for one certificate.
const (
	maxToggles        = 16
	subsetsPerAgent   = 128 // enough that the best of them is likely to beat every agent's k
	maxRefusedSubsets = 32  // by the ledgers, which is the only slow kind of refusal
)

// toggle leaves a vote out, or adds a copy of one.
type toggle struct {
	kind Edits // drop or repeat
	vote model.Vote
}

// trySubsets looks for the set of toggles that gives the best k. It walks through
// the sets in the order of a Gray code, in which each differs from the last by one
// toggle. So each sum takes one step, and only a promising certificate is built.
func (e *editor) trySubsets() {
	toggles := e.passingToggles()
	subsets := uint(min(1<<min(len(toggles), maxToggles), subsetsPerAgent*e.cfg.Active()))
	sum := e.base.Sum(e.cfg.M)
	toBeat := e.base
	refused := 0
	for i := uint(1); i < subsets && refused < maxRefusedSubsets && !e.done; i++ {
		set := i ^ (i >> 1)
		flipped := bits.TrailingZeros(i)
		sum = e.sumAfter(sum, toggles[flipped], set&(1<<flipped) != 0)

		preview := e.base
		preview.K = e.tally(preview.Owner, sum)
		if !e.beats(preview, toBeat) {
			continue
		}
		if e.bestOdds >= certain && !e.beats(preview, e.best) {
			continue
		}
		cert, made := e.toggled(pickToggles(toggles, set)...)
		passedInspect := e.try(made, cert)
		switch {
		case e.best == cert:
			toBeat = preview
		case passedInspect:
			refused++
		}
	}
}

// sumAfter returns the sum of the votes once a toggle is switched on or off.
func (e *editor) sumAfter(sum model.Residue, t toggle, on bool) model.Residue {
	addsVote := t.kind == repeat && on || t.kind == drop && !on
	if addsVote {
		return e.plus(sum, t.vote.Value)
	}
	return e.minus(sum, t.vote.Value)
}

// pickToggles returns those whose bits are in a set.
func pickToggles(toggles []toggle, set uint) []toggle {
	picked := make([]toggle, 0, bits.OnesCount(set))
	for i := range bits.Len(set) {
		if set&(1<<i) != 0 {
			picked = append(picked, toggles[i])
		}
	}
	return picked
}

// passingToggles returns the toggles that pass on their own.
func (e *editor) passingToggles() []toggle {
	var passing []toggle
	for _, v := range e.votes {
		if v.Value == 0 {
			continue // it cannot change the sum
		}
		for _, t := range [...]toggle{{drop, v}, {repeat, v}, {repeat, e.inFreeRound(v)}} {
			if !e.kinds.has(t.kind) {
				continue
			}
			cert, made := e.toggled(t)
			passed := e.try(made, cert, v.Voter)
			if passed {
				passing = append(passing, t)
			}
		}
	}
	// What may be counted twice may perhaps be counted more often.
	for i := 0; i < len(passing) && len(passing) < maxToggles; i++ {
		if passing[i].kind == repeat {
			passing = append(passing, passing[i])
		}
	}
	return passing
}

// inFreeRound returns v in the next round in which its voter has no vote, if there is one.
func (e *editor) inFreeRound(v model.Vote) model.Vote {
	for range e.cfg.Q {
		if e.isFree(v) {
			break
		}
		v.Round = v.Round%model.Round(e.cfg.Q) + 1
	}
	return v
}

// toggled returns the certificate with some toggles on, and all the edits that it has then had.
func (e *editor) toggled(toggles ...toggle) (model.Certificate, Edits) {
	votes := slices.Clone(e.votes)
	made := e.made
	for _, t := range toggles {
		made |= t.kind
		if t.kind == repeat {
			votes = append(votes, t.vote)
		} else if i := slices.Index(votes, t.vote); i >= 0 {
			votes = slices.Delete(votes, i, i+1)
		}
	}
	return e.tallied(e.base, votes), made
}
