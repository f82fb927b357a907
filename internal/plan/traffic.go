package plan

import (
	"math"

	"github.com/fairgossip/fairgossip/internal/wire"
	"github.com/fairgossip/fairgossip/model"
)

// Traffic is the cost of one cooperative run, over all agents. Each push, pull
// request and answer is a message, even to oneself. Faulty agents do not answer.
type Traffic struct {
	Rounds int `json:"rounds"`
	// Messages is the mean, to the nearest whole number. Without faults every
	// run sends exactly this many.
	Messages int64 `json:"messages"`
	// Bits is an estimate: it gives every certificate the size CertificateBits.
	Bits          int64 `json:"bits,string"`
	IntentionBits int   `json:"intention_bits"`
	// CertificateBits is the size with the mean number of votes, q·active/n.
	CertificateBits int `json:"certificate_bits"`
}

// traffic gives means, each rounded to the nearest whole number. In each phase the active
// agents send aq messages. Two phases are pulls, of which a part a/n is answered.
func traffic(cfg model.Config) *Traffic {
	q := float64(cfg.Q)
	activePart := float64(cfg.Active()) / float64(cfg.N)
	sent := q * float64(cfg.Active())
	answered := sent * activePart

	sizes := wire.Of(cfg)
	request := float64(sizes.Label)
	vote := float64(sizes.Residue)
	certificate := float64(sizes.Head) + q*activePart*float64(sizes.Vote)

	// Commitment, Voting, Find-Min and Coherence, in turn. Then the answers to the two pulls.
	sentBits := sent * (request + vote + request + certificate)
	answeredBits := answered * (float64(sizes.Intention) + certificate)
	return &Traffic{
		Rounds:          4 * cfg.Q,
		Messages:        int64(math.Round(wire.Messages(cfg))),
		Bits:            int64(math.Round(sentBits + answeredBits)),
		IntentionBits:   int(sizes.Intention),
		CertificateBits: int(math.Round(certificate)),
	}
}
