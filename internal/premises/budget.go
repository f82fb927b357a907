package premises

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
)

// budget bounds the work of an examination. It counts work and not time, so
// that an instance gets the same tests on every machine.
type budget struct {
	messages    int // in each family of test cases, on one backend
	pairs       int // of certificates, put to a standard rule
	sums        int // put to the standard Tally, for one agent
	draws       int // of each kind, from model.Random
	randomCases int
	freshCases  int // the first random ones, which get executions of their own

	allAgentsAtOnce  bool // the cases are those of cases_large.go
	alwaysObserve    bool // every case also runs with an observer, and not only the first random ones
	repeatWithForger bool // the cases for Find-Min and Coherence also run with a coalition
}

var (
	thorough = budget{
		messages: 4_000_000, pairs: 20_000_000, sums: maxSums, draws: 100_000, randomCases: 240,
		freshCases: 24, alwaysObserve: true, repeatWithForger: true,
	}
	quick = budget{messages: 20_000, pairs: 50_000, sums: 4096, draws: 10_000, randomCases: 24, freshCases: 24}
	large = budget{
		messages: 700_000, pairs: 2_000_000, sums: 1024, draws: 100_000, randomCases: 240,
		freshCases: 2, allAgentsAtOnce: true,
	}
	// long is for the long part of parts.go. Its one random case has no coalition.
	long = budget{randomCases: 1, allAgentsAtOnce: true}
)

const (
	// Above maxThorough active agents, a thorough examination would take too long, and the large one is made.
	maxThorough = 16
	// That one runs on the real instance up to maxLarge agents.
	maxLarge = 10_000
	// staggeredMessages is its budget for a family that has a case for each stagger. The default q fits at maxLarge.
	staggeredMessages = 120_000_000
	// maxVotesInMemory bounds n·q over all workers, for about 500 MiB.
	maxVotesInMemory = 800_000
)

// plan returns the instance that [Examine] makes its tests on, and their budget.
func plan(cfg model.Config) (model.Config, budget) {
	switch {
	case cfg.Active() <= maxThorough:
		return withFewFaulty(cfg), thorough
	case cfg.N <= maxLarge:
		return cfg, large
	}
	return withFewFaulty(cfg), large
}

// workersWithin returns as many of the workers as memory allows, if each runs an execution of cfg.
func workersWithin(cfg model.Config, workers int) int {
	return max(1, min(workers, maxVotesInMemory/(cfg.N*cfg.Q)))
}

// However large an execution is, so many are run.
const (
	leastCases  = 2
	leastRounds = 8
	leastSums   = 8
)

// withFewFaulty returns cfg if n is small. Otherwise a few faulty agents stand for the rest.
func withFewFaulty(cfg model.Config) model.Config {
	const maxN, maxFaulty = 40, 4
	if cfg.N <= maxN {
		return cfg
	}
	return resize.FewOfEachRole(cfg, cfg.Active(), min(cfg.Faulty, maxFaulty), cfg.Q)
}

// smallInstance returns the instance for a quick examination: cfg if it is small,
// and otherwise a small one with the same roles.
func smallInstance(cfg model.Config) model.Config {
	const maxN, maxQ, maxFaulty = 6, 8, 2
	if cfg.N <= maxN && cfg.Q <= maxQ {
		return cfg
	}
	faulty := min(cfg.Faulty, maxFaulty)
	active := min(cfg.Active(), maxN-faulty)
	return resize.FewOfEachRole(cfg, active, faulty, min(cfg.Q, maxQ))
}

// messagesIn returns the cost of an execution of the definition. A list counts as one message for every 16 ballots.
func messagesIn(cfg model.Config) int { return cfg.N * cfg.Q * (phases + cfg.Q/16) }

// affordable returns how many of the wanted executions the budget allows a family.
func (e *examiner) affordable(wanted int) int {
	return min(wanted, max(leastCases, e.budget.messages/messagesIn(e.cfg)))
}

// testedRounds returns the rounds that get test cases of their own: all, unless q is large.
func (e *examiner) testedRounds() []model.Round {
	casesPerRound := 2 * e.cfg.N
	affordable := e.affordable(e.cfg.Q*casesPerRound) / casesPerRound
	var rounds []model.Round
	for _, index := range pickBelow(uint64(e.cfg.Q), max(leastRounds, affordable)) {
		rounds = append(rounds, model.Round(index+1))
	}
	return rounds
}

// testedStaggers returns those of a large instance: all q, unless q is far above the default.
func (e *examiner) testedStaggers() []int { return e.affordableOf(e.cfg.Q) }

// affordableOf returns the numbers of the cases of a large instance, out of so many in a
// family. It takes no more than q, and fewer if q is far above the default.
func (e *examiner) affordableOf(cases int) []int {
	affordable := min(e.cfg.Q, staggeredMessages/messagesIn(e.cfg))
	var numbers []int
	for _, number := range pickBelow(uint64(cases), max(leastRounds, affordable)) {
		numbers = append(numbers, int(number))
	}
	return numbers
}

// testedSums returns the sums of votes that get test cases of their own: all, unless m is large.
func (e *examiner) testedSums() []uint64 {
	const maxCovered, sample = 4096, 256
	wanted := maxCovered
	if e.cfg.M > maxCovered {
		wanted = sample // not all can be tested, and a larger part would add little
	}
	return pickBelow(uint64(e.cfg.M), max(leastSums, e.affordable(wanted)))
}

// scope says how few of the rounds and sums are tested, or is "" if all are.
func (e *examiner) scope() string {
	if e.budget.allAgentsAtOnce {
		return e.largeScope()
	}
	var limits []string
	rounds := len(e.testedRounds())
	if rounds < e.cfg.Q {
		limits = append(limits, fmt.Sprintf("in %d of the %d rounds", rounds, e.cfg.Q))
	}
	sums := len(e.testedSums())
	if model.Residue(sums) < e.cfg.M {
		limits = append(limits, fmt.Sprintf("on %d of the sums", sums))
	}
	return joinLimits(limits...)
}

func (e *examiner) largeScope() string {
	rounds := "every round"
	if tested := len(e.testedStaggers()); tested < e.cfg.Q {
		rounds = fmt.Sprintf("%d of the %d rounds", tested, e.cfg.Q)
	}
	untested := "peer"
	if model.Residue(len(e.testedSums())) < e.cfg.M {
		untested = "peer or sum"
	}
	scope := fmt.Sprintf("on every agent in %s, though not with every %s", rounds, untested)
	batches := ceilDiv(e.cfg.Coalition, len(e.Honest()))
	if len(e.affordableOf(batches)) < batches {
		return joinLimits(scope, "nor with every member as a forger")
	}
	return scope
}

func joinLimits(limits ...string) string {
	limits = slices.DeleteFunc(limits, func(limit string) bool { return limit == "" })
	return strings.Join(limits, ", ")
}

// pickBelow returns the numbers below bound, in order. If they are more than wanted, it
// picks about so many: both ends, the middle, the edges of powers of two, and others at random.
func pickBelow(bound uint64, wanted int) []uint64 {
	var picked []uint64
	if bound <= uint64(wanted) {
		for x := range bound {
			picked = append(picked, x)
		}
		return picked
	}
	picked = []uint64{0, 1, bound / 2, bound - 2, bound - 1}
	for power := uint64(2); power < bound && len(picked) < wanted/2; power *= 2 {
		picked = append(picked, power-1, power)
	}
	rng := newRNG()
	for len(picked) < wanted {
		picked = append(picked, rng.Uint64N(bound))
	}
	slices.Sort(picked)
	return slices.Compact(picked)
}

// newRNG has a fixed seed. It does not use model.Random, which is itself under test.
func newRNG() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }
