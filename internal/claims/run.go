package claims

import (
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// run is the trials of one strategy on one instance: those that `check` samples with the same seed.
type run struct {
	cfg      model.Config
	rules    model.Rules
	strategy model.Strategy // nil for the cooperative run
	seed     uint64
	trials   int64

	counts           map[outcome]int64
	legitimate       []int64 // by label - 1: good executions with that Legitimate Winner
	firstWrongWinner int64   // the first trial that breaks Claim 1, or trials if none does
}

func newRun(o Options, cfg model.Config, s model.Strategy, trials int64) *run {
	return &run{
		cfg:              cfg,
		rules:            o.Rules,
		strategy:         s,
		seed:             o.Seed,
		trials:           trials,
		counts:           map[outcome]int64{},
		legitimate:       make([]int64, cfg.Active()),
		firstWrongWinner: trials,
	}
}

// block counts a block of trials apart, so that the workers share nothing until it ends.
func (r *run) block() (trials.Visit, func(trials.Span) error) {
	counts := map[outcome]int64{}
	firstWrongWinner := r.trials
	var legitimateWinners []model.Agent

	visit := func(trial int64, x *model.Execution, facts properties.Facts) {
		o, legitimate := observe(x, facts)
		counts[o]++
		if legitimate != 0 {
			legitimateWinners = append(legitimateWinners, legitimate)
		}
		if o.wrongWinner {
			firstWrongWinner = min(firstWrongWinner, trial)
		}
	}
	end := func(trials.Span) error {
		for o, count := range counts {
			r.counts[o] += count
		}
		for _, u := range legitimateWinners {
			r.legitimate[u-1]++
		}
		r.firstWrongWinner = min(r.firstWrongWinner, firstWrongWinner)
		return nil
	}
	return visit, end
}

// rate counts the executions in which the premise held, and those of them in which the event happened.
func (r *run) rate(happened, premise event, bound float64) rate {
	counted := rate{run: r, bound: bound}
	for o, count := range r.counts {
		if !premise(o) {
			continue
		}
		counted.trials += count
		if happened(o) {
			counted.count += count
		}
	}
	return counted
}

// membersShare is t/a.
func (r *run) membersShare() float64 {
	return float64(r.cfg.Coalition) / float64(r.cfg.Active())
}

// cooperativeName stands where another run has the name of its strategy.
const cooperativeName = "no coalition"

func (r *run) name() string {
	if r.strategy == nil {
		return cooperativeName
	}
	return r.strategy.Name()
}

func (r *run) where() string {
	return verdict.Under(r.strategy) + " at n = " + words.Commas(r.cfg.N)
}

// command samples the same executions. It is "" if the rules are ones that flags cannot give.
func (r *run) command(moreFlags string) string {
	if len(r.rules.Changed()) > 0 {
		return ""
	}
	name := "follow" // the cooperative run comes with any strategy
	if r.strategy != nil {
		name = r.strategy.Name()
	}
	same := &properties.Result{
		Config:     r.cfg,
		Strategies: []string{name},
		Epsilon:    epsilon(r.cfg.N),
		Sampling:   &properties.Sampling{Seed: r.seed, Trials: r.trials},
	}
	return request.Command(same) + moreFlags
}
