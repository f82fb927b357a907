package plan

import (
	"math"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/wire"
	"github.com/fairgossip/fairgossip/model"
)

// Traffic is the cost of one cooperative run, over all agents. Each push, pull
// request and answer is a message, even to oneself. Faulty agents do not answer.
// Each try of a message counts, and acknowledgements do not.
type Traffic struct {
	Rounds int `json:"rounds"`
	// Messages is the mean, to the nearest whole number. Without faults or loss every
	// run sends exactly this many.
	Messages int64 `json:"messages"`
	// Bits is an estimate: it gives every certificate the size CertificateBits.
	Bits          int64 `json:"bits,string"`
	IntentionBits int   `json:"intention_bits"`
	// CertificateBits is the size with the mean number of votes that arrive.
	CertificateBits int `json:"certificate_bits"`
}

// perDraw has the means for one push or pull to a random peer.
type perDraw struct {
	tries   float64 // of the push or the request
	arrives float64 // at an active agent
	answers float64 // the tries of the answer to a pull
}

// traffic is for the complete graph without loss, where a part a/n of the draws finds an active agent.
func traffic(cfg model.Config) *Traffic {
	activePart := float64(cfg.Active()) / float64(cfg.N)
	return trafficOf(cfg, perDraw{tries: 1, arrives: activePart, answers: activePart})
}

// networkTraffic has a message tried until it arrives. One to a faulty agent uses up all its tries.
func networkTraffic(cfg model.Config, draws odds.Draws) *Traffic {
	meanTries := wire.MeanTries(cfg)
	delivered := draws.Active * (1 - cfg.ResidualLoss())
	return trafficOf(cfg, perDraw{
		tries:   draws.Self + draws.Active*meanTries + draws.Faulty*float64(cfg.Tries()),
		arrives: draws.Self + delivered,
		answers: draws.Self + delivered*meanTries,
	})
}

// trafficOf gives means, each rounded to the nearest whole number. In each of the four
// phases the active agents make aq draws, and in two of them the draws are pulls.
func trafficOf(cfg model.Config, each perDraw) *Traffic {
	q := float64(cfg.Q)
	draws := q * float64(cfg.Active())
	sent := draws * each.tries
	answered := draws * each.answers

	sizes := wire.Of(cfg)
	request := float64(sizes.Label)
	vote := float64(sizes.Residue)
	certificate := float64(sizes.Head) + q*each.arrives*float64(sizes.Vote)

	// Commitment, Voting, Find-Min and Coherence, in turn. Then the answers to the two pulls.
	sentBits := sent * (request + vote + request + certificate)
	answeredBits := answered * (float64(sizes.Intention) + certificate)
	return &Traffic{
		Rounds:          4 * cfg.Q,
		Messages:        int64(math.Round(draws * (4*each.tries + 2*each.answers))),
		Bits:            int64(math.Round(sentBits + answeredBits)),
		IntentionBits:   int(sizes.Intention),
		CertificateBits: int(math.Round(certificate)),
	}
}
