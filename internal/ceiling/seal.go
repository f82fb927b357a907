package ceiling

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// ImpossibleTail is the chance that a sample is taken to be above a ceiling that it is not above.
// That stops a check or takes its ceiling away, so it must almost never happen.
const ImpossibleTail = 1e-9

// The elections in which the seal is tried. Even one member can read every list
// of so few agents, so any leak wins the members nearly every election.
const (
	sealAgents     = 8
	sealMaxMembers = 3
	sealElections  = 100
)

// confirmSeal lets spoil try the seal, since a check that is safe does not run spoil.
func confirmSeal(ctx context.Context, cfg model.Config) error {
	if !cfg.Sealed {
		return nil
	}
	usual := model.Default(sealAgents)
	small := resize.To(cfg, resize.Size{
		N:         usual.N,
		Q:         usual.Q,
		M:         usual.M,
		Coalition: min(cfg.Coalition, sealMaxMembers),
	})
	return confirmSpoilBelow(ctx, small, newInstance(small).boundByTerms().Ceiling)
}

// confirmSpoilBelow fails if spoil is shown to pass a ceiling, in a leader election.
func confirmSpoilBelow(ctx context.Context, cfg model.Config, ceiling float64) error {
	wins, err := countSpoilWins(ctx, cfg)
	if err != nil {
		return err
	}
	if stats.ClopperPearson(wins, sealElections, ImpossibleTail).Low > ceiling {
		return fmt.Errorf("%s: the seal leaks, as spoil wins %d of %d elections at n = %d",
			notAsAssumed, wins, sealElections, cfg.N)
	}
	return nil
}

func countSpoilWins(ctx context.Context, cfg model.Config) (int64, error) {
	var wins int64
	countWin := func(_ int64, _ *model.Execution, facts properties.Facts) {
		if facts.Consensus() && int(facts.Winner) <= cfg.Coalition {
			wins++
		}
	}
	err := sampleStrategy(ctx, cfg, "spoil", sealElections, countWin)
	return wins, err
}
