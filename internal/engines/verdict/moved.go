package verdict

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/engines/measure"
	"github.com/fairgossip/fairgossip/internal/engines/witness"
	"github.com/fairgossip/fairgossip/properties"
)

// These have moved to package measure.
type (
	Counts  = measure.Counts
	Weights = measure.Weights
)

// These have moved to packages measure, witness and properties.
var (
	NewCounts      = measure.NewCounts
	NewWeights     = measure.NewWeights
	Count          = measure.Count
	AddCounts      = measure.AddCounts
	AddWeights     = measure.AddWeights
	MemberColors   = measure.MemberColors
	DefaultEpsilon = measure.DefaultEpsilon
	FileName       = witness.FileName
	Invariants     = [...]properties.Name{properties.Termination, properties.Agreement, properties.Validity, properties.Forgery}
)

// Format gives way to package support.
const Format = 1

// Survive gives way to blame.Recover.
func Survive(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("a rule panicked: %v", cause)
	}
}
