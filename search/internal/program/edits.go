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
	maxClaims  = 1024    // values of k next to the best
	maxNear    = 256     // sums next to the best, for one changed vote
)

// draft is a certificate that is being edited.
type draft struct {
	*forger
	base   model.Certificate
	votes  []model.Vote
	source Edits // what base was made by
	kinds  Edits // to try on it
	goal   model.Residue
}

// edit tries each kind of edit, the cheap ones first.
func (f *forger) edit(base model.Certificate, source Edits) {
	d := &draft{f, base, base.Votes(), source, f.edits, f.goalsOf(base.Owner).best}
	if f.edited > 0 {
		// These are slow, and where they did not serve for the first certificate they seldom do for another.
		d.kinds &^= (ascribe | repeat | nudge) &^ f.passed
	}
	for _, kind := range [...]struct {
		edits Edits
		try   func()
	}{
		{claim, d.claim}, {drop, d.dropAll}, {invent, d.invent}, {alter, d.alter},
		{ascribe, d.ascribe}, {drop | repeat, d.combine}, {nudge, d.nudge}, {recolor, d.recolor},
	} {
		if d.kinds&kind.edits != 0 && !f.done {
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
	near := model.Residue(maxClaims)
	if d.edited > 0 && d.passed&claim == 0 {
		near = 16
	}
	for step := range min(gap, near) {
		if state(towards(goal, k, step)) {
			break
		}
	}
	state(towards(k, goal, d.longest(gap, 1, func(step model.Residue) bool {
		cert.K = towards(k, goal, step)
		return d.odds(cert) > 0
	})))
	sum, part := d.base.Sum(d.cfg.M), model.Residue(0)
	for _, claimed := range [...]model.Residue{0, d.cfg.M - 1, k / 2, d.tally(cert.Owner, d.minus(0, sum))} {
		state(claimed)
	}
	// The tallies of some of the votes.
	for _, v := range d.votes {
		part = d.plus(part, v.Value)
		for _, some := range [...]model.Residue{v.Value, d.minus(sum, v.Value), part, d.minus(sum, part)} {
			state(d.tally(cert.Owner, some))
		}
	}
}

// longest returns a long step, up to gap, that a rule lets through, or 0. It tries
// the near steps that fall just short, and round ones. Bit by bit, it then
// finds the edge of a tolerance, or a multiple of a power of two.
func (d *draft) longest(gap, near model.Residue, passes func(model.Residue) bool) (step model.Residue) {
	for short := range min(near, gap) {
		if passes(gap - short) {
			return gap - short
		}
	}
	n, m := model.Residue(d.cfg.N), d.cfg.M
	for _, unit := range [...]model.Residue{n, 1000, n * n, m / 4, m / 2} {
		if unit > 0 && unit <= gap && gap-gap%unit > step && passes(gap-gap%unit) {
			step = gap - gap%unit
		}
	}
	top := model.Residue(1) << bits.Len64(uint64(gap/2))
	if gap == 0 || !passes(1) && !passes(top) {
		return step
	}
	var built model.Residue
	for bit := top; bit > 0; bit /= 2 {
		if built+bit <= gap && passes(built+bit) {
			built += bit
		}
	}
	return max(step, built)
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

func (d *draft) invent() { d.add(invent, d.memberNames()) }

func (d *draft) ascribe() {
	d.add(ascribe, slices.Concat(d.c.Faulty(), d.c.Honest(), []model.Agent{0, model.Agent(d.cfg.N + 1)}))
}

// memberNames returns the members in whose names to invent votes. The first
// certificate, and a borrowed one, get up to eight; another member's gets only its owner's.
func (d *draft) memberNames() (names []model.Agent) {
	for i, member := range d.c.Members() {
		some := i < 2 || i == d.cfg.Coalition-1 || len(d.answers[i]) == 0 && len(names) < 7
		if member == d.base.Owner || some && (d.edited == 0 || !d.c.IsMember(d.base.Owner)) {
			names = append(names, member)
		}
	}
	return names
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

// add tries one more vote, with the value that reaches the goal, and then that vote among ever more of value 0.
func (d *draft) add(kind Edits, names []model.Agent) {
	votes, gap := append(slices.Clone(d.votes), model.Vote{}), d.minus(d.goal, d.base.Sum(d.cfg.M))
	for v := range d.places(names) {
		v.Value = gap
		votes[len(d.votes)] = v
		if d.try(d.source|kind, d.tallied(d.base, votes), v.Voter); d.done {
			return
		}
	}
	votes = votes[:len(d.votes)]
	for v := range d.places(names) {
		if !d.free(v) {
			continue
		}
		v.Value, gap = gap, 0
		votes = append(votes, v)
		added := len(votes) - len(d.votes)
		if added > 1 && added&(added-1) == 0 {
			d.try(d.source|kind, d.tallied(d.base, votes), v.Voter)
		}
		if added == maxAdded || d.done {
			return
		}
	}
}

// free reports whether the voter and round of v exist, and no vote in the certificate has both.
func (d *draft) free(v model.Vote) bool {
	exists := v.Voter >= 1 && int(v.Voter) <= d.cfg.N && v.Round >= 1 && int(v.Round) <= d.cfg.Q
	return exists && !slices.ContainsFunc(d.votes, func(w model.Vote) bool { return w.Voter == v.Voter && w.Round == v.Round })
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
}

func (d *draft) nudge() {
	for _, up := range [...]bool{false, true} {
		d.creep(nil, up)
		for _, names := range [...][]model.Agent{d.memberNames(), d.c.Honest(), d.c.Faulty()} {
			if len(names) > 0 {
				d.creep(names, up)
			}
		}
	}
}

// creep moves the sum up or down to the goal, as far with each vote as the rules
// allow. It adds votes in the given names or, with none, changes those that are there.
func (d *draft) creep(names []model.Agent, up bool) {
	votes, sum := slices.Clone(d.votes), d.base.Sum(d.cfg.M)
	move, gap := d.minus, d.minus(sum, d.goal)
	if up {
		move, gap = d.plus, d.minus(d.goal, sum)
	}
	whole, near := gap, model.Residue(16)
	if names == nil && up == (d.goal > sum) {
		near = maxNear
	}
	advance := func(v *model.Vote) bool {
		from := v.Value
		step := d.longest(gap, near, func(step model.Residue) bool {
			v.Value = move(from, step)
			return d.odds(d.tallied(d.base, votes), v.Voter) >= certain
		})
		v.Value, gap, near = move(from, step), gap-step, 2
		return step > 0
	}
	for i := 0; names == nil && i < len(votes) && gap > 0 && !d.done; i++ {
		advance(&votes[i])
	}
	refused := 0
	for v := range d.places(names) {
		if refused == 2 || gap == 0 || d.done || len(votes) == len(d.votes)+maxAdded {
			break
		}
		if !d.free(v) {
			continue
		}
		if votes = append(votes, v); !advance(&votes[len(votes)-1]) {
			votes, refused = votes[:len(votes)-1], refused+1
		}
	}
	if gap < whole {
		d.try(d.source|nudge, d.tallied(d.base, votes))
	}
}
