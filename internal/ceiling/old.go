package ceiling

import (
	"github.com/fairgossip/fairgossip/internal/ceiling/ceilingtest"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Contradicts is [ceilingtest.Contradicts] where [Covers] allows it, and otherwise "".
func Contradicts(x *model.Execution, facts properties.Facts) string {
	if Covers(x.Config()) != nil {
		return ""
	}
	return ceilingtest.Contradicts(x, facts)
}
