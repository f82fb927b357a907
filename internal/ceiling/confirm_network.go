package ceiling

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// The examination knows neither graphs nor loss. So those are sampled here, on one small network.
// This is a statistical test: it sees a chance that is far off, and not one that is slightly off.

const probeElections = 2000

// probeOf returns the small network that stands in for cfg's. Its agents differ in degree and role, and with
// so few rounds and so much loss each event of the argument is common.
func probeOf(cfg model.Config) model.Config {
	probe := model.Config{N: 5, Q: 2, M: 125, Faulty: 1, Coalition: 1, Verify: model.Strict, Sealed: true}
	probe.TieBreak = cfg.TieBreak
	probe.Alarm = cfg.Alarm
	if cfg.Loss > 0 {
		probe.Loss = 0.3
	}
	if hasGraph(cfg) {
		probe.Graph = &model.Graph{Edges: model.Edges{{1, 2}, {1, 3}, {2, 3}, {3, 4}, {3, 5}}}
	}
	return probe
}

// premise is an event whose chance the argument takes to be known.
type premise struct {
	name     string
	chance   float64
	happened func(*model.Execution) bool
}

// networkPremises are the events that the terms add up, for the elections of assumed.
func networkPremises(assumed *model.Protocol) []premise {
	cfg := assumed.Config()
	arrives := 1 - cfg.ResidualLoss()
	// reaches is the chance that one draw of u is v, and that messages of a given chance then get there.
	reaches := func(u, v model.Agent, delivered float64) float64 {
		peers := 0.0
		for range assumed.Peers(u) {
			peers++
		}
		switch {
		case u == v:
			return 1 / peers
		case assumed.Linked(u, v):
			return delivered / peers
		}
		return 0
	}
	var all []premise
	for v := model.Agent(1); int(v) <= cfg.N; v++ {
		answered := arrives * arrives
		if assumed.IsFaulty(v) {
			answered = 1
		}
		unaudited := 1.0
		for _, u := range assumed.Honest() {
			for range cfg.Q {
				unaudited *= 1 - reaches(u, v, answered)
			}
			if assumed.IsHonest(v) {
				all = append(all, pushPremises(u, v, reaches(u, v, arrives))...)
			}
		}
		all = append(all, premise{
			name:     fmt.Sprintf("no honest agent gets the list of agent %d", v),
			chance:   unaudited,
			happened: func(x *model.Execution) bool { return !x.Audited(v) },
		})
	}
	return all
}

func pushPremises(u, v model.Agent, chance float64) []premise {
	var all []premise
	for _, phase := range []model.Phase{model.Voting, model.Coherence} {
		all = append(all, premise{
			name:   fmt.Sprintf("the first push of agent %d in %v reaches agent %d", u, phase, v),
			chance: chance,
			happened: func(x *model.Execution) bool {
				peer, arrived := x.Contact(phase, 1, u)
				return peer == v && arrived
			},
		})
	}
	return all
}

// confirmChances fails if the elections of one instance show that an event lacks
// the chance that another gives it. Only a test passes two that differ.
func confirmChances(ctx context.Context, run, assumed model.Config) error {
	p, err := model.New(assumed, model.Rules{})
	if err != nil {
		return err
	}
	all := networkPremises(p)
	counts := make([]int64, len(all))
	err = sampleStrategy(ctx, run, "follow", probeElections, func(_ int64, x *model.Execution, _ properties.Facts) {
		for i, premise := range all {
			if premise.happened(x) {
				counts[i]++
			}
		}
	})
	if err != nil {
		return err
	}
	for i, premise := range all {
		seen := stats.ClopperPearson(counts[i], probeElections, ImpossibleTail)
		if premise.chance < seen.Low || premise.chance > seen.High {
			return fmt.Errorf("%s: on a small network, %s in %d of %d elections, but its chance should be %.3g",
				notAsAssumed, premise.name, counts[i], probeElections, premise.chance)
		}
	}
	return nil
}

// confirmForgery lets a forger try the probe, with enough rounds for its certificate to spread.
func confirmForgery(ctx context.Context, probe model.Config) error {
	const elections = 100
	probe.Q = 16
	var violated []properties.Name
	err := sampleStrategy(ctx, probe, "drop-all", elections, func(_ int64, _ *model.Execution, f properties.Facts) {
		violated = append(violated, f.Violated()...)
	})
	if len(violated) > 0 {
		return fmt.Errorf("%s: on a small network, %s is violated", notAsAssumed, violated[0])
	}
	return err
}

// sampleStrategy shows visit some elections, one at a time.
func sampleStrategy(ctx context.Context, cfg model.Config, name string, elections int64, visit trials.Visit) error {
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return err
	}
	parsed, err := strategy.Parse(name, cfg)
	if err != nil {
		return err
	}
	task := trials.Task{
		Protocol: p,
		Strategy: parsed[0],
		Todo:     trials.Spans{{0, elections}},
		Block:    func() (trials.Visit, trials.EndBlock) { return visit, nil },
	}
	const workers = 1 // so that visit needs no lock
	return trials.Run(ctx, workers, []trials.Task{task}, nil)
}
