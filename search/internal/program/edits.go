package program

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Limits on what Forge tries for one certificate.
const (
	maxPlaces  = 640     // for one invented vote; above it, each name gets three rounds
	maxAdded   = 256     // invented votes
	maxSubsets = 1 << 16 // of the votes that can be left out or counted again
	maxClaims  = 256     // values of k next to the best
)

// draft is a certificate that is being edited.
type draft struct {
	*forger
	base   model.Certificate
	votes  []model.Vote
	source Edits // what base was made by
	goal   model.Residue
}

// edit tries each kind of edit, the cheap ones first.
func (f *forger) edit(base model.Certificate, source Edits) {
	d := &draft{f, base, base.Votes(), source, f.goalsOf(base.Owner).best}
	for _, kind := range [...]struct {
		edits Edits
		try   func()
	}{
		{claim, d.claim}, {drop, d.dropAll}, {invent, d.invent}, {alter, d.alter},
		{ascribe, d.ascribe}, {drop | repeat, d.combine}, {recolor, d.recolor},
	} {
		if f.edits&kind.edits != 0 && !f.done {
			kind.try()
		}
	}
}

func (d *draft) claim() {
	cert, k, goal := d.base, d.base.K, d.withBestK(d.base).K
	state := func(claimed model.Residue) bool {
		cert.K = claimed
		return claimed != k && !d.done && d.try(d.source|claim, cert)
	}
	towards := func(from, to, step model.Residue) model.Residue {
		if to < from {
			return from - step
		}
		return from + step
	}
	gap := max(k, goal) - min(k, goal)
	for step := range min(gap, maxClaims) {
		if state(towards(goal, k, step)) {
			break
		}
	}
	state(towards(k, goal, d.longest(gap, func(step model.Residue) bool {
		cert.K = towards(k, goal, step)
		return d.odds(cert) > 0
	})))
	state(0)
	state(d.cfg.M - 1)
	sum := d.base.Sum(d.cfg.M)
	for _, v := range d.votes {
		state(d.tally(cert.Owner, d.minus(sum, v.Value)))
	}
}

// longest returns a long step, up to gap, that a rule lets through, or 0. Bit by
// bit finds both the edge of a tolerance and the multiples of a power of two.
func (d *draft) longest(gap model.Residue, passes func(model.Residue) bool) (step model.Residue) {
	n := model.Residue(d.cfg.N)
	for _, step := range [...]model.Residue{gap, gap - min(gap, 1), gap - gap%n, gap - gap%1000} {
		if step > 0 && passes(step) {
			return step
		}
	}
	top := model.Residue(1) << bits.Len64(uint64(gap/2))
	if gap == 0 || !passes(1) && !passes(top) {
		return 0
	}
	for bit := top; bit > 0; bit /= 2 {
		if step+bit <= gap && passes(step+bit) {
			step += bit
		}
	}
	return step
}

func (d *draft) dropAll() {
	if len(d.votes) > 0 {
		d.try(d.source|drop, d.tallied(d.base, nil))
	}
}

func (d *draft) recolor() {
	cert, colors := d.base, model.Color(d.c.Colors())
	for _, color := range [...]model.Color{0, 1, 2, colors, colors + 1} {
		if cert.Color = color; color != d.base.Color {
			d.try(d.source|recolor, cert)
		}
	}
}

func (d *draft) invent() {
	members := d.c.Members()
	names := slices.Clone(members[:min(len(members), 3)])
	// The last member, and one that has told nobody anything, may be freer than the first few.
	for i, member := range members {
		if (member == d.base.Owner || i == len(members)-1 || len(d.answers[i]) == 0) && len(names) < 8 && i >= 3 {
			names = append(names, member)
		}
	}
	d.add(invent, names)
}

func (d *draft) ascribe() {
	names := slices.Concat(d.c.Faulty(), d.c.Honest(), []model.Agent{0, model.Agent(d.cfg.N + 1)})
	// A name that serves for no other certificate is seldom any good for this one.
	if d.edited == 0 || d.passed&ascribe != 0 {
		d.add(ascribe, names)
	}
}

// places yields where a vote could be added: by each name in each round, or in
// as many as it takes to cover every name and every round.
func (d *draft) places(names []model.Agent) iter.Seq[model.Vote] {
	q := d.cfg.Q
	return func(yield func(model.Vote) bool) {
		for round := 1; round <= q+2; round++ {
			for i, name := range names {
				edge := round == 1 || round == q || i == 0 || i >= len(names)-3
				wanted := edge || round <= q && (len(names)*q <= maxPlaces || i%q == round-1)
				// Rounds q+1 and 0 do not exist, but a rule may not know that.
				if wanted && !yield(model.Vote{Voter: name, Round: model.Round(round % (q + 2))}) {
					return
				}
			}
		}
	}
}

// add tries one vote that reaches the goal, and then many that each go a part of the way.
func (d *draft) add(kind Edits, names []model.Agent) {
	votes, gap := append(slices.Clone(d.votes), model.Vote{}), d.minus(d.goal, d.base.Sum(d.cfg.M))
	var free []model.Vote
	for v := range d.places(names) {
		if len(free) < maxAdded && !d.has(v) {
			free = append(free, v)
		}
		v.Value = gap
		votes[len(d.votes)] = v
		if d.try(d.source|kind, d.tallied(d.base, votes), v.Voter); d.done {
			return
		}
	}
	d.creep(kind, free, true)
	d.creep(kind, free, false)
}

// has reports whether the certificate has a vote with the voter and round of v.
func (d *draft) has(v model.Vote) bool {
	return slices.ContainsFunc(d.votes, func(w model.Vote) bool { return w.Voter == v.Voter && w.Round == v.Round })
}

func (d *draft) alter() {
	gap := d.minus(d.goal, d.base.Sum(d.cfg.M))
	for i, v := range d.votes {
		d.votes[i].Value = d.plus(v.Value, gap)
		d.try(d.source|alter, d.tallied(d.base, d.votes), v.Voter)
		if d.votes[i] = v; d.done {
			return
		}
	}
	d.creep(alter, nil, d.goal > d.base.Sum(d.cfg.M))
}

// creep moves the sum up or down to the goal, as far with each vote as the rules
// allow. It adds the free votes in turn or, for alter, changes those that are there.
func (d *draft) creep(kind Edits, free []model.Vote, up bool) {
	votes, sum := slices.Clone(d.votes), d.base.Sum(d.cfg.M)
	move, gap := d.minus, d.minus(sum, d.goal)
	if up {
		move, gap = d.plus, d.minus(d.goal, sum)
	}
	whole := gap
	advance := func(v *model.Vote) bool {
		from := v.Value
		step := d.longest(gap, func(step model.Residue) bool {
			v.Value = move(from, step)
			return d.odds(d.tallied(d.base, votes), v.Voter) >= certain
		})
		v.Value, gap = move(from, step), gap-step
		return step > 0
	}
	for i := 0; kind == alter && i < len(votes) && gap > 0 && !d.done; i++ {
		advance(&votes[i])
	}
	for refused := 0; len(free) > 0 && refused < 3 && gap > 0 && !d.done; free = free[1:] {
		if votes = append(votes, free[0]); !advance(&votes[len(votes)-1]) {
			votes, refused = votes[:len(votes)-1], refused+1
		}
	}
	if gap < whole {
		d.try(d.source|kind, d.tallied(d.base, votes), d.base.Owner)
	}
}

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
		for tries := 0; tries < d.cfg.Q && d.has(moved); tries++ {
			moved.Round = moved.Round%model.Round(d.cfg.Q) + 1
		}
		for _, t := range [...]toggle{{drop, v}, {repeat, v}, {repeat, moved}} {
			if d.edits&t.kind == 0 || v.Value == 0 {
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
		if d.try(made, cert); d.best == cert {
			bar = next
		} else {
			refused++
		}
	}
}
