package claims

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// costWork is about how many trials it takes as long to measure the costs of one.
const costWork = 5

// gather measures the costs, and then samples the runs. It returns the share that was done.
func (o Options) gather(ctx context.Context, meters []*meter, runs []*run) (done float64, err error) {
	var tasks []trials.Task
	var measured, sampling, total float64
	for _, r := range runs {
		p, err := model.New(r.cfg, r.rules)
		if err != nil {
			return 0, err
		}
		tasks = append(tasks, trials.Task{Protocol: p, Strategy: r.strategy, Seed: r.seed, Todo: trials.Spans{{0, r.trials}}, Block: r.block})
		sampling += float64(r.trials) * float64(trials.Work(r.cfg))
	}
	total = sampling
	for _, m := range meters {
		total += m.work()
	}
	report := func(sampled float64) {
		if done = (measured + sampled*sampling) / total; o.Progress != nil {
			o.Progress(done)
		}
	}
	for _, m := range meters {
		if err := m.measure(ctx, o.Rules, o.Seed); err != nil {
			return done, err
		}
		measured += m.work()
		report(0)
	}
	if err := o.compare(ctx, tasks); err != nil {
		return done, err
	}
	err = trials.Run(ctx, o.Workers, tasks, report)
	return done, err
}

// compare holds the fast path to the definition, once for each preset and strategy:
// on the last instance that it is run on, which is the largest.
func (o Options) compare(ctx context.Context, tasks []trials.Task) error {
	type kind struct {
		verify   model.Checks
		strategy string
	}
	seen := map[kind]bool{}
	for _, t := range slices.Backward(tasks) {
		k := kind{t.Protocol.Config().Verify, verdict.Under(t.Strategy)}
		if seen[k] {
			continue
		}
		seen[k] = true
		if err := trials.Compare(ctx, t.Protocol, o.Rules, []model.Strategy{t.Strategy}, t.Seed, t.Todo[0]); err != nil {
			return err
		}
	}
	return nil
}

func (e *evidence) runs() []*run { return slices.Concat(e.cooperative, e.coalition, e.growing) }

func (m *meter) work() float64 { return costWork * costExecutions * float64(trials.Work(m.cfg)) }

// block counts a block of trials apart, so that the workers share nothing until it ends.
func (r *run) block() (trials.Visit, func(trials.Span) error) {
	counts, usurped := map[outcome]int64{}, r.trials
	var leaders []model.Agent
	visit := func(trial int64, x *model.Execution, f properties.Facts) {
		o, legitimate := observe(x, f)
		if counts[o]++; legitimate != 0 {
			leaders = append(leaders, legitimate)
		}
		if o.usurped {
			usurped = min(usurped, trial)
		}
	}
	return visit, func(trials.Span) error {
		for o, count := range counts {
			r.counts[o] += count
		}
		for _, u := range leaders {
			r.legitimate[u-1]++
		}
		r.usurped = min(r.usurped, usurped)
		return nil
	}
}
