package reduced

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

const (
	maxActive    = 16
	maxRounds    = 1000
	maxPhaseBits = 1 << 15 // of the ways for all agents to choose their peers in one phase
	maxWork      = 1e12    // Find-Min's cells × rounds × bits of a weight; n = 16 at γ = 4 is just below
)

// MaxToldApart is the most agents whose certificates Find-Min can tell apart.
const MaxToldApart = 8

// Declines says what in a job the engine does not model, whatever its size, or is "".
func Declines(job properties.Job) string {
	declined := options.Declined(job.Config, options.Sealed, options.TieBreak, options.Alarm)
	if len(declined) > 0 {
		return "the reduced engine does not model " + strings.Join(declined, " or ")
	}
	for _, s := range job.Strategies {
		switch {
		case IsSpoil(s, job.Config):
			if reason := DeclinesSpoil(job); reason != "" {
				return "the reduced engine does not model spoil " + reason
			}
		case !slices.Contains(strategy.Forgers(job.Config), s):
			return fmt.Sprintf("strategy %s is not a single forger", s.Name())
		}
	}
	return ""
}

// IsSpoil reports whether s is the catalogue's spoil, and not only named so.
func IsSpoil(s model.Strategy, cfg model.Config) bool {
	spoil, _ := strategy.Parse("spoil", cfg) // there is none without a coalition
	return slices.Contains(spoil, s)
}

// DeclinesSpoil says why the engine cannot weigh spoil in a job, or is "".
func DeclinesSpoil(job properties.Job) string {
	cfg := job.Config
	changed := job.Rules.Changed()
	switch {
	case cfg.Sealed:
		return "with -sealed"
	case cfg.Coalition != 1 || cfg.Q < cfg.Active()-1:
		return "unless a lone member has the rounds to read every list"
	case allies(cfg)+1 > MaxToldApart:
		return fmt.Sprintf("with more than %d agents of the member's colour", MaxToldApart)
	case slices.Contains(changed, "Tally") || slices.Contains(changed, "Conflict"):
		return "with a changed Tally or Conflict"
	}
	return ""
}

// Fits reports whether an instance is small enough. That depends on whether labels break ties.
func Fits(cfg model.Config, byLabel bool) bool {
	active := cfg.Active()
	tooManyToTellApart := byLabel && sharesColors(cfg) && active > MaxToldApart
	return active <= maxActive && !tooManyToTellApart && roundsFit(cfg)
}

// roundsFit reports whether the q of an instance with few active agents is within the limits.
func roundsFit(cfg model.Config) bool {
	cells := findmin.NewSpace(cfg.Active(), 0).Cells()
	q := cfg.Q
	a := float64(cfg.Active())
	phaseBits := a * float64(q) * math.Log2(float64(cfg.N))
	weightBits := 2*phaseBits + a*math.Log2(float64(cfg.M)) // the peers of Voting and Find-Min, and the sums
	work := float64(cells) * float64(q) * weightBits
	return q <= maxRounds && phaseBits <= maxPhaseBits && work <= maxWork
}
