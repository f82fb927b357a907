package properties

import (
	"errors"
	"fmt"
	"math"

	"github.com/fairgossip/fairgossip/model"
)

// Job is what an engine is asked to check. Only Config is required.
type Job struct {
	Config model.Config
	Rules  model.Rules

	// Strategies are each run against the honest agents, after the cooperative
	// run. Nil means the single forgers that apply.
	Strategies []model.Strategy

	Chi     float64  // a member's utility is 1 if its colour wins, and -Chi on failure
	Epsilon *float64 // the tolerated gain; nil means 1/n²
	MaxRisk *float64 // a risk shown to be above it fails the check; nil means no limit

	// RequireSafe makes the best cheat count in [Result.Verdict].
	RequireSafe bool

	Workers int    // 0 means all cores. The result does not depend on it.
	Out     string // the folder for traces; with "" none are made

	// Progress, if set, is told the share of the work that is done, by one goroutine at a time.
	Progress func(done float64)
}

const (
	maxWorkers = 4096
	maxChi     = 1e15
)

// Validate reports what is wrong with j, and what would be right.
func (j Job) Validate() error {
	if err := j.Config.Validate(); err != nil {
		return err
	}
	switch {
	case !isBetween(j.Chi, 0, maxChi):
		return fmt.Errorf("χ = %v is out of range: use a penalty from 0 to %g", j.Chi, maxChi)
	case j.Epsilon != nil && !isBetween(*j.Epsilon, 0, math.MaxFloat64):
		return fmt.Errorf("ε = %v is out of range: use a finite gain of 0 or more", *j.Epsilon)
	case j.MaxRisk != nil && !isBetween(*j.MaxRisk, 0, 1):
		return fmt.Errorf("a risk limit of %v is out of range: use a probability from 0 to 1", *j.MaxRisk)
	case j.Workers < 0 || j.Workers > maxWorkers:
		return fmt.Errorf("%d workers is out of range: use 1 to %d", j.Workers, maxWorkers)
	case len(j.Strategies) > 0 && j.Config.Coalition == 0:
		return errors.New("the strategies have no one to play them: use a coalition of at least 1")
	}
	names := map[string]bool{}
	for _, s := range j.Strategies {
		if s == nil || s.Name() == "" || names[s.Name()] {
			return errors.New("a strategy is nil, unnamed or listed twice: give each a name of its own")
		}
		names[s.Name()] = true
	}
	return nil
}

// isBetween is false of NaN.
func isBetween(x, low, high float64) bool { return low <= x && x <= high }
