package bounded

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// The limits are those of the examination, which has every agent take every step in every round.
const (
	maxAgents = 10_000
	maxVotes  = 1_200_000 // n·q, which takes memory
	maxAudits = 4e8       // n·q², which takes time: each agent reads q lists of q votes
	maxCopied = 2e7       // t·h·q²/n, which takes memory: each answer of a member is a copy of its list
)

// Accepts returns nil if the engine takes a job. Otherwise it says why not, and what to do.
func Accepts(job properties.Job) error {
	const sample = "sample instead (leave out -exhaustive)"
	cfg := job.Config
	if cfg.N > maxAgents {
		return fmt.Errorf("%s agents are above the limit of %s for an exhaustive check: "+
			"check plan -n %d computes the risk and the ceiling at any size, or %s",
			words.Commas(cfg.N), words.Commas(maxAgents), cfg.N, sample)
	}
	if most := mostRounds(cfg); cfg.Q > most {
		return fmt.Errorf("q = %d is above the limit of %d for an exhaustive check of this size: "+
			"check plan -n %d -q %d computes the risk and the ceiling, or %s", cfg.Q, most, cfg.N, cfg.Q, sample)
	}
	if declined := declines(job); declined != "" {
		return fmt.Errorf("an exhaustive check of this size gives bounds, which do not cover %s: "+
			"%s, or take fewer agents", declined, sample)
	}
	return nil
}

// mostRounds returns the limit on q for the agents of an instance.
func mostRounds(cfg model.Config) int {
	n := float64(cfg.N)
	most := min(maxVotes/n, math.Sqrt(maxAudits/n))
	if cfg.Coalition > 0 {
		answersEachRound := float64(cfg.Coalition) * float64(cfg.Active()-cfg.Coalition) / n
		most = min(most, math.Sqrt(maxCopied/answersEachRound))
	}
	return int(most)
}

// declines says what in a job the engine does not model, whatever its size, or is "".
func declines(job properties.Job) string {
	declined := options.Declined(job.Config, options.Sealed, options.TieBreak, options.Alarm)
	for _, s := range job.Strategies {
		if !slices.Contains(strategy.Forgers(job.Config), s) {
			declined = append(declined, "strategy "+s.Name())
		}
	}
	for _, rule := range job.Rules.Changed() {
		declined = append(declined, "a changed "+rule)
	}
	return strings.Join(declined, " or ")
}
