package bounded

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/inbox"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
)

// reception is how the checks receive a forger's certificate.
type reception struct {
	forged    bool
	objectors int // labels that a holder must not have pulled in Commitment
}

// verification has what is needed to average over the votes for a forgery's label.
type verification struct {
	*engine
	rivals int
	seen   map[inbox.Inbox]reception // with up to seenVoters
}

// The strategy and the checks are run on a small instance, with up to seenVoters voters. One more
// voter then either always adds an objector or never does, which gives the reception of any inbox.
const (
	seenVoters = 3
	seenRounds = 2
)

func (e *engine) newVerification(ctx context.Context, s model.Strategy) (verification, error) {
	faulty := min(e.cfg.Faulty, 1)
	active := seenVoters + 1 // so that the first member need not vote
	size := resize.Size{N: active + faulty, Q: min(e.q, seenRounds), M: e.cfg.M, Faulty: faulty, Coalition: 1}
	small, err := model.New(resize.To(e.cfg, size), model.Rules{})
	if err != nil {
		return verification{}, err
	}
	forger, err := inbox.NewForger(ctx, small, s)
	if err != nil {
		return verification{}, err
	}

	v := verification{engine: e, rivals: e.rivalsOf(small.IsFaulty(forger.Label)), seen: map[inbox.Inbox]reception{}}
	for _, in := range inbox.All(small.Config()) {
		if in.Voters > seenVoters {
			break
		}
		got, err := forger.Offer(ctx, in)
		if err != nil {
			return verification{}, err
		}
		v.seen[in] = reception{forged: got.Forged, objectors: got.Objectors[0]}
		if got.FaultyInItself {
			v.seen[in] = reception{forged: got.Forged, objectors: e.n}
		}
		sameEachRound := slices.Min(got.Objectors) == slices.Max(got.Objectors)
		if !sameEachRound || v.receptionOf(in) != v.seen[in] {
			const format = "the checks on %s do not go as the bounds assume: sample instead (leave out -exhaustive)"
			return verification{}, fmt.Errorf(format, s.Name())
		}
	}
	return v, nil
}

// rivalsOf counts the honest agents that would not adopt a forgery if their own k were 0. It
// bears the label of the first faulty agent or of the first member, which is below every honest one.
func (e *engine) rivalsOf(hasFaultyLabel bool) int {
	switch {
	case !e.cfg.TieBreak:
		return e.h
	case !hasFaultyLabel:
		return 0
	}
	lowerLabels, _ := slices.BinarySearch(e.protocol.Honest(), e.protocol.Faulty()[0])
	return lowerLabels
}

// receptionOf continues the line through the receptions with one voter and with two.
func (v verification) receptionOf(in inbox.Inbox) reception {
	further := in.Voters - 2
	if further <= 0 {
		return v.seen[in]
	}
	in.Voters = 1
	one := v.seen[in]
	in.Voters = 2
	r := v.seen[in]
	r.objectors += further * (r.objectors - one.objectors)
	return r
}

// event gives the chance of something that depends on Voting and Find-Min only through the reception.
type event func(reception) odds.Bounds

// average is the chance of an event over all of Voting.
type average struct {
	always     odds.Bounds
	unrivalled odds.Bounds // together with that no rival has k = 0
}

// average needs every rival to get a vote, and none of their sums to be 0.
func (v verification) average(happens event) average {
	inSomeRounds := v.byVoters(happens, false)
	inEveryRound := v.byVoters(happens, true)
	among := func(labels int) odds.Bounds { return v.overVoters(labels, inSomeRounds, inEveryRound) }
	allVoted := odds.HitAllAnd(v.rivals, v.n, v.draws(v.a), among)
	return average{always: among(v.n), unrivalled: allVoted.Times(odds.Avoid(1, v.cfg.M, int64(v.rivals)))}
}

// byVoters returns the chance of an event for each number of voters. If there are any, their sum is uniform.
func (v verification) byVoters(happens event, everyRound bool) []odds.Bounds {
	m := v.cfg.M
	chances := make([]odds.Bounds, v.a+1)
	chances[0] = happens(v.receptionOf(inbox.Inbox{AddsToZero: true}))
	for voters := 1; voters <= v.a; voters++ {
		in := inbox.Inbox{Voters: voters, EveryRound: everyRound, AddsToZero: true}
		chances[voters] = odds.Ratio(1, m).Times(happens(v.receptionOf(in)))
		if m > 1 {
			in.AddsToZero = false
			chances[voters] = chances[voters].Plus(odds.Ratio(m-1, m).Times(happens(v.receptionOf(in))))
		}
	}
	return chances
}

// overVoters averages over who votes for the forgery's label, if all votes go to one of so many labels.
// The first member does so in no round, in some or in all, and each other agent does or does not.
func (v verification) overVoters(labels int, inSomeRounds, inEveryRound []odds.Bounds) odds.Bounds {
	if v.hitters[labels] == nil {
		v.hitters[labels] = odds.Hitters(v.a-1, labels, v.draws(1))
	}
	var ifNever, ifSometimes, ifAlways odds.Bounds
	for others, chance := range v.hitters[labels] {
		ifNever = ifNever.Plus(chance.Times(inSomeRounds[others]))
		ifSometimes = ifSometimes.Plus(chance.Times(inSomeRounds[others+1]))
		ifAlways = ifAlways.Plus(chance.Times(inEveryRound[others+1]))
	}
	never := odds.Avoid(1, labels, v.draws(1))
	always := odds.Avoid(labels-1, labels, v.draws(1))
	sometimes := onlyIf(v.q > 1, odds.Hit(1, labels, v.draws(1)).Minus(always))
	return never.Times(ifNever).Plus(sometimes.Times(ifSometimes)).Plus(always.Times(ifAlways))
}

// passes bounds the chance that some holders all pass Verification.
func (e *engine) passes(holders int, r reception) odds.Bounds { return e.miss(holders, r.objectors) }

// catches bounds the chance that at least one of them does not.
func (e *engine) catches(holders int, r reception) odds.Bounds {
	return odds.Hit(r.objectors, e.n, e.draws(holders))
}
