package program

import (
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// toggle leaves a vote out, or adds a copy of one.
type toggle struct {
	kind Edits
	vote model.Vote
}

func (d *draft) toggled(toggles ...toggle) (cert model.Certificate, made Edits) {
	votes := slices.Clone(d.votes)
	for _, t := range toggles {
		if made |= t.kind; t.kind == repeat {
			votes = append(votes, t.vote)
		} else if i := slices.Index(votes, t.vote); i >= 0 {
			votes = slices.Delete(votes, i, i+1)
		}
	}
	return d.tallied(d.base, votes), d.source | made
}

// toggles returns those that pass on their own.
func (d *draft) toggles() (passing []toggle) {
	for _, v := range d.votes {
		moved := v
		for tries := 0; tries < d.cfg.Q && !d.free(moved); tries++ {
			moved.Round = moved.Round%model.Round(d.cfg.Q) + 1
		}
		for _, t := range [...]toggle{{drop, v}, {repeat, v}, {repeat, moved}} {
			if d.kinds&t.kind == 0 || v.Value == 0 {
				continue
			}
			if cert, made := d.toggled(t); d.try(made, cert, v.Voter) {
				passing = append(passing, t)
			}
		}
	}
	// What may be counted twice may perhaps be counted more often.
	for i := 0; i < len(passing) && 1<<len(passing) < maxSubsets; i++ {
		if passing[i].kind == repeat {
			passing = append(passing, passing[i])
		}
	}
	return passing
}

// combine walks through subsets of the toggles in Gray's order, in which each
// differs from the last by one, and builds only those whose k would be the best so far.
func (d *draft) combine() {
	toggles := d.toggles()
	subsets := min(1<<min(len(toggles), 30), 128*d.cfg.Active(), maxSubsets)
	sum, bar, next, refused := d.base.Sum(d.cfg.M), d.base, d.base, 0
	for i := uint(1); int(i) < subsets && refused < 32 && !d.done; i++ {
		set, at := i^i>>1, bits.TrailingZeros(i)
		if t := toggles[at]; (t.kind == repeat) == (set>>at&1 == 1) {
			sum = d.plus(sum, t.vote.Value)
		} else {
			sum = d.minus(sum, t.vote.Value)
		}
		if next.K = d.tally(next.Owner, sum); !d.beats(next, bar) || d.bestOdds >= certain && !d.beats(next, d.best) {
			continue
		}
		var chosen []toggle
		for ; set != 0; set &= set - 1 {
			chosen = append(chosen, toggles[bits.TrailingZeros(set)])
		}
		cert, made := d.toggled(chosen...)
		if inspected := d.try(made, cert); d.best == cert {
			bar = next
		} else if inspected {
			refused++ // only a refusal by the ledgers is slow
		}
	}
}
