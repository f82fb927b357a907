package premises

import (
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// A family of scenes takes one step through all its cases, while the other
// phases keep out of its way. The plainest come first, as they name a step best.

func (e *examiner) everyScene() iter.Seq[*scene] {
	return func(yield func(*scene) bool) {
		families := []iter.Seq[*scene]{e.ballots, e.pulls, e.pushes, e.residues, e.goodness}
		if e.cfg.Coalition > 0 {
			families = append(families, e.ledgers, e.impersonations, e.flawed)
		}
		if e.cfg.Coalition > 0 && e.twice {
			families = append(families, e.insisting(e.pulls), e.insisting(e.pushes))
		}
		more := true
		for _, family := range append(families, e.skewedScenes(e.affords(e.skewed))) {
			family(func(s *scene) bool {
				more = more && yield(s)
				return more
			})
		}
	}
}

// rounds returns those to stage: all, unless q is large.
func (e *examiner) rounds() (rounds []model.Round) {
	for _, r := range spread(uint64(e.cfg.Q), max(8, e.affords(e.cfg.Q*e.cfg.N*2)/(e.cfg.N*2))) {
		rounds = append(rounds, model.Round(r+1))
	}
	return rounds
}

// spread returns the numbers below bound, or about as many as wanted of them in
// order: both ends, the middle, the neighbours of powers of two, and others at random.
func spread(bound uint64, wanted int) (some []uint64) {
	if bound <= uint64(wanted) {
		for x := range bound {
			some = append(some, x)
		}
		return some
	}
	some = []uint64{0, 1, bound / 2, bound - 2, bound - 1}
	for power := uint64(2); power < bound && len(some) < wanted/2; power *= 2 {
		some = append(some, power-1, power)
	}
	for dice := newDice(); len(some) < wanted; {
		some = append(some, dice.Uint64N(bound))
	}
	slices.Sort(some)
	return slices.Compact(some)
}

// newDice does not use model.Random, which is itself examined.
func newDice() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

func rising(u model.Agent) model.Residue { return model.Residue(u - 1) }
func level(model.Agent) model.Residue    { return 1 }

// ballots has every agent vote for every label in every round, and be audited by
// it. Then it gives each label all the votes.
func (e *examiner) ballots(yield func(*scene) bool) {
	dice := newDice()
	for places := range e.cfg.N {
		label := model.Agent(places + 1)
		_ = yield(newScene(e.cfg).scatter(dice).shift(model.Voting, places).shift(model.Commitment, e.cfg.N-places)) &&
			yield(newScene(e.cfg).scatter(dice).gather(model.Voting, label).shift(model.Commitment, places))
	}
}

// pulls has every agent pull every other in every round of Find-Min, with a
// lower, an equal and a higher k. The peer pulls too, which shows the order within a round.
func (e *examiner) pulls(yield func(*scene) bool) {
	orders := []func(model.Agent) model.Residue{rising}
	if e.cfg.M < model.Residue(e.cfg.N) {
		// Any two labels differ in some bit.
		orders = nil
		for bit := range bits.Len(uint(e.cfg.N - 1)) {
			orders = append(orders, func(u model.Agent) model.Residue { return rising(u) >> bit & 1 })
		}
	}
	for places := 1; places < e.cfg.N; places++ {
		for _, round := range e.rounds() {
			for _, order := range orders {
				reverse := func(u model.Agent) model.Residue { return e.cfg.M - 1 - order(u)%e.cfg.M }
				_ = yield(newScene(e.cfg).summing(order).shift(model.FindMin, places, round)) &&
					yield(newScene(e.cfg).summing(reverse).shift(model.FindMin, places, round))
			}
		}
		yield(newScene(e.cfg).summing(level).shift(model.FindMin, places))
	}
}

// pushes has every agent push another certificate to every other in every round
// of Coherence, and then the same one. Last, one agent alone pushes.
func (e *examiner) pushes(yield func(*scene) bool) {
	for places := 1; places < e.cfg.N; places++ {
		for _, round := range e.rounds() {
			yield(newScene(e.cfg).summing(rising).shift(model.Coherence, places, round))
		}
		yield(newScene(e.cfg).summing(level).shift(model.Coherence, places))
		yield(newScene(e.cfg).summing(rising).gather(model.FindMin, e.Active()[0]).shift(model.Coherence, places))
	}
	for _, u := range e.Active() {
		s := newScene(e.cfg).summing(rising)
		*s.peer(model.Coherence, 1, u) = s.after(u, 1)
		yield(s)
	}
}

// insisting is a family of scenes again, with the members insisting on the first one's certificate.
func (e *examiner) insisting(family iter.Seq[*scene]) iter.Seq[*scene] {
	return func(yield func(*scene) bool) {
		family(func(s *scene) bool {
			s.conduct, s.forge = drawing, func(own []*draft) *draft { return own[e.Members()[0]] }
			return yield(s)
		})
	}
}

// stagedSums returns those to stage: all, unless m is large.
func (e *examiner) stagedSums() []uint64 {
	wanted := 4096
	if e.cfg.M > 4096 {
		wanted = 256 // as all are out of reach
	}
	return spread(uint64(e.cfg.M), max(8, e.affords(wanted)))
}

// residues gives every agent every sum, and has the certificates pulled and verified.
func (e *examiner) residues(yield func(*scene) bool) {
	dice := newDice()
	for i, sum := range e.stagedSums() {
		s := newScene(e.cfg).scatter(dice).summing(func(u model.Agent) model.Residue { return model.Residue(sum) + rising(u) })
		if !yield(s.shift(model.FindMin, e.cfg.N-1, model.Round(i%e.cfg.Q+1))) {
			return
		}
	}
}

// goodness gives each agent the minimum in a good execution, and spoils that by one tie or one agent without votes.
func (e *examiner) goodness(yield func(*scene) bool) {
	active := e.Active()
	for i, lowest := range active {
		rank := func(u model.Agent) model.Residue {
			return model.Residue((slices.Index(active, u) + len(active) - i) % len(active))
		}
		good := func(sum func(model.Agent) model.Residue) *scene {
			return newScene(e.cfg).summing(sum).gather(model.FindMin, lowest).gather(model.Coherence, lowest)
		}
		unvoted := good(rank)
		for round := model.Round(1); int(round) <= e.cfg.Q; round++ {
			*unvoted.peer(model.Voting, round, lowest) = unvoted.after(lowest, 1)
		}
		twin := active[(i+len(active)-1)%len(active)]
		_ = yield(good(rank)) && yield(unvoted) && yield(good(func(u model.Agent) model.Residue { return min(rank(u), rank(twin)-1) }))
	}
}

// forging returns a scene in which all vote 0 for a label in one round, the
// other sums are high, and all pull the first member's forgery with k = 0.
func (e *examiner) forging(label model.Agent, round model.Round, forge func(genuine *draft) *draft) *scene {
	s := newScene(e.cfg).gather(model.Voting, label, round).gather(model.FindMin, e.Members()[0])
	s.summing(func(u model.Agent) model.Residue {
		if u == label && !e.IsHonest(u) {
			return 0
		}
		return e.cfg.M - 1
	})
	s.conduct, s.forge = drawing, func(own []*draft) *draft {
		if own[label] == nil {
			return forge(&draft{color: 1, owner: label})
		}
		return forge(own[label])
	}
	return s
}

// ledgers has every honest agent pull every label in every round of Commitment,
// and hold a forgery to which only that pull objects, by each check in turn.
func (e *examiner) ledgers(yield func(*scene) bool) {
	for voter := model.Agent(1); int(voter) <= e.cfg.N; voter++ {
		for _, round := range e.rounds() {
			cast := model.Round((int(round)+int(voter))%e.cfg.Q + 1)
			invented := model.Vote{Voter: voter, Round: round}
			scenes := []*scene{e.forging(e.Members()[0], cast, func(d *draft) *draft { return d.with(append(slices.Clone(d.votes), invented)) })}
			if e.IsFaulty(voter) {
				scenes = append(scenes, e.forging(voter, 0, func(d *draft) *draft { return d }))
			} else {
				scenes = append(scenes, e.forging(e.Members()[0], cast, func(d *draft) *draft {
					return d.with(slices.DeleteFunc(slices.Clone(d.votes), func(v model.Vote) bool { return v.Voter == voter && v.Round == cast }))
				}))
			}
			for _, s := range scenes {
				yield(s.gather(model.Commitment, s.after(voter, 1)).gather(model.Commitment, voter, round))
			}
		}
	}
}

// impersonations offers each agent its own label on a certificate that only it can tell from its own.
func (e *examiner) impersonations(yield func(*scene) bool) {
	for _, u := range e.Active() {
		s := e.forging(u, 0, func(d *draft) *draft { return &draft{color: 1, owner: d.owner} })
		hushed := *s.gather(model.Commitment, e.Members()[0])
		hushed.conduct = silent
		_ = yield(s) && yield(&hushed)
	}
}

// flawed has all hold the first member's certificate with each single edit, and pull every label.
func (e *examiner) flawed(yield func(*scene) bool) {
	for i := range len(e.variants(&draft{votes: make([]model.Vote, 1)}, 0)) {
		s := e.forging(e.Members()[0], 1, func(d *draft) *draft { return e.variants(d, i%len(d.votes))[i] })
		for round := 1; round <= e.cfg.Q; round++ {
			s.direct(model.Commitment, func(u model.Agent) model.Agent { return s.after(1, int(u)*e.cfg.Q+round) }, model.Round(round))
		}
		yield(s)
	}
}
