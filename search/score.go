package search

import (
	"math"

	"github.com/fairgossip/fairgossip/search/internal/program"
)

// candidate is a program, and how it has fared on the trials of one stream.
type candidate struct {
	program  program.Program
	outcomes []outcome
}

// outcome is what one trial brought the coalition.
type outcome struct {
	won, failed bool
	nearMiss    float32       // the credit for a trial that was lost
	passed      program.Edits // those that got a certificate past the rules
}

func (c *candidate) winRate() float64 {
	if len(c.outcomes) == 0 {
		return 0
	}
	wins := 0
	for _, o := range c.outcomes {
		if o.won {
			wins++
		}
	}
	return float64(wins) / float64(len(c.outcomes))
}

// passedEdits returns the edits that got past the rules in any trial.
func (c *candidate) passedEdits() program.Edits {
	var edits program.Edits
	for _, o := range c.outcomes {
		edits |= o.passed
	}
	return edits
}

// scoring says what a trial is worth.
type scoring struct {
	chi        float64 // the penalty for a failure
	nearMisses bool    // whether they earn credit
}

// utility is the scoring that the search maximises.
func (s *searcher) utility() scoring { return scoring{chi: s.job.Chi} }

func (sc scoring) score(o outcome) float64 {
	if o.won {
		return 1
	}
	score := 0.0
	if sc.nearMisses {
		score = float64(o.nearMiss)
	}
	if o.failed {
		score -= sc.chi
	}
	return score
}

// mean returns the mean score of a candidate that has had a trial.
func (sc scoring) mean(c *candidate) float64 {
	sum := 0.0
	for _, o := range c.outcomes {
		sum += sc.score(o)
	}
	return sum / float64(len(c.outcomes))
}

// lead returns by how much a is ahead of b on the trials that both have run, and
// the standard error. That allows for one more trial in which they differ, so it is never 0.
func (sc scoring) lead(a, b *candidate) (mean, stderr float64) {
	count := min(len(a.outcomes), len(b.outcomes))
	if count == 0 {
		return 0, 1
	}
	sum := 0.0
	squares := 1.0
	for i := range count {
		difference := sc.score(a.outcomes[i]) - sc.score(b.outcomes[i])
		sum += difference
		// The conversion forbids a fused multiply-add, which only some machines have.
		squares += float64(difference * difference)
	}
	n := float64(count)
	return sum / n, math.Sqrt(max(1, squares-sum*sum/n)) / n
}

// isAhead reports whether a leads b by more than so many standard errors.
func (sc scoring) isAhead(a, b *candidate, margin float64) bool {
	mean, stderr := sc.lead(a, b)
	return mean > margin*stderr
}
