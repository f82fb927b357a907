package bounded

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// maxAgents is the limit of the examination, which has every agent take every step.
const maxAgents = 10_000

// Accepts returns nil if the engine takes a job. Otherwise it says why not, and what to do.
func Accepts(job properties.Job) error {
	const sample = "sample instead (leave out -exhaustive)"
	cfg := job.Config
	if cfg.N > maxAgents {
		return fmt.Errorf("%s agents are above the limit of %s for an exhaustive check: "+
			"check plan -n %d computes the risk and the ceiling at any size, or %s",
			words.Commas(cfg.N), words.Commas(maxAgents), cfg.N, sample)
	}
	const format = "an exhaustive check of this size gives bounds, which do not cover %s: %s"
	// With these options only the tiniest instances are counted, if any, so a smaller one is no remedy.
	flags := options.Declined(cfg, options.Sealed, options.TieBreak, options.Alarm)
	if len(flags) > 0 {
		return fmt.Errorf(format, strings.Join(flags, " or "), sample)
	}
	if declined := declines(job); declined != "" {
		return fmt.Errorf(format, declined, sample+", or take fewer agents and rounds")
	}
	return nil
}

// declines names the strategies and rules of a job that the engine does not model, or is "".
func declines(job properties.Job) string {
	var declined []string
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
