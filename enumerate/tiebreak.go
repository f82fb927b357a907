package enumerate

import (
	"context"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Where labels break ties, Voting puts the certificates in a line. What happens
// to each place in that line is then the same whoever stands there, so Find-Min
// runs once, and Voting only says which colours stand where.

// places is a set of places in the line of genuine certificates, as bits from the front.
type places uint16

const everywhere = ^places(0)

// sharesColors reports whether it matters for the outcome which certificates live, and not only how many.
func sharesColors(cfg model.Config) bool {
	return len(cfg.Colors) > 1 && len(cfg.Colors) < cfg.Active()
}

// standing is an event of Voting: a colour has at least these places. Colour 0 stands for any.
type standing struct {
	zeros  int // agents with k = 0
	ahead  int // those of them whose label is below the forgery's
	color  model.Color
	places places
}

// orderedFates is for t members that insist on a forgery, whose label is above
// those of some honest agents; or, with t = 0, for the cooperative run. It also
// returns the endings where the forgery is at the front.
func (r *reducer) orderedFates(ctx context.Context, t, below int) (fates, map[ending]*big.Int, error) {
	owners, shared := r.Protocol.Active()[t:], sharesColors(r.cfg)
	var runs [][]findmin.Start
	for ahead := range below + 1 {
		line := make(findmin.Line, len(owners))
		for i := range line {
			if line[i].Holders = 1; shared {
				line[i].Tag = uint8(i)
			}
		}
		if t > 0 {
			line = slices.Insert(line, ahead, findmin.Certificate{Holders: uint8(t), Forged: true})
		}
		runs = append(runs, []findmin.Start{{Line: line, Weight: integer(1)}})
	}
	endings, err := lineUp(ctx, r, t, runs, func(line findmin.Line) ending { return orderedEnding(line, shared) })
	if err != nil {
		return fates{}, nil, err
	}
	all, silent := zeros(len(runs)), make([]map[shape]*big.Int, len(runs))
	for ahead := range runs {
		silent[ahead] = map[shape]*big.Int{}
		for e, weight := range endings[ahead] {
			grow(all[ahead], weight, r.phase)
			credit(silent[ahead], shape{forged: e.forged, places: e.places}, weight, r.coherence.silent(e, t))
		}
	}
	f := fates{zeros(len(owners) + 1), map[fate]*big.Int{}}
	for at, ways := range r.standings(owners, below) {
		ways = product(ways, quotient(r.scale, choose(len(owners), at.zeros)))
		if at.color == 0 {
			grow(f.all[at.zeros], ways, all[at.ahead])
		}
		for s, weight := range silent[at.ahead] {
			// The forgery has the first colour.
			if holders := int(s.forged) - t; s.places&^at.places == 0 && (holders == 0 || at.color <= 1) {
				credit(f.silent, fate{at.zeros, holders, at.color}, ways, weight)
				if at.color > 0 {
					credit(f.silent, fate{at.zeros, holders, 0}, ways, weight, integer(-1))
				}
			}
		}
	}
	return f, endings[0], nil
}

// orderedEnding without shared colours only tells none, one and more live
// certificates apart. If one alone is held by honest agents, it is the first.
func orderedEnding(line findmin.Line, shared bool) (e ending) {
	for _, c := range line {
		if c.Forged {
			e.forged, e.forgedCamp = c.Holders, c.Holders
			continue
		}
		if !shared {
			c.Tag = min(e.live, 1)
		}
		e.camps[e.live], e.places, e.live = c.Holders, e.places|1<<c.Tag, e.live+1
	}
	slices.Sort(e.camps[:e.live])
	return e
}

// standings counts the ways to pick the owners with k = 0, and to give the rest
// a higher one. The first few owners are below the forgery's label.
func (r *reducer) standings(owners []model.Agent, below int) map[standing]*big.Int {
	all, h, v := map[standing]*big.Int{}, len(owners), newVoting(r.cfg, len(owners))
	for z := range h + 1 {
		rest := power(difference(v.m, integer(1)), h-z)
		for ahead := range min(z, below) + 1 {
			ways := product(choose(below, ahead), choose(h-below, z-ahead), rest)
			all[standing{z, ahead, 0, everywhere}] = ways
			switch {
			case r.Protocol.Colors() == 1:
				all[standing{z, ahead, 1, everywhere}] = ways
			case !sharesColors(r.cfg):
				all[standing{z, ahead, 1, 0}] = ways
				for i, u := range owners {
					all[standing{z, ahead, r.Protocol.Color(u), 1}] = v.first(i, z, ahead, below)
				}
			}
		}
	}
	if sharesColors(r.cfg) {
		r.addSharedStandings(all, owners, below)
	}
	return all
}

// first counts the ways for the i-th agent, from 0, to be at the front, as in a [standing].
func (v voting) first(i, zeros, ahead, below int) *big.Int {
	higher, top := v.agents-1-i, difference(v.m, integer(1)) // labels, which alone may tie with it
	switch {
	case zeros > 0 && i < below:
		return product(choose(below-1-i, ahead-1), choose(v.agents-below, zeros-ahead), power(top, v.agents-zeros))
	case zeros > 0 && ahead == 0:
		return product(choose(higher, zeros-1), power(top, v.agents-zeros))
	case zeros > 0:
		return new(big.Int)
	}
	// With j residues above its k, e others have j^e ways to be there. The sums
	// of these powers over j < m - 1 follow one from another, by Pascal's identity.
	ways, sums := new(big.Int), make([]*big.Int, v.agents)
	for e := range sums {
		sums[e] = power(top, e+1)
		for lower := range e {
			grow(sums[e], integer(-1), choose(e+1, lower), sums[lower])
		}
		sums[e].Quo(sums[e], integer(e+1))
		grow(ways, choose(higher, v.agents-1-e), sums[e])
	}
	return ways
}

// addSharedStandings goes through every order of the owners.
func (r *reducer) addSharedStandings(all map[standing]*big.Int, owners []model.Agent, below int) {
	type kind struct {
		standing
		descents int // places behind the zeros where a lower label follows a higher
	}
	h, orders := len(owners), map[kind]int{}
	for g := combin.NewPermutationGenerator(h, h); g.Next(); {
		order, of := g.Permutation(nil), make([]places, r.Protocol.Colors()+1)
		descents := make([]int, h+1) // from each place on
		for place := h - 1; place >= 0; place-- {
			of[r.Protocol.Color(owners[order[place]])] |= 1 << place
			if descents[place] = descents[place+1]; place+1 < h && order[place] > order[place+1] {
				descents[place]++
			}
		}
		for z, ahead := 0, 0; z <= h && slices.IsSorted(order[:z]); z++ {
			if z > 0 && order[z-1] < below {
				ahead++
			}
			for c := 1; c < len(of); c++ {
				orders[kind{standing{z, ahead, model.Color(c), of[c]}, descents[z]}]++
			}
		}
	}
	v := newVoting(r.cfg, h)
	for k, count := range orders {
		credit(all, k.standing, integer(count), v.inOrder(h-k.zeros, k.descents))
	}
}

// inOrder counts the ways to give some agents a k above 0 that never falls, and that rises at some given places.
func (v voting) inOrder(agents, rises int) *big.Int {
	return binomial(sum(v.m, integer(agents-rises-2)), agents)
}

// cooperativeByLabel is cooperative where labels break ties.
func (r *reducer) cooperativeByLabel(ctx context.Context, chi float64) (w *measure.Weights, slack *big.Int, err error) {
	v, t := newVoting(r.cfg, r.cfg.Active()), r.cfg.Coalition
	w, atZero := r.undecided(v)
	f, endings, err := r.orderedFates(ctx, 0, 0)
	if err != nil {
		return nil, nil, err
	}
	sorted := new(big.Int) // a! times the ways for the line to be in label order
	for z, ways := range atZero {
		grow(w.Failure, ways, f.all[z])
		grow(sorted, ways, quotient(r.scale, choose(v.agents, z)), v.inOrder(v.agents-z, 0))
	}
	for fate, weight := range f.silent {
		decide(w, fate.winner, product(weight, atZero[fate.zeros]))
	}

	// The members' places are not uniform, so their own failures are only bounded:
	// by what those would be if every order were as likely as the likeliest.
	alone := new(big.Int)
	for e, weight := range endings {
		if e.live == 1 {
			grow(w.Good, weight, r.distinct(v))
		}
		spared := difference(r.coherence.silentFollowing(e, t), product(r.coherence.silent(e, 0), choose(v.agents, t)))
		grow(alone, weight, spared, quotient(r.scale, choose(v.agents, t)), sorted)
	}
	if alone.Cmp(w.Failure) > 0 {
		alone = w.Failure
	}
	w.FollowFailure = w.Failure
	penalty := words.Decimal(chi)
	return w, sum(w.Split, alone, quotient(sum(product(alone, penalty.Num()), penalty.Denom(), integer(-1)), penalty.Denom())), nil
}
