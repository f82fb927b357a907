package reduced

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Where labels break ties, no two certificates share a rank, so Voting puts them
// in a line. What happens to each place in that line is the same whoever stands
// there. So Find-Min runs on the places, and Voting only says which colours stand
// where (placing.go).
//
// A forgery has k = 0. Ahead of it stand the honest agents that have k = 0 and a
// lower label, so Find-Min runs once for each number of those.

// sharesColors reports whether it matters for the outcome which certificates live,
// and not only how many. It does not if there is one colour, or one for each agent.
func sharesColors(cfg model.Config) bool {
	return len(cfg.Colors) > 1 && len(cfg.Colors) < cfg.Active()
}

// linedEndings runs Find-Min on a line, with so many members that insist on a
// forgery. It returns the ways to reach each ending, by the number of certificates
// ahead of the forgery. Without members there is no forgery, and that number is 0.
func (e *Engine) linedEndings(ctx context.Context, members, mostAhead int) ([]map[ending]*big.Int, error) {
	var runs [][]findmin.Start
	for ahead := range mostAhead + 1 {
		runs = append(runs, []findmin.Start{{Line: e.startingLine(members, ahead), Weight: arith.Int(1)}})
	}
	results, err := findmin.OverLines(ctx, e.findMinPhase(members), runs, e.endingOfLine)
	if err != nil {
		return nil, err
	}
	e.states += int64(results[0].States)
	var endings []map[ending]*big.Int
	for _, result := range results {
		endings = append(endings, result.Weights)
	}
	return endings, nil
}

// startingLine tags each genuine certificate with its place only if it has to, as tags multiply the states.
func (e *Engine) startingLine(members, ahead int) findmin.Line {
	line := make(findmin.Line, e.cfg.Active()-members)
	for place := range line {
		line[place].Holders = 1
		if sharesColors(e.cfg) {
			line[place].Tag = uint8(place)
		}
	}
	if members == 0 {
		return line
	}
	return slices.Insert(line, ahead, findmin.Certificate{Holders: uint8(members), Forged: true})
}

func (e *Engine) endingOfLine(line findmin.Line) ending {
	var end ending
	for _, c := range line {
		if c.Forged {
			end.forged = c.Holders
			end.forgedCamp = c.Holders
			continue
		}
		place := c.Tag
		if !sharesColors(e.cfg) {
			// It is enough to tell none, one and several apart. If all honest agents hold one, it is the front one.
			place = min(end.live, 1)
		}
		end.places |= 1 << place
		end.camps[end.live] = c.Holders
		end.live++
	}
	localFiguresNeedOrder := sharesColors(e.cfg) && end.forged == 0
	if !localFiguresNeedOrder {
		end.camps = end.camps.sorted()
	}
	return end
}

// fatesByLabel joins the endings of the line with the ways for Voting to fill it.
// So many of the honest agents have a lower label than the forgery.
func (e *Engine) fatesByLabel(endings []map[ending]*big.Int, members, lowerLabels int) fates {
	// The ways for Find-Min and Coherence to go, by the number of certificates ahead of the forgery.
	all := arith.Zeros(len(endings))
	passing := make([]map[survivors]*big.Int, len(endings))
	for ahead := range endings {
		passing[ahead] = map[survivors]*big.Int{}
		for end, ways := range endings[ahead] {
			arith.Add(all[ahead], ways, e.phaseWays)
			s := survivors{forged: end.forged, places: end.places}
			arith.AddAt(passing[ahead], s, ways, e.coherence.passing(end, members))
		}
	}

	owners := e.protocol.Active()[members:]
	f := newFates(len(owners))
	for p, ways := range e.placings(owners, lowerLabels) {
		// A placing counts every set of z agents at k = 0, and a fate is for a given set. So take the average.
		weight := arith.Product(ways, e.scaledShare(len(owners), p.zeros))
		if p.color == anyColor {
			arith.Add(f.all[p.zeros], weight, all[p.ahead])
		}
		for s, laterWays := range passing[p.ahead] {
			f.addPlacing(p, s.places, int(s.forged)-members, weight, laterWays)
		}
	}
	return f
}

// addPlacing adds a product of ways in which nobody fails in Coherence, where Voting
// gives a placing, and Find-Min leaves some places live and the forgery with some
// honest holders. The splits are all such executions, less those that a colour wins.
func (f fates) addPlacing(p placing, live places, holders int, votingWays, laterWays *big.Int) {
	split := fate{zeros: p.zeros, holders: holders, winner: noWinner}
	if p.color == anyColor {
		arith.AddAt(f.passing, split, votingWays, laterWays)
		return
	}
	hasAllLive := live&^p.places == 0
	agreesWithForgery := holders == 0 || p.color == memberColor
	if hasAllLive && agreesWithForgery {
		won := fate{zeros: p.zeros, holders: holders, winner: p.color}
		arith.AddAt(f.passing, won, votingWays, laterWays)
		arith.AddAt(f.passing, split, arith.Int(-1), votingWays, laterWays)
	}
}

// cooperativeByLabel weighs the cooperative run, where labels break ties.
func (e *Engine) cooperativeByLabel(ctx context.Context, chi float64) (w *measure.Weights, slack *big.Int, err error) {
	byAhead, err := e.linedEndings(ctx, 0, 0)
	if err != nil {
		return nil, nil, err
	}
	endings := byAhead[0]
	fates := e.fatesByLabel(byAhead, 0, 0)
	v := newVoting(e.cfg, e.cfg.Active())
	atZero := v.atZero(v.freeVoters(v.agents))

	w = e.newCooperativeWeights(v)
	for f, ways := range fates.passing {
		addDecided(w, f.winner, arith.Product(atZero[f.zeros], ways))
	}
	counted := new(big.Int)
	for z, ways := range fates.all {
		arith.Add(counted, atZero[z], ways)
	}
	setFailure(w, counted)
	if err := e.setLocal(ctx, w, endings, e.coloringByLabel(v, atZero)); err != nil {
		return nil, nil, err
	}

	spreadingWays := new(big.Int)
	for end, ways := range endings {
		if end.live == 1 {
			arith.Add(spreadingWays, ways)
		}
	}
	w.Good = e.goodWeight(v, spreadingWays)

	// How often only members fail is not known exactly, so all failures are counted
	// against a member that follows the protocol. Where only members fail it may
	// in truth win, and is spared the penalty: slack = splits + ⌈(1 + χ) · bound⌉.
	w.FollowFailure = w.Failure
	bound := e.boundOnlyMembersFail(v, atZero, endings)
	if bound.Cmp(w.Failure) > 0 {
		bound = w.Failure
	}
	return w, arith.Sum(w.Split, bound, timesRoundedUp(bound, words.Decimal(chi))), nil
}

// boundOnlyMembersFail returns an upper bound on the weight of the executions in
// which some member fails and no honest agent does. The members have the lowest
// labels, so their places are not uniform. The bound takes each of the a! orders
// to be as likely as the likeliest, which is that of the labels.
func (e *Engine) boundOnlyMembersFail(v voting, atZero []*big.Int, endings map[ending]*big.Int) *big.Int {
	a := e.cfg.Active()
	t := e.cfg.Coalition

	// a! times the ways for the order of the labels: the first z agents have k = 0, and the k of the rest never fall.
	votingWays := new(big.Int)
	for z, ways := range atZero {
		arith.Add(votingWays, ways, e.scaledShare(a, z), v.inOrder(a-z, 0))
	}

	// The ways for Find-Min and Coherence, summed over the C(a, t) sets of places that the members may have.
	laterWays := new(big.Int)
	for end, ways := range endings {
		noHonestFails := e.coherence.passingWithFollowers(end, t)
		nobodyFails := arith.Product(e.coherence.passing(end, 0), arith.Choose(a, t))
		arith.Add(laterWays, ways, arith.Difference(noHonestFails, nobodyFails))
	}
	return arith.Product(votingWays, laterWays, e.scaledShare(a, t))
}

// timesRoundedUp returns ⌈x · r⌉, where neither is negative.
func timesRoundedUp(x *big.Int, r *big.Rat) *big.Int {
	almostOne := arith.Difference(r.Denom(), arith.Int(1))
	return arith.Quotient(arith.Sum(arith.Product(x, r.Num()), almostOne), r.Denom())
}
