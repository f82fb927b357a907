package claims

import (
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

const (
	defaultTrials = 4000
	defaultVotes  = 120_000_000 // in one run at the largest size, at most

	costSizeFactor = 16 // costs need few executions, so they go to a size this many times larger
)

// The coalition's colour comes first.
const red model.Color = 1

// evidence is all that is measured under one preset of checks, in order of size.
type evidence struct {
	Options
	cooperative []*run // one for each size
	coalition   []*run // one for each size and strategy, with a small coalition
	growing     []*run // at the largest size, with ever larger coalitions
	costs       []*costRun
}

// need is a set of the kinds of evidence.
type need uint8

const (
	needCooperative need = 1 << iota
	needCoalition
	needGrowing
	needCosts
)

func (n need) has(kind need) bool { return n&kind != 0 }

// newEvidence lists the runs that are needed. It runs none of them.
func newEvidence(o Options, verify model.Checks, needs need) *evidence {
	e := &evidence{Options: o}
	for _, n := range sizes(o.N) {
		cfg := o.instance(n, verify)
		if needs.has(needCooperative) {
			e.cooperative = append(e.cooperative, newRun(o, cfg, nil, o.trials(n)))
		}
		if needs.has(needCoalition) {
			for _, s := range strategies("all", cfg) {
				e.coalition = append(e.coalition, newRun(o, cfg, s, o.trials(n)))
			}
		}
	}
	if needs.has(needGrowing) {
		e.growing = o.growingCoalitions(verify)
	}
	if needs.has(needCosts) {
		for _, n := range sizes(min(costSizeFactor*o.N, largestN)) {
			e.costs = append(e.costs, &costRun{cfg: o.config(n, verify)})
		}
	}
	return e
}

func (e *evidence) runs() []*run {
	return slices.Concat(e.cooperative, e.coalition, e.growing)
}

// sizes returns the powers of two from the smallest size, and then the largest.
func sizes(largest int) []int {
	var all []int
	for n := smallestN; n < largest; n *= 2 {
		all = append(all, n)
	}
	return append(all, largest)
}

// config returns leader election with no coalition.
func (o Options) config(n int, verify model.Checks) model.Config {
	req := request.Request{N: &n, Alpha: &o.Alpha, Gamma: &o.Gamma, Verify: &verify, Coalition: new(0)}
	cfg, _ := req.Config() // it fails only on what validate has refused
	return cfg
}

// instance adds a coalition of √a/4, rounded down. That is o(n/log n), and small enough
// for "hidden" to hold at these sizes. As many honest agents share its colour, or
// Claim 3 would have nothing to say about the executions that it spares.
func (o Options) instance(n int, verify model.Checks) model.Config {
	cfg := o.config(n, verify)
	cfg.Coalition = max(1, int(math.Sqrt(float64(cfg.Active())))/4)
	reds := 2 * cfg.Coalition
	greens := max(1, (cfg.Active()-reds)/3)
	cfg.Colors = []model.Group{
		{Name: "red", Count: reds},
		{Name: "green", Count: greens},
		{Name: "blue", Count: cfg.Active() - reds - greens},
	}
	return cfg
}

// trials returns those of each run with n agents. Small sizes are cheap, so one that
// is k times smaller than the largest gets √k times as many, rounded down.
func (o Options) trials(n int) int64 {
	atLargest := o.Trials
	if atLargest == 0 {
		votes := o.N * model.Rounds(o.N, o.Gamma)
		atLargest = int64(min(defaultTrials, defaultVotes/votes))
	}
	return int64(float64(atLargest) * math.Sqrt(float64(o.N)/float64(n)))
}

func strategies(list string, cfg model.Config) []model.Strategy {
	chosen, _ := strategy.Parse(list, cfg) // these apply to any coalition
	return chosen
}
