package sample

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/wire"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Costs need every message, which is slow, so they are measured on the first
// few cooperative trials: about costVotes votes' worth.
const (
	costVotes     = 300_000
	maxCostTrials = 100
)

func measureCosts(ctx context.Context, w *worker, seed uint64, trials span) (*properties.Costs, error) {
	cfg := w.protocol.Config()
	sizes := wire.Of(cfg)
	costs := &properties.Costs{Executions: min(trials.size(), maxCostTrials, max(1, int64(costVotes/(cfg.N*cfg.Q))))}
	var messages, bits, rounds int64
	w.x.Observer = model.Observer{
		Round: func(model.Phase, model.Round) { rounds++ },
		Message: func(m model.Message) {
			size := sizes.Label
			switch {
			case m.Kind == model.Pull:
			case m.Phase == model.Commitment:
				size = sizes.Intention
			case m.Phase == model.Voting:
				size = sizes.Residue
			default:
				size = sizes.Certificate(m.Certificate)
			}
			messages, bits, costs.LargestMessage = messages+1, bits+size, max(costs.LargestMessage, size)
		},
	}
	for trial := range costs.Executions {
		if err := w.x.Run(ctx, nil, Choices(seed, nil, trials[0]+trial)); err != nil {
			return nil, err
		}
		costs.Memory = max(costs.Memory, memory(w.x, sizes))
	}
	runs := float64(costs.Executions)
	costs.Rounds, costs.Messages, costs.Bits = int(rounds/costs.Executions), float64(messages)/runs, float64(bits)/runs
	return costs, nil
}

// memory returns the most that an agent holds at Verification: its intention,
// its own and its held certificate, and a ledger with each distinct peer once.
func memory(x *model.Execution, sizes wire.Sizes) (most int64) {
	cfg := x.Config()
	pulledBy := make([]model.Agent, cfg.N+1)
	for _, u := range x.Active() {
		bits := sizes.Intention + sizes.Certificate(x.Own(u)) + sizes.Certificate(x.Held(u))
		for round := model.Round(1); int(round) <= cfg.Q; round++ {
			peer := x.Peer(model.Commitment, round, u)
			if pulledBy[peer] == u {
				continue
			}
			pulledBy[peer], bits = u, bits+sizes.Label
			if !x.IsFaulty(peer) {
				bits += sizes.Intention
			}
		}
		most = max(most, bits)
	}
	return most
}
