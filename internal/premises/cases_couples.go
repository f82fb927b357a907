package premises

import (
	"math/rand/v2"

	"github.com/fairgossip/fairgossip/model"
)

// These cases put the active agents in couples. Each couple acts in one round and is
// otherwise idle, so one execution tests all agents, and a step that any of them
// misses still shows. The rounds are staggered from couple to couple, and q staggers
// take each couple through every round.

// couple is two agents that end Find-Min with one certificate, the leader's.
type couple struct {
	leader, follower model.Agent
	stranger         model.Agent // it has another certificate, if there are three agents
	round            model.Round
}

// coupleStep sets what a couple does in Coherence.
type coupleStep func(t *testCase, c couple)

// pairings returns ways to form couples. Each active agent leads in one and follows in another.
func (e *examiner) pairings(stagger int) [][]couple {
	active := e.Active()
	at := func(i int) model.Agent { return active[(i+len(active))%len(active)] }
	firsts := []int{0, 1}
	if len(active)%2 == 1 {
		firsts = append(firsts, -1) // each pairing leaves one agent out
	}
	var pairings [][]couple
	for _, first := range firsts {
		couples := make([]couple, len(active)/2)
		for j := range couples {
			i := first + 2*j
			couples[j] = couple{leader: at(i), follower: at(i + 1), stranger: at(i - 1), round: e.staggered(j, stagger)}
		}
		pairings = append(pairings, couples)
	}
	return pairings
}

// staggered returns the round in which the i-th of some agents acts.
func (e *examiner) staggered(i, stagger int) model.Round { return model.Round((i+stagger)%e.cfg.Q + 1) }

// coupleCases has each couple pull each other in its round of Find-Min, so that the follower
// adopts unless the sums are tied. The follower also pulls the leader in that round of Commitment.
func (e *examiner) coupleCases(stagger int, tied bool, coherence coupleStep) family {
	return func(add func(*testCase)) {
		rng := rand.New(rand.NewPCG(1, uint64(stagger)))
		for _, couples := range e.pairings(stagger) {
			t := newTestCase(e.cfg)
			for _, c := range couples {
				low, high := drawTwoSums(rng, t.m)
				if tied {
					low, high = t.m/2, t.m/2
				}
				t.setVote(c.round, c.leader, low)
				t.setVote(c.round, c.follower, high)
				t.setPeer(model.FindMin, c.round, c.leader, c.follower)
				t.setPeer(model.FindMin, c.round, c.follower, c.leader)
				t.setPeer(model.Commitment, c.round, c.follower, c.leader)
				// A list with no vote for the leader is quicker to audit than its own.
				for round := model.Round(1); int(round) <= t.q; round++ {
					t.setPeer(model.Commitment, round, c.leader, c.follower)
				}
				coherence(t, c)
			}
			add(t)
		}
	}
}

// drawTwoSums returns two that differ, if m allows.
func drawTwoSums(rng *rand.Rand, m model.Residue) (low, high model.Residue) {
	if m == 1 {
		return 0, 0
	}
	low = model.Residue(rng.Uint64N(uint64(m - 1)))
	return low, low + 1 + model.Residue(rng.Uint64N(uint64(m-1-low)))
}

// failLeader has the stranger fail the leader in the couple's round. The leader pushes
// to the follower up to that round, which is too early for an alarm, so the follower decides.
func failLeader(t *testCase, c couple) {
	t.setPeer(model.Coherence, c.round, c.stranger, c.leader)
	for round := model.Round(1); round <= c.round; round++ {
		t.setPeer(model.Coherence, round, c.leader, c.follower)
	}
}

// alarmAtOnce has the leader fail, and push to the follower in the next round alone. Only an alarm can fail that one.
func alarmAtOnce(t *testCase, c couple) {
	t.setPeer(model.Coherence, c.round, c.stranger, c.leader)
	if int(c.round) < t.q {
		t.setPeer(model.Coherence, c.round+1, c.leader, c.follower)
	}
}

// alarmLater is like alarmAtOnce, but the leader has failed ever since round 1.
func alarmLater(t *testCase, c couple) {
	t.setPeer(model.Coherence, 1, c.stranger, c.leader)
	t.setPeer(model.Coherence, c.round, c.leader, c.follower)
}

// alarmCases has each agent, in each round, push an alarm exactly if it had failed when
// the round began, and has each receive one. A member raises none.
func (e *examiner) alarmCases(add func(*testCase)) {
	for _, round := range e.testedRounds() {
		stagger := int(round) - 1
		for _, step := range []coupleStep{failLeader, alarmAtOnce, alarmLater} {
			cases := e.coupleCases(stagger, false, step)
			cases(add)
			if e.cfg.Coalition > 0 && e.budget.repeatWithForger {
				e.withForger(cases)(add)
			}
		}
		if e.cfg.Coalition > 0 {
			add(e.alarmAfterVerificationCase(stagger))
		}
	}
}

// alarmAfterVerificationCase has all hold a forgery that fails every check. Each honest
// agent pushes to the next in one round, and otherwise to the forger. No certificates
// differ, so an agent clashes only if Verification has come before Coherence.
func (e *examiner) alarmAfterVerificationCase(stagger int) *testCase {
	forger := e.Members()[0]
	honest := e.Honest()
	t := e.forgeryCase(forger, noRound, func(*plainCert) *plainCert {
		return emptyForgery(forger).plusVotes(model.Vote{Voter: forger, Round: 1, Value: 1 % e.cfg.M})
	})
	t.setRound(model.Commitment, 1, allTo(forger))
	t.setPhase(model.Coherence, allTo(forger))
	for i, u := range honest {
		t.setPeer(model.Coherence, e.staggered(i, stagger), u, honest[(i+1)%len(honest)])
	}
	// Silence fails the votes and the owner. Otherwise the forger's own votes are omitted.
	if e.cfg.Verify&model.Omissions == 0 {
		t.members = staySilent
	}
	return t
}
