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

// ImpossibleTail is the chance that a sample is taken to be above a ceiling that it is not above.
// That stops a check or takes its ceiling away, so it must almost never happen.
const ImpossibleTail = 1e-9

// sealHolds lets spoil try the seal, as a check that is safe does not run it. The members
// of this small instance read every list, so any leak wins them nearly every election.
func sealHolds(ctx context.Context, cfg model.Config) error {
	if !cfg.Sealed {
		return nil
	}
	small := model.Default(8)
	small.Coalition, small.Sealed, small.TieBreak = min(cfg.Coalition, 3), true, cfg.TieBreak
	return holdsSpoil(ctx, small, newInstance(small).bound(1).Ceiling)
}

// holdsSpoil fails if spoil is shown to pass a ceiling, in a leader election.
func holdsSpoil(ctx context.Context, cfg model.Config, ceiling float64) error {
	const runs = 100
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return err
	}
	spoil, err := strategy.Parse("spoil", cfg)
	if err != nil {
		return err
	}
	var wins int64
	count := func(_ int64, _ *model.Execution, f properties.Facts) {
		if f.Consensus() && int(f.Winner) <= cfg.Coalition {
			wins++
		}
	}
	task := trials.Task{Protocol: p, Strategy: spoil[0], Todo: trials.Spans{{0, runs}}}
	task.Block = func() (trials.Visit, func(trials.Span) error) { return count, nil }
	if err := trials.Run(ctx, 1, []trials.Task{task}, nil); err != nil {
		return err
	}
	if stats.ClopperPearson(wins, runs, ImpossibleTail).Low > ceiling {
		return fmt.Errorf("%s: the seal leaks, as spoil wins %d of %d elections at n = %d", notAsAssumed, wins, runs, cfg.N)
	}
	return nil
}
