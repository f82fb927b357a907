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

func traffic(cfg model.Config) *Traffic {
	sizes := wire.Of(cfg)
	q, alive := float64(cfg.Q), float64(cfg.Active())/float64(cfg.N)
	label, residue, intention := float64(sizes.Label), float64(sizes.Residue), float64(sizes.Intention)
	certificate := float64(sizes.Head) + q*alive*float64(sizes.Vote)

	// In each phase every active agent sends q messages. Two phases are pulls.
	sent := q * float64(cfg.Active())
	answers := sent * alive
	return &Traffic{
		Rounds:          4 * cfg.Q,
		Messages:        int64(math.Round(wire.Messages(cfg))),
		Bits:            int64(math.Round(sent*(label+residue+label+certificate) + answers*(intention+certificate))),
		IntentionBits:   int(intention),
		CertificateBits: int(math.Round(certificate)),
	}
}
