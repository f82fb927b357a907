package unreduced

import (
	"context"
	"errors"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/chance"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// A loss choice has chance.Bound values, as [model.LossSlot] states, and the
// highest few lose the message. The engine tries only two, and weighs them by how
// many values each stands for.
const (
	keptValue = 0
	lostValue = chance.Bound - 1
)

// isLoss includes the higher slots, which are the losses of an agent's further messages in one round.
func isLoss(at model.Address) bool { return at.Slot >= model.LossSlot }

func isLossy(cfg model.Config) bool { return cfg.ResidualLoss() > 0 }

func losesAll(cfg model.Config) bool { return cfg.ResidualLoss() == 1 }

// losingValues returns how many values of a loss choice lose the message.
func losingValues(cfg model.Config) uint64 { return uint64(chance.Of(cfg.ResidualLoss())) }

// roundsResidualLoss reports whether the model loses every try of a resent
// message with a chance that is not exactly loss^tries.
func roundsResidualLoss(cfg model.Config) bool {
	tries := cfg.Tries()
	if tries == 1 {
		return false
	}
	once := words.Decimal(cfg.Loss)
	every := new(big.Rat).SetFrac(arith.Power(once.Num(), tries), arith.Power(once.Denom(), tries))
	return every.Cmp(lossChance(cfg)) != 0
}

// lossChance returns the exact probability that a message is lost.
func lossChance(cfg model.Config) *big.Rat { return big.NewRat(int64(losingValues(cfg)), chance.Bound) }

var errLossMoved = errors.New("the model does not lose messages with the chance that -loss gives: report this as a bug")

// confirmLoss tests that two values can stand for all. It runs the definition with
// every loss choice at either end of the range, and on either side of the threshold.
func confirmLoss(ctx context.Context, p *model.Protocol) error {
	const trialsPerValue = 16
	losing := losingValues(p.Config())
	if losing == 0 {
		return nil
	}
	firstLost := chance.Bound - losing
	lastKept := max(firstLost, 1) - 1

	x := model.NewDefinition(p)
	for _, value := range []uint64{keptValue, lastKept, firstLost, lostValue} {
		for trial := range uint64(trialsPerValue) {
			probe := &lossProbe{others: model.Random{Trial: trial}, value: value, loses: value >= firstLost}
			x.Observer.Message = probe.observe
			if err := x.Run(ctx, nil, probe); err != nil {
				return err
			}
			if probe.failed {
				return errLossMoved
			}
		}
	}
	return nil
}

// lossProbe gives every loss choice one value, and watches what becomes of the messages.
type lossProbe struct {
	others model.Random
	value  uint64
	loses  bool // that value should lose a message between two agents
	failed bool
}

func (p *lossProbe) Choose(at model.Address, bound uint64) uint64 {
	if !isLoss(at) {
		return p.others.Choose(at, bound)
	}
	if bound != chance.Bound {
		p.failed = true
	}
	return p.value
}

func (p *lossProbe) observe(m model.Message) {
	shouldBeLost := p.loses && m.From != m.To
	if m.Lost != shouldBeLost {
		p.failed = true
	}
}
