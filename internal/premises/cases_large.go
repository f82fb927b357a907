package premises

import "github.com/fairgossip/fairgossip/model"

// A large instance cannot have a case for each peer, so each of its cases tests all
// agents at once. Over q staggers, every agent takes every step in every round:
//
//	Commitment, as the one pulled   a lost answer makes a follower reject its leader (cases_couples.go)
//	Commitment, as the puller       one pull alone objects to a forgery, by each check
//	Voting                          every vote shows in a certificate
//	Find-Min, in either part        a follower adopts in one round, or never
//	Coherence, in either part       a leader fails in one round, or never
//	the alarm, in either part       a follower fails in one round, or never
//
// The variations on those steps are tried on every agent and in every round, but not on each agent in each round.

// largeFamilies are those for a large instance. Each is short, so that an examination can stop soon.
func (e *examiner) largeFamilies() []family {
	families := []family{e.spreadVotingCase, e.crowdedVotingCase}
	staggers := e.testedStaggers()
	for i, stagger := range staggers {
		done := staggersShare * float64(i+1) / float64(len(staggers))
		families = append(families, e.staggerCases(stagger), e.reporting(done))
	}
	goodExecutionCases := func(add func(*testCase)) { e.goodExecutionCasesFor(len(e.Active())-1, add) }
	families = append(families, e.variationCases, e.sumCases, goodExecutionCases)
	if e.cfg.Coalition > 0 {
		families = append(families, e.offerCases, e.memberCases)
	}
	randomCases := max(2*len(randomKinds), e.affordable(e.budget.randomCases))
	return append(families, e.reporting(1-randomShare), e.randomCases(randomCases), e.reporting(1))
}

// reporting has no cases. It says how much of the work is done when its turn comes.
func (e *examiner) reporting(done float64) family {
	return func(func(*testCase)) { e.progress(done) }
}

// staggerCases has every agent take every step in one of the rounds.
func (e *examiner) staggerCases(stagger int) family {
	return func(add func(*testCase)) {
		e.coupleCases(stagger, false, failLeader)(add)
		if e.cfg.Alarm {
			e.coupleCases(stagger, false, alarmAtOnce)(add)
		}
		if e.cfg.Coalition > 0 {
			add(e.largeLedgerCase(stagger))
		}
	}
}

// About these shares of the work are the staggers and the random cases.
const (
	staggersShare = 0.65
	randomShare   = 0.15
)

// spreadVotingCase has every agent vote for another label in each round, and be audited by it.
func (e *examiner) spreadVotingCase(add func(*testCase)) {
	n := e.cfg.N
	rng := newRNG()
	spread := newTestCase(e.cfg)
	spread.drawVotes(rng)
	for round := model.Round(1); int(round) <= e.cfg.Q; round++ {
		places := 1 + rng.IntN(n-1)
		spread.setRound(model.Voting, round, spread.shiftedBy(places))
		spread.setRound(model.Commitment, round, spread.shiftedBy(n-places))
	}
	add(spread)
}

// crowdedVotingCase gives one label a vote from everyone.
func (e *examiner) crowdedVotingCase(add func(*testCase)) {
	allForOne := newTestCase(e.cfg)
	allForOne.drawVotes(newRNG())
	allForOne.setRound(model.Voting, 1, allTo(e.Active()[0]))
	add(allForOne)
}

// variationCases has the couples tied, run with a forger, and raise the alarm in other ways.
func (e *examiner) variationCases(add func(*testCase)) {
	// One stagger reaches as many rounds as there are couples.
	couples := len(e.Active()) / 2
	for _, batch := range e.affordableOf(ceilDiv(e.cfg.Q, couples)) {
		stagger := batch * couples
		e.coupleCases(stagger, true, failLeader)(add)
		if e.cfg.Alarm {
			e.coupleCases(stagger, false, alarmLater)(add)
		}
		if e.cfg.Coalition > 0 {
			e.withForger(e.coupleCases(stagger, false, alarmAtOnce))(add)
		}
		if e.cfg.Coalition > 0 && e.cfg.Alarm {
			add(e.alarmAfterVerificationCase(stagger))
		}
	}
}

// offerCase returns a case in which the i-th honest agent is offered a forgery of its own,
// and pulls it in one round. Each agent votes for itself alone, and has the highest sum.
func (e *examiner) offerCase(stagger int, offer func(own []*plainCert, i int) *plainCert) *testCase {
	t := e.caseWithSums(func(model.Agent) model.Residue { return e.cfg.M - 1 })
	t.members = followDraws
	t.offer = offer
	members := e.Members()
	for i, u := range e.Honest() {
		t.setPeer(model.FindMin, e.staggered(i, stagger), u, members[i%len(members)])
	}
	return t
}

// largeLedgerCase has every honest agent make one pull in Commitment that shows an omitted
// vote, and in the next round one that shows an invented vote. Its other pulls show nothing.
func (e *examiner) largeLedgerCase(stagger int) *testCase {
	honest := e.Honest()
	forger := e.Members()[0]
	ownerCheckIsAlone := e.cfg.Verify&(model.Votes|model.Omissions) == 0
	labelFor := func(i int) model.Agent {
		if ownerCheckIsAlone {
			return forger // which is then silent
		}
		return honest[(i+len(honest)-1)%len(honest)]
	}
	voterFor := func(i int) model.Agent {
		if faulty := e.Faulty(); len(faulty) > 0 && i%2 == 0 {
			return faulty[(i/2+stagger)%len(faulty)]
		}
		return forger
	}

	t := e.offerCase(stagger, func(_ []*plainCert, i int) *plainCert {
		return emptyForgery(labelFor(i)).plusVotes(model.Vote{Voter: voterFor(i), Round: e.staggered(i, stagger)})
	})
	for i, u := range honest {
		if !ownerCheckIsAlone {
			t.setPeer(model.Commitment, e.staggered(i, stagger+1), u, voterFor(i))
		}
		isOneRound := e.cfg.Q == 1
		if !isOneRound || e.cfg.Verify&model.Votes == 0 {
			t.setPeer(model.Commitment, e.staggered(i, stagger), u, labelFor(i))
		}
	}
	if ownerCheckIsAlone || stagger%2 == 1 {
		t.members = staySilent
	}
	return t
}

// offerCases offers each honest agent its own label, on a certificate that only it can tell from
// its own, and then some other edit. It also offers every label, on a forgery that fails each check.
func (e *examiner) offerCases(add func(*testCase)) {
	honest := e.Honest()
	impersonation := e.offerCase(0, func(_ []*plainCert, i int) *plainCert { return emptyForgery(honest[i]) })
	impersonation.setPhase(model.Commitment, impersonation.shiftedBy(1))
	add(impersonation)

	add(e.offerCase(0, func(own []*plainCert, i int) *plainCert {
		lowest := own[honest[i]].withK(0).withVotes([]model.Vote{{Voter: honest[i], Round: e.staggered(i, 0)}})
		edits := e.singleEdits(lowest, 0)
		return edits[i%len(edits)]
	}))

	for _, batch := range e.affordableOf(ceilDiv(e.cfg.N, len(honest))) {
		labelFor := func(i int) model.Agent { return model.Agent((batch*len(honest)+i)%e.cfg.N + 1) }
		t := e.offerCase(0, func(_ []*plainCert, i int) *plainCert {
			return emptyForgery(labelFor(i)).plusVotes(model.Vote{Voter: labelFor(i), Round: 1, Value: 1 % e.cfg.M})
		})
		for i, u := range honest {
			t.setPeer(model.Commitment, e.staggered(i, 0), u, labelFor(i))
		}
		add(t)
	}
}

// memberCases has each member, and one in each round, meet an honest agent.
func (e *examiner) memberCases(add func(*testCase)) {
	honest := len(e.Honest())
	meetings := max(len(e.Members()), e.cfg.Q)
	for _, batch := range e.affordableOf(ceilDiv(meetings, honest)) {
		first := batch * honest
		e.meetingCases(first, min(honest, meetings-first))(add)
	}
}

// meetingCases has the members insist on a forgery. In each of some consecutive rounds, the next member
// is pulled by an honest agent that meets no other. In another case it pushes to that agent instead.
func (e *examiner) meetingCases(stagger, rounds int) family {
	return func(add func(*testCase)) {
		members := e.Members()
		pulled := e.caseWithSums(risingSums)
		pushing := e.caseWithSums(risingSums)
		for i, u := range e.Honest()[:rounds] {
			member := members[(stagger+i)%len(members)]
			pulled.setPeer(model.FindMin, e.staggered(i, stagger), u, member)
			pushing.setPeer(model.Coherence, e.staggered(i, stagger), member, u)
		}
		for _, t := range []*testCase{pulled, pushing} {
			t.members = followDraws
			t.forge = func([]*plainCert) *plainCert { return emptyForgery(members[0]) }
			add(t)
		}
	}
}

func ceilDiv(x, by int) int { return (x + by - 1) / by }
