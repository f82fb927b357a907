package plan

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// lossy has the tie-break, and no coalition.
func lossy(n, faulty, q int, loss float64) model.Config {
	cfg := instance(n, faulty, q, 0)
	cfg.Loss = loss
	cfg.TieBreak = true
	return cfg
}

func onGraph(name string, cfg model.Config) model.Config {
	cfg.Graph = &model.Graph{Name: name}
	return cfg
}

func TestTheLeastTriesAndThenTheLeastQ(t *testing.T) {
	unchecked := lossy(12, 0, 0, 0.6)
	unchecked.Verify = model.Sum
	for _, c := range []struct {
		cfg   model.Config
		risk  float64
		tries int
	}{
		{lossy(25, 0, 0, 0.005), 1e-6, 4},
		{lossy(25, 10, 0, 1e-12), 1e-6, 1},
		{lossy(6, 0, 0, 0.9), 0.01, 90},
		{unchecked, 1e-6, 1},
		{onGraph("ring", lossy(12, 0, 0, 0.01)), 1e-4, 4},
	} {
		answer := solve(t, c.cfg, c.risk)
		require.False(t, answer.Unmet(), c)
		assert.Equal(t, c.tries, answer.Tries, c)
		assert.LessOrEqual(t, answer.NoConsensus.High, c.risk, c)
		assert.Equal(t, answer.NoConsensus, solve(t, answer.Config, 0).NoConsensus, c)

		for cfg := answer.Config; cfg.Q > 1; {
			cfg.Q--
			assert.Greater(t, solve(t, cfg, 0).NoConsensus.High, c.risk, cfg)
		}
		fewer := withTries(answer.Config, answer.Tries-1)
		for fewer.Q = 1; answer.Tries > 1 && fewer.Q <= 2*answer.Q; fewer.Q++ {
			assert.Greater(t, solve(t, fewer, 0).NoConsensus.High, c.risk, fewer)
		}
	}
}

func TestGivenTriesAreKept(t *testing.T) {
	keep := func(tries int) *Answer {
		cfg := withTries(lossy(25, 0, 0, 0.005), tries)
		answer, err := Solve(t.Context(), Request{Config: cfg, Risk: 1e-6, KeepTries: true})
		require.NoError(t, err)
		assert.Equal(t, tries, answer.Tries)
		return answer
	}
	assert.False(t, keep(9).Unmet())
	for _, tries := range []int{1, 3} {
		target := keep(tries).Target
		assert.Equal(t, Loss, target.Obstacle)
		assert.Equal(t, &Remedy{Tries: 4, Q: 22}, target.Remedy)
	}
}

func TestMoreRoundsLoseMore(t *testing.T) {
	riskAt := func(q int) odds.Bounds { return solve(t, lossy(25, 0, q, 1e-6), 0).NoConsensus }
	assert.Greater(t, riskAt(10).Low, riskAt(20).High)
	assert.Greater(t, riskAt(40).Low, riskAt(20).High)

	answer := solve(t, lossy(25, 0, 20, 0.005), 0)
	more := solve(t, withTries(answer.Config, answer.MoreTries.Tries), 0)
	assert.Equal(t, answer.MoreTries.Lost, *more.Lost)
	assert.Nil(t, more.MoreTries)
}

func TestATinyLossChangesLittle(t *testing.T) {
	for _, tieBreak := range []bool{false, true} {
		cfg := lossy(30, 5, 20, 0)
		cfg.TieBreak = tieBreak
		want := solve(t, cfg, 0)
		cfg.Loss = 1e-18
		got := solve(t, cfg, 0)
		assert.InEpsilon(t, want.NoConsensus.Low, got.NoConsensus.Low, 1e-5)
		assert.InEpsilon(t, want.NoConsensus.High, got.NoConsensus.High, 1e-5)
		assert.Equal(t, want.Traffic, got.Traffic)
	}
}

func TestNetworkTargetsOutOfReach(t *testing.T) {
	ties := lossy(25, 0, 0, 0.005)
	ties.TieBreak = false
	pieces := lossy(4, 0, 0, 0)
	pieces.Graph = &model.Graph{Edges: model.Edges{{1, 2}, {3, 4}}}
	noCentre := onGraph("star", lossy(5, 1, 0, 0.1))
	noCentre.FaultySet = []model.Agent{1}
	for _, c := range []struct {
		cfg      model.Config
		obstacle Obstacle
		cut      []model.Agent
	}{
		{lossy(6, 0, 0, 1), Loss, nil},
		{ties, Ties, nil},
		{onGraph("ring", lossy(30_000, 0, 0, 0)), Rounds, nil},
		{pieces, Cut, []model.Agent{1, 3}},
		{noCentre, Cut, []model.Agent{2, 3}},
	} {
		answer := solve(t, c.cfg, 1e-6)
		assert.Equal(t, c.obstacle, answer.Target.Obstacle)
		assert.Equal(t, c.cut, answer.Cut)
		assert.Greater(t, answer.NoConsensus.Low, 1e-6, c.obstacle)
	}

	remedy := solve(t, ties, 1e-6).Target.Remedy
	ties = withTries(ties, remedy.Tries)
	ties.M, ties.Q = remedy.M, remedy.Q
	assert.LessOrEqual(t, solve(t, ties, 0).NoConsensus.High, 1e-6)
}

func TestALoneAgentOnANetworkAlwaysAgrees(t *testing.T) {
	for _, cfg := range []model.Config{lossy(5, 4, 0, 0.5), onGraph("ring", lossy(5, 4, 0, 0.5))} {
		answer := solve(t, cfg, 1e-9)
		assert.Equal(t, &Target{Risk: 1e-9, Met: true, QAtLeast: 1}, answer.Target)
		assert.Zero(t, answer.NoConsensus)
	}
}

func TestTrafficCountsEveryTry(t *testing.T) {
	// A draw is the agent itself, the other active one or a faulty one with chances 1/4, 1/4 and 1/2.
	// A message to the other takes 1.5 tries, and arrives with chance 3/4.
	cfg := withTries(lossy(4, 2, 64, 0.5), 2)
	const sent, answered = 0.25 + 0.25*1.5 + 0.5*2, 0.25 + 0.25*0.75*1.5
	assert.EqualValues(t, 2*64*(4*sent+2*answered), solve(t, cfg, 0).Traffic.Messages)

	// The ends of a path of three draw a faulty agent with chance 1/3.
	assert.EqualValues(t, 3*(3*6-2*2.0/3), solve(t, onGraph("ring", lossy(4, 1, 3, 0)), 0).Traffic.Messages)
}

func TestAGraphHeedsCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := solveNetwork(ctx, Request{Config: onGraph("star", lossy(100, 0, 0, 0)), Risk: 0.1})
	require.ErrorIs(t, err, context.Canceled)
}

func BenchmarkNetwork(b *testing.B) {
	for name, cfg := range map[string]model.Config{
		"complete/n=1e6":  lossy(1_000_000, 0, 0, 0.01),
		"regular:8/n=1e3": onGraph("regular:8", lossy(1000, 0, 0, 0.01)),
		"regular:8/n=1e5": onGraph("regular:8", lossy(100_000, 0, 0, 0.01)),
		"torus/n=1e6":     onGraph("torus", lossy(1_000_000, 0, 0, 0.01)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(solve(b, cfg, 1e-6).Q), "q")
			}
		})
	}
}
