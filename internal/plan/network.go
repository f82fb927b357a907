package plan

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// solveNetwork is [solveCooperative] under loss or on a graph.
func solveNetwork(ctx context.Context, req Request) (*Answer, error) {
	cfg := req.Config
	network, err := odds.NewNetwork(ctx, cfg)
	if err != nil {
		return nil, err
	}
	pair, isCut := network.Cut()
	switch {
	case !req.hasTarget():
		r, err := newRisks(ctx, network, cfg, cfg.Q)
		if err != nil {
			return nil, err
		}
		answer := r.describe(cfg.Q)
		answer.MoreTries = moreTries(network, answer)
		return answer, nil
	case isCut:
		answer := describeNoQ(cfg, &Target{Risk: req.Risk, Obstacle: Cut})
		answer.Unspread = odds.Bounds{Low: 1, High: 1}
		answer.NoConsensus = answer.Unspread
		answer.Cut = pair[:]
		return answer, nil
	}
	return meet(cfg, req.Risk, func(cfg model.Config) (*Answer, error) {
		search := triesSearch{network: network.WithModulus(cfg.M), cfg: cfg, risk: req.Risk}
		return search.run(ctx, req.KeepTries)
	})
}

// risks gives the risk at each q, for one network and one number of tries.
type risks struct {
	network  odds.Network
	cfg      model.Config
	loss     float64 // that is left after the tries
	unspread odds.Curve
}

func newRisks(ctx context.Context, network odds.Network, cfg model.Config, rounds int) (risks, error) {
	loss := cfg.ResidualLoss()
	unspread, err := network.Unspread(ctx, loss, rounds)
	return risks{network: network, cfg: cfg, loss: loss, unspread: unspread}, err
}

// at bounds the risk, rounded outwards. A tie and a loss are settled before Find-Min, and so are
// independent of it. Their upper bounds are added, as an agent without votes makes both likelier.
func (r risks) at(q int) odds.Bounds {
	if r.cfg.Active() == 1 {
		return odds.Bounds{}
	}
	tie := r.network.Tie(r.loss, q)
	lost := r.network.Lost(r.loss, q)
	before := odds.Bounds{Low: tie.Or(lost).Low, High: min(tie.High+lost.High, 1)}
	return reported(before.Or(r.unspread.At(q)))
}

// lastQ is the largest q worth trying. Past it Find-Min fails no less, as far as the bounds tell.
func (r risks) lastQ() int {
	return max(1, len(r.unspread)-1)
}

// firstMeeting returns the first q whose upper bound is at most risk, or 0.
// It tries each, as more rounds also lose more messages.
func (r risks) firstMeeting(risk float64) int {
	for q := 1; q <= r.lastQ(); q++ {
		mayMeet := r.unspread.At(q).High <= risk || r.cfg.Active() == 1
		if mayMeet && r.at(q).High <= risk {
			return q
		}
	}
	return 0
}

// firstOpen returns the first q that is not shown to miss the target, or one past the limit.
func (r risks) firstOpen(risk float64) int {
	q := 1
	for q <= maxQ && r.at(q).Low > risk {
		q++
	}
	return q
}

// best returns the q with the lowest upper bound.
func (r risks) best() int {
	best := 1
	for q := 2; q <= r.lastQ(); q++ {
		if r.at(q).High < r.at(best).High {
			best = q
		}
	}
	return best
}

func (r risks) describe(q int) *Answer {
	cfg := r.cfg
	cfg.Q = q
	answer := newAnswer(cfg)
	answer.Q = q
	answer.Gamma = gamma(cfg.N, q)
	answer.NoConsensus = r.at(q)
	answer.Tie = reported(r.network.Tie(r.loss, q))
	answer.Unspread = reported(r.unspread.At(q))
	answer.Traffic = networkTraffic(cfg, r.network.Draws())
	if cfg.Loss > 0 {
		answer.Lost = new(reported(r.network.Lost(r.loss, q)))
	}
	if pair, isCut := r.network.Cut(); isCut {
		answer.Cut = pair[:]
	}
	return answer
}
