package premises

import (
	"math/bits"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// family passes some test cases to add, one at a time. Most families take one step
// of the protocol through all that it can meet, while the other phases do nothing.
type family func(add func(*testCase))

// families returns them all. The plainest come first, as they name a faulty step best.
func (e *examiner) families() []family {
	if e.budget.allAgentsAtOnce {
		return e.largeFamilies()
	}
	families := []family{e.votingCases, e.findMinCases, e.coherenceCases, e.sumCases, e.goodExecutionCases}
	if e.cfg.Coalition > 0 {
		families = append(families, e.ledgerCases, e.impersonationCases, e.editedCertificateCases)
		if e.budget.repeatWithForger {
			families = append(families, e.withForger(e.findMinCases), e.withForger(e.coherenceCases))
		}
	}
	if e.cfg.Alarm {
		families = append(families, e.alarmCases)
	}
	return append(families, e.randomCases(e.affordable(e.budget.randomCases)))
}

// caseWithSums returns a case in which each agent votes for itself alone, and so gets the given sum.
func (e *examiner) caseWithSums(sum sumOf) *testCase {
	t := newTestCase(e.cfg)
	t.setSums(sum)
	return t
}

// votingCases has every agent vote for every label in every round, and be audited
// by it. It also gives each label all the votes.
func (e *examiner) votingCases(add func(*testCase)) {
	rng := newRNG()
	for places := range e.cfg.N {
		spread := newTestCase(e.cfg)
		spread.drawVotes(rng)
		spread.setPhase(model.Voting, spread.shiftedBy(places))
		spread.setPhase(model.Commitment, spread.shiftedBy(e.cfg.N-places))
		add(spread)

		allForOne := newTestCase(e.cfg)
		allForOne.drawVotes(rng)
		allForOne.setPhase(model.Voting, allTo(model.Agent(places+1)))
		allForOne.setPhase(model.Commitment, allForOne.shiftedBy(places))
		add(allForOne)
	}
}

// findMinCases has every agent pull every other in every round of Find-Min, with a
// lower, a higher and an equal k. The peer pulls too, which shows the order within a round.
func (e *examiner) findMinCases(add func(*testCase)) {
	rounds := e.testedRounds()
	orders := e.sumsInBothOrders()
	for places := 1; places < e.cfg.N; places++ {
		for _, round := range rounds {
			for _, sums := range orders {
				t := e.caseWithSums(sums)
				t.setRound(model.FindMin, round, t.shiftedBy(places))
				add(t)
			}
		}
		tied := e.caseWithSums(equalSums)
		tied.setPhase(model.FindMin, tied.shiftedBy(places))
		add(tied)
	}
}

// sumsInBothOrders returns ways to give out sums. Of any two agents, each has the lower sum in one of them.
func (e *examiner) sumsInBothOrders() []sumOf {
	m := e.cfg.M
	withReverse := func(sum sumOf) []sumOf {
		reverse := func(u model.Agent) model.Residue { return m - 1 - sum(u)%m }
		return []sumOf{sum, reverse}
	}
	if m >= model.Residue(e.cfg.N) {
		return withReverse(risingSums)
	}
	// There are too few sums for all to differ. But any two labels differ in some bit.
	var orders []sumOf
	for bit := range bits.Len(uint(e.cfg.N - 1)) {
		bitOfLabel := func(u model.Agent) model.Residue { return (risingSums(u) >> bit) & 1 }
		orders = append(orders, withReverse(bitOfLabel)...)
	}
	return orders
}

// coherenceCases has every agent push a different certificate to every other in every
// round of Coherence, then a tied one, and then the same one. Last, one agent alone pushes.
func (e *examiner) coherenceCases(add func(*testCase)) {
	rounds := e.testedRounds()
	for places := 1; places < e.cfg.N; places++ {
		for _, round := range rounds {
			different := e.caseWithSums(risingSums)
			different.setRound(model.Coherence, round, different.shiftedBy(places))
			add(different)
		}
		tied := e.caseWithSums(equalSums)
		tied.setPhase(model.Coherence, tied.shiftedBy(places))
		add(tied)

		same := e.caseWithSums(risingSums)
		same.setPhase(model.FindMin, allTo(e.Active()[0]))
		same.setPhase(model.Coherence, same.shiftedBy(places))
		add(same)
	}
	for _, u := range e.Active() {
		alone := e.caseWithSums(risingSums)
		alone.setPeer(model.Coherence, 1, u, alone.after(u, 1))
		add(alone)
	}
}

// withForger is a family again, with the members insisting on the first one's certificate.
func (e *examiner) withForger(cases family) family {
	return func(add func(*testCase)) {
		cases(func(t *testCase) {
			t.members = followDraws
			t.forge = func(own []*plainCert) *plainCert { return own[e.Members()[0]] }
			add(t)
		})
	}
}

// sumCases gives every agent every sum, and has the certificates pulled and verified.
func (e *examiner) sumCases(add func(*testCase)) {
	rng := newRNG()
	for i, sum := range e.testedSums() {
		t := newTestCase(e.cfg)
		t.drawVotes(rng)
		t.setSums(func(u model.Agent) model.Residue { return model.Residue(sum) + risingSums(u) })
		// Each pulls the agent before it, which has the lower sum.
		round := model.Round(i%e.cfg.Q + 1)
		t.setRound(model.FindMin, round, t.shiftedBy(e.cfg.N-1))
		add(t)
	}
}

func (e *examiner) goodExecutionCases(add func(*testCase)) {
	for place := range e.Active() {
		e.goodExecutionCasesFor(place, add)
	}
}

// goodExecutionCasesFor gives the active agent at some place the minimum in a good execution. It
// then makes that execution just fall short of good: by one agent without votes, and by one tie.
func (e *examiner) goodExecutionCasesFor(place int, add func(*testCase)) {
	active := e.Active()
	winner := active[place]
	// The sums rise from 0 at the winner, round the circle.
	distinct := func(u model.Agent) model.Residue {
		i, _ := slices.BinarySearch(active, u)
		return model.Residue((i + len(active) - place) % len(active))
	}
	highest := model.Residue(len(active) - 1)
	highestTwoTied := func(u model.Agent) model.Residue { return min(distinct(u), highest-1) }
	allMeetWinner := func(sum sumOf) *testCase {
		t := e.caseWithSums(sum)
		t.setPhase(model.FindMin, allTo(winner))
		t.setPhase(model.Coherence, allTo(winner))
		return t
	}
	add(allMeetWinner(distinct))

	unvoted := allMeetWinner(distinct)
	for round := model.Round(1); int(round) <= e.cfg.Q; round++ {
		unvoted.setPeer(model.Voting, round, winner, unvoted.after(winner, 1))
	}
	add(unvoted)

	add(allMeetWinner(highestTwoTied))
}
