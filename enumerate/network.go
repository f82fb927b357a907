package enumerate

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// lossBound is that of a loss choice, as [model.LossSlot] states it.
const lossBound = 1e18

// network is an instance with its exact chance of losing a message.
type network struct {
	model.Config
	lost uint64 // of the values of a loss choice
	loss *big.Rat
}

func newNetwork(cfg model.Config) network {
	typed := words.Decimal(cfg.Loss)
	lost := quotient(product(typed.Num(), big.NewInt(lossBound)), typed.Denom())
	return network{cfg, lost.Uint64(), new(big.Rat).SetFrac(lost, big.NewInt(lossBound))}
}

// size is the logarithms of the ways for all active agents to go through one phase.
type size struct{ pulling, pushing, values float64 }

// sizeOf counts a message between two agents as lost or kept, whatever the chances.
func sizeOf(p *model.Protocol) (s size) {
	cfg := p.Config()
	for _, u := range p.Active() {
		others, faulty := float64(cfg.N-1), float64(cfg.Faulty)
		if cfg.Graph != nil {
			others, faulty = -1, 0
			for v := range p.Peers(u) {
				if others++; p.IsFaulty(v) {
					faulty++
				}
			}
		}
		pulls, pushes := 1+others, 1+others
		if cfg.Loss > 0 {
			pulls, pushes = 1+3*others-faulty, 1+2*others
		}
		s.pulling, s.pushing = s.pulling+math.Log10(pulls), s.pushing+math.Log10(pushes)
	}
	q := float64(cfg.Q)
	return size{q * s.pulling, q * s.pushing, q * float64(cfg.Active()) * math.Log10(float64(cfg.M))}
}

// executions is the logarithm of the number of cooperative executions.
func executions(p *model.Protocol) float64 {
	if cfg := p.Config(); cfg.Graph == nil && cfg.Loss == 0 {
		return float64(cfg.Active()*cfg.Q) * (4*math.Log10(float64(cfg.N)) + math.Log10(float64(cfg.M)))
	}
	s := sizeOf(p)
	return 2*s.pulling + 2*s.pushing + s.values
}

var errLossMoved = errors.New("the model does not lose messages with the chance that -loss gives: report this as a bug")

// confirmLoss runs the definition with all loss choices on either side of the
// threshold, as two values are to stand for all of them.
func (n network) confirmLoss(ctx context.Context, p *model.Protocol) error {
	if n.lost == 0 {
		return nil
	}
	x := model.NewDefinition(p)
	for _, value := range []uint64{0, max(1, lossBound-n.lost) - 1, lossBound - n.lost, lossBound - 1} {
		for trial := range uint64(16) {
			choices := &losing{Random: model.Random{Trial: trial}, value: value}
			x.Observer.Message = func(m model.Message) {
				choices.wrong = choices.wrong || m.Lost != (m.From != m.To && value >= lossBound-n.lost)
			}
			if err := x.Run(ctx, nil, choices); err != nil {
				return err
			}
			if choices.wrong {
				return errLossMoved
			}
		}
	}
	return nil
}

// losing gives every loss choice one value.
type losing struct {
	model.Random
	value uint64
	wrong bool
}

func (l *losing) Choose(at model.Address, bound uint64) uint64 {
	if !isLoss(at) {
		return l.Random.Choose(at, bound)
	}
	l.wrong = l.wrong || bound != lossBound
	return l.value
}
