package sample

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestReferenceNetworks(t *testing.T) {
	rows := reference.Load(t).Networks
	assert.NotEmpty(t, rows)
	for _, want := range rows {
		r := check(t, jobOf(t, want.Instance, ""), Options{Trials: tenth(int64(1e7 / (want.N * want.Q)))})
		assert.Equal(t, 2, r.Format)
		matches(t, r.Wins["1"], want.FirstWins, want.Trials, want)
		matches(t, r.Outcomes.Failure, want.Failure, want.Trials, want)
		matches(t, r.Outcomes.Split, want.Split, want.Trials, want)
	}
}

func TestNetworksAgreeWithTheUnreducedEngine(t *testing.T) {
	agree(t, jobOf(t, reference.Instance{N: 2, Q: 1, M: 2, Coalition: 1, Loss: 0.25}, "drop-all"), 50_000)
	agree(t, jobOf(t, reference.Instance{N: 3, Q: 1, M: 2, Faulty: 1, Graph: "star", Loss: 0.1}, ""), 50_000)
}

func TestTheCompleteGraphIsNoOption(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 7, Q: 4, Faulty: 1, Coalition: 2}, "all")
	plain := check(t, job, Options{Trials: 200})
	assert.Equal(t, 1, plain.Format)
	job.Config.Graph = &model.Graph{Name: "complete"}
	named := check(t, job, Options{Trials: 200})
	assert.Equal(t, plain.Attacks, named.Attacks)
	assert.Equal(t, plain.Wins, named.Wins)
	assert.Equal(t, plain.Costs, named.Costs)

	cfg := model.Default(1000)
	cfg.Graph = job.Config.Graph
	assert.Equal(t, int64(7000), trials.Default(cfg))
	cfg.Loss = 0.001
	assert.Equal(t, int64(300), trials.Default(cfg))
}

func TestFairnessOnANetwork(t *testing.T) {
	fairness := func(in reference.Instance, trials int64) properties.Property {
		return check(t, jobOf(t, in, ""), Options{Trials: trials}).Property(properties.Fairness)
	}
	star := fairness(reference.Instance{N: 8, Q: 6, Graph: "star"}, 2000)
	assert.Equal(t, properties.Violated, star.Verdict)
	assert.Contains(t, star.Detail, `colour "1" wins`)
	lossy := fairness(reference.Instance{N: 8, Loss: 0.01}, 1000)
	assert.Equal(t, properties.Passed, lossy.Verdict)
	assert.Contains(t, lossy.Detail, "of 1,000 executions were good")
	ring := fairness(reference.Instance{N: 32, Graph: "ring"}, 20)
	assert.Equal(t, properties.Unknown, ring.Verdict)
	assert.Contains(t, ring.Detail, "no sampled execution was good: try more rounds")
}

func TestCostsOfTheOptions(t *testing.T) {
	costs := func(in reference.Instance) *properties.Costs {
		in.N, in.Q = 16, 8
		return check(t, jobOf(t, in, ""), Options{Trials: 50}).Costs
	}
	// A residue has 12 bits, and a vote in a certificate 19. Sealing adds 256 to each.
	plain, sealed := costs(reference.Instance{}), costs(reference.Instance{Sealed: true})
	votes := (plain.Bits - 16*8*(4+8*16+12+4+2*20)) / 19
	assert.InDelta(t, plain.Bits+16*8*(8*(256-12)+256)+256*votes, sealed.Bits, 1e-6)
	assert.InDelta(t, plain.Messages, sealed.Messages, 0)

	// Every push and pull is sent. A pull is answered unless it is lost, and one in 16 is to oneself.
	assert.InEpsilon(t, 16*8*(4+2*(1-0.5*15/16)), costs(reference.Instance{Loss: 0.5}).Messages, 0.01)
	// On a ring a ledger has at most three agents.
	ring := costs(reference.Instance{Graph: "ring"})
	assert.Equal(t, 32, ring.Rounds)
	assert.LessOrEqual(t, ring.Memory, 8*16+3*(4+8*16)+2*ring.LargestMessage)
	assert.Less(t, ring.Memory, plain.Memory)
}
