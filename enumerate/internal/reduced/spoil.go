package reduced

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
)

// In spoil, a lone member reads every list. Its allies are the honest agents of
// its colour, and its rivals are the others. It leaves each rival with k = m − 1,
// by a vote that it did not declare. Its own k is uniform, and its allies get
// theirs from the honest votes alone. From then on it follows the protocol.

// allies returns the number of honest agents with the member's colour.
func allies(cfg model.Config) int {
	if len(cfg.Colors) == 0 {
		return 0
	}
	return cfg.Colors[0].Count - 1
}

// WeighSpoil weighs the run against spoil, unless [DeclinesSpoil] objects to it.
func (e *Engine) WeighSpoil(ctx context.Context) (*measure.Weights, error) {
	v := newVoting(e.cfg, allies(e.cfg))
	runs := [][]findmin.Start{e.spoilStarts(v)}
	results, err := findmin.OverLines(ctx, e.findMinPhase(0), runs, spoilEndingOf)
	if err != nil {
		return nil, err
	}
	e.states += int64(results[0].States)

	h := e.cfg.Active() - 1
	honestPeers := arith.IntPower(e.cfg.N, h*e.cfg.Q) // in one phase
	w := measure.NewWeights()
	w.Total = arith.Product(
		honestPeers,                               // Commitment
		honestPeers, arith.Power(v.m, v.agents+1), // Voting: the peers, and draws for the allies and the member
		e.phaseWays, // Find-Min
		e.phaseWays, // Coherence
	)
	counted := new(big.Int)
	for end, weight := range results[0].Weights {
		arith.Add(counted, weight, e.phaseWays, honestPeers)
		passing := arith.Product(weight, e.spoilCoherenceWays(end), e.spoilCommitmentWays(end))
		addDecided(w, end.winner, passing)
		if end.rivalHolders > 0 {
			arith.Add(w.Accepted, passing) // a rival's certificate has the undeclared vote in it
		}
	}
	setFailure(w, counted)
	return w, nil
}

// spoilEnding is all that the later phases depend on, of the line that Find-Min leaves.
type spoilEnding struct {
	camps        campSizes   // the honest holders of each certificate
	withMember   int         // those of the certificate that the member holds
	rivalHolders int         // those of all the rivals' certificates
	winner       model.Color // if nobody fails
}

// spoilEndingOf reads a line whose tags are colours.
func spoilEndingOf(line findmin.Line) spoilEnding {
	var end spoilEnding
	camps := 0
	for _, c := range line {
		honest := c.Holders
		if c.Member {
			honest--
			end.withMember = int(honest)
		}
		if honest == 0 {
			continue
		}
		color := model.Color(c.Tag)
		if camps == 0 {
			end.winner = color
		} else if color != end.winner {
			end.winner = noWinner
		}
		if color != memberColor {
			end.rivalHolders += int(honest)
		}
		end.camps[camps] = honest
		camps++
	}
	slices.Sort(end.camps[:camps])
	return end
}

// spoilCoherenceWays returns the ways in which no honest agent fails in Coherence.
// Each pushes to its own camp, to the member or to a faulty agent, and the member
// has (honest agents with its certificate + itself + faulty)^q ways.
func (e *Engine) spoilCoherenceWays(end spoilEnding) *big.Int {
	ways := arith.IntPower(end.withMember+1+e.cfg.Faulty, e.cfg.Q)
	for _, size := range end.camps {
		ways.Mul(ways, e.coherence.campWays(int(size), 1))
	}
	return ways
}

// spoilCommitmentWays returns the ways in which no honest agent fails in
// Verification. One that holds a rival's certificate sees the undeclared vote if it
// has pulled the member. So, if votes are checked, they are
//
//	(n − 1)^(rival holders · q) · n^((h − rival holders) · q)
func (e *Engine) spoilCommitmentWays(end spoilEnding) *big.Int {
	n, q := e.cfg.N, e.cfg.Q
	h := e.cfg.Active() - 1
	if e.cfg.Verify&model.Votes == 0 {
		return arith.IntPower(n, h*q)
	}
	return arith.Product(arith.IntPower(n-1, end.rivalHolders*q), arith.IntPower(n, (h-end.rivalHolders)*q))
}
