package reduced

import (
	"fmt"
	"math"
	"slices"
	"sort"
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

// Fits returns an error if an instance is too large. That depends on whether labels break ties.
func Fits(cfg model.Config, byLabel bool) error {
	const remedy = "sample instead (leave out -exhaustive), or see check plan"
	active := cfg.Active()
	if active > maxActive {
		return fmt.Errorf("%d active agents are above the limit of %d for an exhaustive check: %s",
			active, maxActive, remedy)
	}
	if byLabel && sharesColors(cfg) && active > MaxToldApart {
		return fmt.Errorf("%d active agents are above the limit of %d for an exhaustive check "+
			"with a tie-break and shared colours: %s", active, MaxToldApart, remedy)
	}
	cells := findmin.NewSpace(active, 0).Cells()
	if !roundsFit(cfg, cells, cfg.Q) {
		most := sort.Search(cfg.Q, func(q int) bool { return !roundsFit(cfg, cells, q+1) })
		return fmt.Errorf("q = %d is above the limit of %d for an exhaustive check of this size: %s",
			cfg.Q, most, remedy)
	}
	return nil
}

// roundsFit reports whether the instance would be within the limits at some q.
func roundsFit(cfg model.Config, cells, q int) bool {
	a := float64(cfg.Active())
	phaseBits := a * float64(q) * math.Log2(float64(cfg.N))
	weightBits := 2*phaseBits + a*math.Log2(float64(cfg.M)) // the peers of Voting and Find-Min, and the sums
	work := float64(cells) * float64(q) * weightBits
	return q <= maxRounds && phaseBits <= maxPhaseBits && work <= maxWork
}
