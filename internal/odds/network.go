package odds

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
)

// Network bounds the ways in which an honest election can end without a consensus, when
// messages are lost or the graph is not complete. Its methods take the loss that is left
// after any resending, so that one Network serves a search over both that and q.
type Network interface {
	// Unspread bounds, for up to so many rounds, the chance that Find-Min does not bring
	// the winner's certificate to every active agent. It holds whoever the winner is.
	Unspread(ctx context.Context, loss float64, rounds int) (Curve, error)
	// Tie is as the function [Tie].
	Tie(loss float64, q int) Bounds
	// Lost bounds the chance that a lost message makes the certificate with the lowest k fail
	// a check against some agent's ledger. A tie that the protocol leaves open is settled by lot.
	Lost(loss float64, q int) Bounds
	// WithModulus returns the same network for another m.
	WithModulus(m model.Residue) Network
	// Draws says where the active agents' random draws go.
	Draws() Draws
	// Cut returns two active agents that no path of active agents joins, if there are any.
	Cut() (pair [2]model.Agent, isCut bool)
}

// Draws are the shares of all random peers, which add up to 1.
type Draws struct {
	Self, Active, Faulty float64
}

// NewNetwork returns the Network of a valid instance, whose q it ignores.
func NewNetwork(ctx context.Context, cfg model.Config) (Network, error) {
	if !options.Graph.In(cfg).IsOn() {
		return completeNetwork{cfg}, nil
	}
	return newGraphNetwork(ctx, cfg)
}

// bothArrive returns the chance that a pull of another active agent brings an answer.
func bothArrive(loss float64) float64 { return (1 - loss) * (1 - loss) }

// eitherLost is 1 − bothArrive, with its digits when it is small.
func eitherLost(loss float64) float64 { return loss * (2 - loss) }

// lossChecks are those that a lost message can make an honest certificate fail.
const lossChecks = model.Votes | model.Omissions | model.Owner

// ifChecked returns x if cfg makes any of some checks, and otherwise 0.
func ifChecked(cfg model.Config, checks model.Checks, x float64) float64 {
	if cfg.Verify&checks == 0 {
		return 0
	}
	return x
}

// lossIsHarmless reports whether no loss can make a certificate fail a check.
func lossIsHarmless(cfg model.Config) bool {
	return cfg.Loss == 0 || cfg.Active() == 1 || cfg.Verify&lossChecks == 0
}
