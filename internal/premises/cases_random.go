package premises

import (
	"math/rand/v2"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// randomKind is a kind of random test case.
type randomKind struct {
	skewed      bool // each phase leans towards a corner; otherwise model.Random draws the choices
	cheats      bool // the coalition deviates, by default as a single forger
	randomCheat bool // it does so in a random way
}

// randomKinds are taken in turn.
var randomKinds = [...]randomKind{
	{},
	{cheats: true},
	{skewed: true, cheats: true, randomCheat: true},
	{skewed: true, cheats: true},
	{skewed: true},
	{skewed: true, cheats: true},
}

// randomCases are for the faults that nobody thought of. They are always the same ones.
func (e *examiner) randomCases(count int) family {
	return func(add func(*testCase)) {
		rng := newRNG()
		forgers := strategy.Forgers(e.cfg)
		// Changed rules are tested only on what a single forger can offer, and a random cheat offers more.
		standardRules := len(e.given.Changed()) == 0
		for i := range count {
			kind := randomKinds[i%len(randomKinds)]
			t := newTestCase(e.cfg)
			t.freshBackends = i < e.budget.freshCases
			if kind.skewed {
				t.skewPeers(rng, e.budget.allAgentsAtOnce)
				t.skewVotes(rng)
			} else {
				t.copyChoices(&model.Random{Trial: uint64(i)})
			}
			cheats := kind.cheats && len(forgers) > 0
			if cheats && kind.randomCheat && standardRules {
				e.cheatAtRandom(t, rng)
			} else if cheats {
				t.members = followDraws
				t.forger = forgers[i/2%len(forgers)] // every other case has one
			}
			add(t)
		}
	}
}

func (t *testCase) copyChoices(random *model.Random) {
	t.random = random
	labels := uint64(t.n)
	for round := model.Round(1); int(round) <= t.q; round++ {
		for u := model.Agent(1); int(u) <= t.n; u++ {
			for phase := range model.Phase(phases) {
				place := random.Choose(peerAddress(phase, round, u), labels) % labels
				t.setPeer(phase, round, u, model.Agent(place+1))
			}
			t.setVote(round, u, model.Residue(random.Choose(voteAddress(round, u), uint64(t.m))))
		}
	}
}

// skewPeers draws some share of each phase's peers uniformly. The rest all go to one
// agent, or else stay as they are, so that each agent contacts itself and gossip stalls.
//
// In a large instance only Find-Min and Coherence have such a target. A certificate with
// most of the votes would take too long to verify, and a member's every answer too much memory.
func (t *testCase) skewPeers(rng *rand.Rand, isLarge bool) {
	contacts := t.q * t.n
	uniformContacts := [...]int{contacts, contacts, contacts / 2, t.n, 1}
	for phase := range model.Phase(phases) {
		uniform := uniformContacts[rng.IntN(len(uniformContacts))]
		target := model.Agent(rng.IntN(2*t.n) + 1)
		hasTarget := int(target) <= t.n // half of the time
		if isLarge && phase < model.FindMin {
			hasTarget = false
		}
		for round := model.Round(1); int(round) <= t.q; round++ {
			t.setRound(phase, round, func(u model.Agent) model.Agent {
				switch {
				case rng.IntN(contacts) < uniform:
					return model.Agent(rng.IntN(t.n) + 1)
				case hasTarget:
					return target
				}
				return u
			})
		}
	}
}

// skewVotes draws the votes. Half of the time it crowds them round 0, so that there are ties.
func (t *testCase) skewVotes(rng *rand.Rand) {
	t.drawVotes(rng)
	if rng.IntN(2) == 0 {
		nearZero := [...]model.Residue{0, 0, 1 % t.m, t.m - 1}
		t.setEachVote(func() model.Residue { return nearZero[rng.IntN(len(nearZero))] })
	}
}

// cheatAtRandom picks how the members play. Half of the time they also forge, by one edit of anyone's certificate.
func (e *examiner) cheatAtRandom(t *testCase, rng *rand.Rand) {
	plays := [...]memberPlay{followDraws, staySilent, overrideDecoys, declareDecoys}
	t.members = plays[rng.IntN(len(plays))]
	t.membersAdopt = rng.IntN(2) == 0
	// The forgery is made later and on another goroutine, so its randomness is drawn now.
	seed := rng.Int64()
	if rng.IntN(2) == 0 {
		t.forge = func(own []*plainCert) *plainCert { return e.randomForgery(own, seed) }
	}
}

// randomForgery reads each of its choices from another part of the seed.
func (e *examiner) randomForgery(own []*plainCert, seed int64) *plainCert {
	pick := func(part int64, count int) int { return int(seed / part % int64(count)) }
	forgery := own[e.Active()[pick(1, len(e.Active()))]]
	if len(forgery.votes) > 0 {
		edited := e.singleEdits(forgery, pick(7, len(forgery.votes)))
		forgery = edited[pick(1009, len(edited))]
	}
	if pick(1<<40, 2) == 0 {
		return forgery.withK(0) // so that it spreads
	}
	return forgery
}
