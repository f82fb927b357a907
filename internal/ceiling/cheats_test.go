package ceiling

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

var gridSize = flag.Int("grid", 32, "instances on which strategies try to beat the ceiling")

// sniper uses at once every freedom that the argument grants. Members read lists,
// steer their own sums until they are asked, and then spoil the rivals that look
// lowest. If choosy, they read on only while their own sums look high, so that
// what they have read depends on their draw.
func sniper(name string, choosy bool) model.Strategy {
	return strategy.New(name, func(c *model.Coalition) model.Moves {
		s := &snipe{Coalition: c, choosy: choosy, unread: c.Honest(), seen: make([]model.Residue, c.Config().N+1)}
		s.steer()
		return model.Moves{Before: s.before, After: s.after}
	})
}

type snipe struct {
	*model.Coalition
	choosy                  bool
	unread, reading, rivals []model.Agent
	seen                    []model.Residue // by label: the sum of the honest votes that were read
}

func (s *snipe) steer() {
	m := s.Config().M
	for _, u := range s.Members() {
		if !s.Asked(u) {
			list := slices.Repeat([]model.Ballot{{To: u}}, s.Config().Q)
			list[0].Value = (m - s.seen[u]) % m
			s.Intend(u, model.NewIntention(list))
		}
	}
}

func (s *snipe) before(phase model.Phase, _ model.Round) {
	m, members := s.Config().M, s.Members()
	switch phase {
	case model.Commitment:
		count := min(len(members), len(s.unread))
		if first := members[0]; s.choosy && s.Asked(first) && (s.seen[first]+s.Intention(first).At(1).Value)%m < m/8 {
			count = 0
		}
		s.reading, s.unread = s.unread[:count], s.unread[count:]
		for i, peer := range s.reading {
			s.Pull(members[i], peer)
		}
	case model.Voting:
		for _, u := range members[:min(len(members), len(s.rivals))] {
			s.Vote(u, model.Ballot{To: s.rivals[0], Value: m - 1 - s.seen[s.rivals[0]]})
			s.rivals = s.rivals[1:]
		}
	}
}

func (s *snipe) after(phase model.Phase, round model.Round) {
	cfg := s.Config()
	if phase == model.Commitment {
		for _, peer := range s.reading {
			list, _ := s.Declared(peer)
			for _, b := range list.Ballots() {
				s.seen[b.To] = (s.seen[b.To] + b.Value) % cfg.M
			}
		}
		s.steer()
	}
	switch {
	case int(round) < cfg.Q:
	case phase == model.Commitment:
		s.rivals = slices.Clone(s.Active()[countRed(cfg):])
		slices.SortStableFunc(s.rivals, func(u, v model.Agent) int { return cmp.Compare(s.seen[u], s.seen[v]) })
	case phase == model.Voting:
		s.holdTheBest()
	}
}

func (s *snipe) holdTheBest() {
	var best model.Certificate
	for i, u := range s.Members() {
		own := s.Own(u)
		votes := slices.DeleteFunc(own.Votes(), func(v model.Vote) bool { return s.IsMember(v.Voter) })
		for round, value := range s.Intention(u).For(u) {
			votes = append(votes, model.Vote{Voter: u, Round: round, Value: value})
		}
		own = own.WithVotes(votes)
		if own.K = own.Sum(s.Config().M); i == 0 || own.K < best.K {
			best = own
		}
	}
	for _, u := range s.Members() {
		s.Hold(u, best)
	}
}

// play runs seeded executions, and hands each to see.
func play(t *testing.T, cfg model.Config, rules model.Rules, s model.Strategy, trials int64, see func(*model.Execution, properties.Facts)) {
	t.Helper()
	p, err := model.New(cfg, rules)
	require.NoError(t, err)
	x, judge := model.NewExecution(p), new(properties.Judge)
	for trial := range trials {
		if err := x.Run(t.Context(), s, &model.Random{Seed: 11, Trial: uint64(trial)}); err != nil {
			t.Fatal(cfg, err)
		}
		see(x, judge.Facts(x))
	}
}

func interval(count, trials int64) stats.Interval { return stats.ClopperPearson(count, trials, 1e-5) }

// redWins also holds each execution to steps 1 and 3.
func redWins(t *testing.T, cfg model.Config, s model.Strategy, trials int64) stats.Interval {
	t.Helper()
	return sampleRed(t, cfg, s, trials).wins
}

// grid has each mix of faults, red honest agents, sealing and tie-break in turn.
// It keeps only instances whose ceiling leaves something to beat. In the first
// turn, those that are not sealed are also ones where spoiling is what pays.
func grid() (all []model.Config) {
	random := rand.New(rand.NewPCG(1, 2))
	for len(all) < *gridSize {
		on := func(bit int) int { return len(all) >> bit & 1 }
		n, members := 5+random.IntN(18), 1+random.IntN(3)
		cfg := config(n, 2+random.IntN(12), members, on(0)*(1+random.IntN(3)), members+on(1)*(1+random.IntN(3)))
		cfg.Sealed, cfg.TieBreak = on(2) == 1, on(3) == 1
		if random.IntN(3) == 0 {
			cfg.M = 1 << random.IntN(7)
		}
		if on(1) == 0 && random.IntN(2) == 0 {
			cfg.Colors = nil
		}
		b, err := Of(cfg)
		if err == nil && b.Ceiling < 0.95 && (on(4) == 1 || cfg.Sealed || b.Lottery > max(0.1, 0.8*b.Excess) && b.Ceiling < b.Reach) {
			all = append(all, cfg)
		}
	}
	return all
}

func TestNoStrategyBeatsTheCeiling(t *testing.T) {
	beatsBareShare := 0
	for _, cfg := range grid() {
		b, best := of(t, cfg), 0.0
		catalogue, err := strategy.Parse("all", cfg)
		require.NoError(t, err)
		for _, s := range append(catalogue, sniper("sniper", false), sniper("choosy", true)) {
			trials := int64(150)
			if slices.Contains([]string{"spoil", "sniper", "choosy"}, s.Name()) {
				trials = 1000
			}
			wins := redWins(t, cfg, s, trials)
			assert.LessOrEqual(t, wins.Low, b.Ceiling, "%s at %+v", s.Name(), cfg)
			best = max(best, wins.Low)
		}
		if best > b.Share+b.Sum()-b.Lottery {
			beatsBareShare++
		}
	}
	t.Logf("a ceiling with its lottery cut to the share is beaten on %d instances", beatsBareShare)
	assert.GreaterOrEqual(t, beatsBareShare, 4, "the grid must be able to refute a ceiling that is too low")
}

// Where one term is most of the excess, a strategy comes close to the ceiling,
// and so beats a ceiling without that term.
func TestTheCeilingIsNearlyMet(t *testing.T) {
	ties := config(8, 16, 1, 0, 1)
	ties.Sealed, ties.TieBreak, ties.M = true, true, 2
	for _, c := range []struct {
		cfg  model.Config
		term func(Bound) float64
		gap  float64
	}{
		{config(12, 10, 1, 0, 1), func(b Bound) float64 { return b.Lottery }, 0.01},
		{config(28, 12, 2, 1, 5), func(b Bound) float64 { return b.Lottery }, 0.01},
		{ties, func(b Bound) float64 { return b.Ties }, 0.13},
	} {
		b, wins := of(t, c.cfg), redWins(t, c.cfg, sniper("sniper", false), 6000)
		assert.LessOrEqual(t, wins.Low, b.Ceiling, c.cfg)
		assert.Greater(t, wins.High, b.Ceiling-c.gap, c.cfg)
		assert.Greater(t, wins.Low, b.Ceiling-c.term(b), c.cfg)
	}
}
