package plan

import (
	"context"
	"sort"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// triesSearch finds the least resending, and then the least q, that meets a target on a network.
type triesSearch struct {
	network odds.Network
	cfg     model.Config
	risk    float64
}

// run answers for the least tries that meet the target or, if they are to be kept, for those of s.cfg.
func (s triesSearch) run(ctx context.Context, keepTries bool) (*Answer, error) {
	if !keepTries && s.cfg.Loss > 0 {
		return s.leastTries(ctx)
	}
	given, err := newRisks(ctx, s.network, s.cfg, maxQ)
	if err != nil {
		return nil, err
	}
	if given.firstMeeting(s.risk) > 0 || s.cfg.Loss == 0 {
		return s.answer(given, Rounds), nil
	}
	free, err := s.leastTries(ctx)
	if err != nil {
		return nil, err
	}
	if free.Unmet() {
		return s.answer(given, free.Target.Obstacle), nil
	}
	answer := s.answer(given, Loss)
	answer.Target.Remedy = &Remedy{Tries: free.Tries, Q: free.Q}
	return answer, nil
}

// leastTries describes the most tries if none will do. More tries never raise the risk.
func (s triesSearch) leastTries(ctx context.Context) (*Answer, error) {
	lossless := s.cfg
	lossless.Loss = 0
	ideal, err := newRisks(ctx, s.network, lossless, maxQ)
	if err != nil {
		return nil, err
	}
	obstacle := Loss
	if ideal.firstMeeting(s.risk) == 0 {
		obstacle = Rounds
	}

	// Following Find-Min is the costly part. So first rule out the tries
	// that would be too few even if none of its messages were lost.
	fewest := firstTries(1, func(tries int) bool {
		hopeful := ideal
		hopeful.loss = withTries(s.cfg, tries).ResidualLoss()
		return ctx.Err() != nil || hopeful.firstMeeting(s.risk) > 0
	})
	tried := map[int]risks{}
	tries := firstTries(min(fewest, maxTries), func(tries int) bool {
		if err == nil {
			tried[tries], err = newRisks(ctx, s.network, withTries(s.cfg, tries), maxQ)
		}
		return err != nil || tried[tries].firstMeeting(s.risk) > 0
	})
	if err != nil {
		return nil, err
	}
	return s.answer(tried[min(tries, maxTries)], obstacle), nil
}

// answer describes the first q that meets the target. If there is none, it names the obstacle.
func (s triesSearch) answer(r risks, obstacle Obstacle) *Answer {
	q := r.firstMeeting(s.risk)
	target := &Target{Risk: s.risk, Met: q > 0, QAtLeast: r.firstOpen(s.risk)}
	if !target.Met {
		target.Obstacle = obstacle
		q = maxQ
		if obstacle == Loss {
			q = r.best()
		}
	}
	answer := r.describe(q)
	answer.Target = target
	return answer
}

// moreTries returns the least resending that takes the risk from loss below the other risks.
// It is nil if it is below them already, or if no resending will do.
func moreTries(network odds.Network, a *Answer) *MoreTries {
	const enough = 1e-3 // for when the other risks are large too
	others := max(a.Tie.High+a.Unspread.High, leastRisk)
	if a.Lost == nil || a.Lost.High < min(others, 1) {
		return nil
	}
	lostWith := func(tries int) odds.Bounds {
		return reported(network.Lost(withTries(a.Config, tries).ResidualLoss(), a.Q))
	}
	tries := firstTries(a.Tries+1, func(tries int) bool { return lostWith(tries).High <= min(others, enough) })
	if tries > maxTries {
		return nil
	}
	return &MoreTries{Tries: tries, Lost: lostWith(tries)}
}

// withTries leaves the option off for a single try, so that the answer keeps the older format.
func withTries(cfg model.Config, tries int) model.Config {
	cfg.Resend = tries
	if tries == 1 {
		cfg.Resend = 0
	}
	return cfg
}

// firstTries returns the first number from least up that passes, or one past the limit.
// It is mostly near least, so the steps start small and double.
func firstTries(least int, passes func(tries int) bool) int {
	for step := 1; least <= maxTries; step *= 2 {
		last := min(least+step-1, maxTries)
		if passes(last) {
			return least + sort.Search(last-least, func(i int) bool { return passes(least + i) })
		}
		least = last + 1
	}
	return maxTries + 1
}
