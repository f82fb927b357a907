package claims

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
)

// gather measures the costs, and then samples the runs. It returns the share of the work that was done.
func (o Options) gather(ctx context.Context, costs []*costRun, runs []*run) (float64, error) {
	var tasks []trials.Task
	var samplingWork, costWork float64
	for _, r := range runs {
		task, err := r.task()
		if err != nil {
			return 0, err
		}
		tasks = append(tasks, task)
		samplingWork += r.work()
	}
	for _, r := range costs {
		costWork += r.work()
	}

	done := 0.0
	report := func(work float64) {
		done = work / (costWork + samplingWork)
		if o.Progress != nil {
			o.Progress(done)
		}
	}
	measured := 0.0
	for _, r := range costs {
		if err := r.measure(ctx, o.Rules, o.Seed); err != nil {
			return done, err
		}
		measured += r.work()
		report(measured)
	}
	if err := o.compareWithDefinition(ctx, tasks); err != nil {
		return done, err
	}
	err := trials.Run(ctx, o.Workers, tasks, func(sampled float64) {
		report(measured + sampled*samplingWork)
	})
	return done, err
}

// compareWithDefinition holds the fast path to the definition, once for each preset
// and strategy: on the last instance that it is run on, which is the largest.
func (o Options) compareWithDefinition(ctx context.Context, tasks []trials.Task) error {
	type pairing struct {
		verify   model.Checks
		strategy string
	}
	compared := map[pairing]bool{}
	for _, task := range slices.Backward(tasks) {
		key := pairing{task.Protocol.Config().Verify, verdict.Under(task.Strategy)}
		if compared[key] {
			continue
		}
		compared[key] = true
		err := trials.Compare(ctx, task.Protocol, o.Rules, []model.Strategy{task.Strategy}, task.Seed, task.Todo[0])
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) task() (trials.Task, error) {
	p, err := model.New(r.cfg, r.rules)
	if err != nil {
		return trials.Task{}, err
	}
	return trials.Task{
		Protocol: p,
		Strategy: r.strategy,
		Seed:     r.seed,
		Todo:     trials.Spans{{0, r.trials}},
		Block:    r.block,
	}, nil
}

// work estimates the time that a run takes. It serves only to report progress.
func (r *run) work() float64 {
	return float64(r.trials) * float64(trials.Work(r.cfg))
}

func (r *costRun) work() float64 {
	const slowdown = 5 // measuring the costs of a trial takes about as long as so many trials
	return slowdown * costExecutions * float64(trials.Work(r.cfg))
}
