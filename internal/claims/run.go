package claims

import (
	"github.com/fairgossip/fairgossip/internal/request"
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

	counts     map[outcome]int64
	legitimate []int64 // by label - 1: good executions with that Legitimate Winner
	usurped    int64   // the first trial that breaks Claim 1, or trials if none does
}

// outcome is what the claims ask of one execution.
type outcome struct {
	good   bool // by Definition 2, or by Definition 5 if there is a coalition
	failed bool
	color  model.Color // of a consensus

	// These are set only in a good execution with a coalition.
	legitimate role // nobody if the lowest value is shared
	winner     role // nobody if the execution failed
	usurped    bool // the Legitimate Winner is honest, and the Winner is another agent
}

type role uint8

const (
	nobody role = iota
	member
	outsider
)

func roleOf(x *model.Execution, u model.Agent) role {
	switch {
	case u == 0:
		return nobody
	case x.IsMember(u):
		return member
	}
	return outsider
}

func newRun(o Options, cfg model.Config, s model.Strategy, trials int64) *run {
	return &run{
		cfg: cfg, rules: o.Rules, strategy: s, seed: o.Seed, trials: trials,
		counts: map[outcome]int64{}, legitimate: make([]int64, cfg.Active()), usurped: trials,
	}
}

func observe(x *model.Execution, f properties.Facts) (o outcome, legitimate model.Agent) {
	o = outcome{good: f.Good || f.Audited && f.Coherent && f.Hidden, failed: f.Failed, color: f.Winner}
	if !o.good || len(x.Members()) == 0 {
		return o, 0
	}
	legitimate = legitimateWinner(x)
	o.legitimate = roleOf(x, legitimate)
	if !o.failed {
		// It is coherent, so every honest agent holds this certificate.
		winner := x.Held(x.Honest()[0]).Owner
		o.winner, o.usurped = roleOf(x, winner), o.legitimate == outsider && winner != legitimate
	}
	return o, legitimate
}

// legitimateWinner returns the agent with the lowest value: k for an honest
// agent, and for a member k*, the tally of the votes declared for it. The paper
// takes that agent to be unique, so a tie gives 0.
func legitimateWinner(x *model.Execution) (winner model.Agent) {
	m := x.Config().M
	var lowest model.Residue
	for i, u := range x.Active() {
		k := x.Own(u).K
		if x.IsMember(u) {
			k = x.Rules().Tally(u, model.Certificate{}.WithVotes(x.Declared(u)).Sum(m), m)
		}
		if i == 0 || k < lowest {
			winner, lowest = u, k
		} else if k == lowest {
			winner = 0
		}
	}
	return winner
}

// event is a set of outcomes.
type event func(outcome) bool

// rate counts the executions in which the premise held, and those of them with the event.
func (r *run) rate(e, premise event, bound float64) rate {
	counted := rate{run: r, bound: bound}
	for o, count := range r.counts {
		if !premise(o) {
			continue
		}
		if counted.trials += count; e(o) {
			counted.count += count
		}
	}
	return counted
}

func (r *run) name() string {
	if r.strategy == nil {
		return "no coalition"
	}
	return r.strategy.Name()
}

func (r *run) where() string {
	return verdict.Under(r.strategy) + " at n = " + words.Commas(r.cfg.N)
}

// command samples the same executions, unless the rules are ones that flags cannot give.
func (r *run) command(extra string) string {
	if len(r.rules.Changed()) > 0 {
		return ""
	}
	same := &properties.Result{Config: r.cfg, Epsilon: epsilon(r.cfg.N), Sampling: &properties.Sampling{Seed: r.seed, Trials: r.trials}}
	same.Strategies = []string{"follow"} // the cooperative run comes with any strategy
	if r.strategy != nil {
		same.Strategies[0] = r.strategy.Name()
	}
	return request.Command(same) + extra
}
