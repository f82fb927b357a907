package plan

import (
	"context"
	"math"
	"sort"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// search finds the first q whose upper bound meets the target. The true chance
// falls as q grows, so one q that is shown to miss rules out all below it.
func search(ctx context.Context, spread odds.Spread, cfg model.Config, risk float64) (*Answer, error) {
	var unspread odds.Curve
	riskAt := func(q int) odds.Bounds {
		atQ := cfg
		atQ.Q = q
		return noConsensus(atQ, unspread)
	}
	meets := func(q int) bool { return riskAt(q).High <= risk }
	mayMeet := func(q int) bool { return riskAt(q).Low <= risk }

	// Follow the chain as far as is likely to do, and to the model's limit only if it does not.
	limit := spread.Enough(risk - odds.TieFloor(cfg).High)
	unspread, err := spread.Curve(ctx, limit)
	if err == nil && limit < maxQ && !meets(limit) {
		limit = maxQ
		unspread, err = spread.Curve(ctx, limit)
	}
	if err != nil {
		return nil, err
	}

	q := firstQ(limit, meets)
	target := &Target{Risk: risk, Met: q <= limit, QAtLeast: firstQ(q-1, mayMeet)}
	if !target.Met {
		target.Obstacle = Rounds
	}
	cfg.Q = min(q, limit)
	answer := describe(cfg, unspread)
	answer.Target = target
	return answer, nil
}

// firstQ returns the first q from 1 to limit that passes, or limit + 1. It bisects.
func firstQ(limit int, passes func(q int) bool) int {
	return 1 + sort.Search(limit, func(i int) bool { return passes(i + 1) })
}

// tiesRuleOut reports whether the tie floor, rounded up, leaves no room below the target.
func tiesRuleOut(cfg model.Config, risk float64) bool {
	return reported(odds.TieFloor(cfg)).High >= risk
}

// describeNoQ answers when no q can meet the target. It gives the bounds that hold for any q.
func describeNoQ(cfg model.Config, target *Target) *Answer {
	cfg.Q = 0
	answer := newAnswer(cfg)
	answer.Tie = odds.Bounds{Low: answer.TieFloor.Low, High: 1}
	answer.Unspread = odds.Bounds{Low: 0, High: 1}
	answer.NoConsensus = answer.Tie
	answer.Target = target
	return answer
}

// meet runs a search for q. If m is too small for the target, it runs it to offer a larger m instead.
func meet(cfg model.Config, risk float64, search func(model.Config) (*Answer, error)) (*Answer, error) {
	if !tiesRuleOut(cfg, risk) {
		return search(cfg)
	}
	answer := describeNoQ(cfg, &Target{Risk: risk, Obstacle: Ties})

	// The floor is at most a/2m. So m = a/risk, to the nearest, leaves half of the target to the rest.
	larger := cfg
	larger.M = model.Residue(min(math.Round(float64(cfg.Active())/risk), maxM))
	if tiesRuleOut(larger, risk) {
		return answer, nil
	}
	retry, err := search(larger)
	if err != nil {
		return nil, err
	}
	answer.Target.Remedy = &Remedy{M: larger.M}
	if retry.Target.Met {
		answer.Target.Remedy.Q = retry.Q
		answer.Target.Remedy.Tries = retry.Tries
	}
	return answer, nil
}
