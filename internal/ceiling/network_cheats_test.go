package ceiling

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/ceiling/ceilingtest"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search"
	"github.com/fairgossip/fairgossip/strategy"
)

// redRates are how often red wins, and how often the agent that is easiest to convince decides on it.
type redRates struct{ wins, oneAgent stats.Interval }

// sampleRed also holds each execution to the steps that hold in all.
func sampleRed(t *testing.T, cfg model.Config, s model.Strategy, trials int64) redRates {
	t.Helper()
	var wins int64
	decides := make([]int64, cfg.N+1)
	play(t, cfg, model.Rules{}, s, trials, func(x *model.Execution, f properties.Facts) {
		if broken := ceilingtest.Contradicts(x, f); broken != "" {
			t.Fatalf("%s at %+v: %s", s.Name(), cfg, broken)
		}
		lastRed := x.Color(x.Members()[cfg.Coalition-1])
		if f.Consensus() && f.Winner <= lastRed {
			wins++
		}
		for _, u := range x.Honest() {
			if d := x.Decision(u); d.Decided && d.Color <= lastRed {
				decides[u]++
			}
		}
	})
	return redRates{wins: interval(wins, trials), oneAgent: interval(slices.Max(decides), trials)}
}

func named(t *testing.T, names string, cfg model.Config) []model.Strategy {
	t.Helper()
	strategies, err := strategy.Parse(names, cfg)
	require.NoError(t, err)
	return strategies
}

// networkGrid has each kind of graph in turn, with the alarm. It keeps only
// instances whose bounds leave something to beat.
func networkGrid(t *testing.T) (all []model.Config) {
	t.Helper()
	graphs := []string{"complete", "ring", "torus", "hypercube", "regular:4", "random", "unsealed"}
	losses := []float64{0, 0.002, 0.02, 0.2}
	random := rand.New(rand.NewPCG(5, 6))
	for len(all) < *gridSize/4 {
		members := 1 + random.IntN(2)
		cfg := config(6+2*random.IntN(3), 5+random.IntN(20), members, random.IntN(2), members+random.IntN(3))
		graph := graphs[len(all)%len(graphs)]
		cfg = sealedOn(graph, losses[random.IntN(len(losses))], cfg)
		switch graph {
		case "random":
			cfg.Graph = randomGraph(random, cfg.N, 0.5)
		case "unsealed":
			cfg.Graph = nil
			cfg.Loss = 0
			cfg.Sealed = false
			cfg.Q /= 3
		}
		cfg.TieBreak = random.IntN(2) == 0
		cfg.Resend = random.IntN(3)
		if random.IntN(3) == 0 {
			cfg.M = 4 << random.IntN(4)
		}
		b, err := Of(cfg)
		if err == nil && eachAgent(t, b) < 0.8 {
			all = append(all, cfg)
		}
	}
	return all
}

func TestNothingBeatsTheBoundsOnANetwork(t *testing.T) {
	for i, cfg := range networkGrid(t) {
		b := of(t, cfg)
		each := eachAgent(t, b)
		check := func(s model.Strategy, trials int64) {
			red := sampleRed(t, cfg, s, trials)
			assert.LessOrEqual(t, red.wins.Low, b.Ceiling, "%s at %+v", s.Name(), cfg)
			assert.LessOrEqual(t, red.oneAgent.Low, each, "%s at %+v", s.Name(), cfg)
		}
		for _, s := range named(t, "all", cfg) {
			check(s, 60)
		}
		found, err := search.Best(t.Context(), properties.Job{Config: cfg}, search.Options{Seed: uint64(i), Budget: 400})
		require.NoError(t, err)
		check(found, 300)
	}
}

// cliques has every edge among the agents of each group.
func cliques(groups ...[]model.Agent) *model.Graph {
	g := new(model.Graph)
	for _, group := range groups {
		for i, u := range group {
			for _, v := range group[:i] {
				g.Edges = append(g.Edges, [2]model.Agent{u, v})
			}
		}
	}
	return g
}

// twoFaced is for one member between two halves that hardly talk. It offers each
// half k = 0, by a vote in the name of an agent that only the other half can ask.
func twoFaced(lastOfFirstHalf model.Agent) model.Strategy {
	return strategy.New("two-faced", func(c *model.Coalition) model.Moves {
		m := c.Config().M
		offer := func(member, asker model.Agent) (model.Certificate, bool) {
			far := model.Vote{Voter: c.Honest()[0], Round: 1}
			if asker <= lastOfFirstHalf {
				far.Voter = model.Agent(c.Config().N)
			}
			own := c.Own(member)
			votes := slices.DeleteFunc(own.Votes(), func(v model.Vote) bool { return v.Voter == far.Voter })
			far.Value = (m - own.WithVotes(votes).Sum(m)) % m
			forged := own.WithVotes(append(votes, far))
			forged.K = 0
			return forged, true
		}
		before := func(phase model.Phase, _ model.Round) {
			if phase == model.Coherence {
				c.Idle(c.Members()[0])
			}
		}
		return model.Moves{Before: before, Offer: offer}
	})
}

func TestAStrategyBeatsABoundThatLacksATerm(t *testing.T) {
	const trials = 800

	ties := sealedOn("hypercube", 0.0001, config(8, 20, 1, 0, 1))
	ties.TieBreak = true
	ties.M = 2
	b := of(t, ties)
	assertBetween(t, b.Share+b.Sum()-b.Ties, sampleRed(t, ties, named(t, "follow", ties)[0], trials).wins, b.Ceiling)

	// Only agent 9 can ask the faulty agent, in whose name a vote is invented.
	leaf := sealedOn("complete", 0, config(10, 10, 1, 1, 1))
	leaf.Graph = cliques([]model.Agent{1, 2, 3, 4, 5, 6, 7, 8, 9}, []model.Agent{9, 10})
	b = of(t, leaf)
	invents := sampleRed(t, leaf, named(t, "invent", leaf)[0], trials)
	assertBetween(t, b.Share+b.Sum()-b.Unaudited, invents.wins, b.Ceiling)

	// One honest edge joins the halves, and the member is in both.
	halves := sealedOn("complete", 0, config(21, 9, 1, 0, 1))
	halves.Graph = cliques(
		[]model.Agent{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
		[]model.Agent{1, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21},
		[]model.Agent{11, 12},
	)
	b = of(t, halves)
	red := sampleRed(t, halves, twoFaced(11), trials)
	assertBetween(t, b.Share+b.Sum()-b.Apart, red.wins, b.Ceiling)
	assertBetween(t, b.Share+b.Sum()-b.Apart, red.oneAgent, eachAgent(t, b))
}

func assertBetween(t *testing.T, withoutTerm float64, seen stats.Interval, bound float64) {
	t.Helper()
	t.Logf("sampled %.3f: the bound is %.3f, and %.3f without the term", seen.Value, bound, withoutTerm)
	assert.Greater(t, seen.Low, withoutTerm)
	assert.LessOrEqual(t, seen.Low, bound)
}
