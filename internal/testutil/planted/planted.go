// Package planted is a table of changed rules, for the tests of every engine.
// Only tests import it.
package planted

import (
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Change is a variant of the protocol.
type Change struct {
	Name  string
	Rules model.Rules
	// Violates is a property that it breaks. The one bug without it makes no
	// execution good, which leaves agreement and fairness unknown.
	Violates properties.Name
}

// Bugs must never come out clean.
var Bugs = []Change{
	{"never decide when no vote arrived", model.Rules{
		Decide: func(own, held *model.Certificate) (model.Color, bool) { return held.Color, own.NumVotes() > 0 },
	}, properties.Termination},
	{"skip the comparison in Coherence", model.Rules{
		Conflict: func(_, _ *model.Certificate) bool { return false },
	}, properties.Agreement},
	{"compare only k in Coherence", model.Rules{
		Conflict: func(held, pushed *model.Certificate) bool { return held.K != pushed.K },
	}, properties.Agreement},
	{"decide one's own colour", model.Rules{
		Decide: func(own, _ *model.Certificate) (model.Color, bool) { return own.Color, true },
	}, properties.Agreement},
	{"decide a colour that nobody holds", model.Rules{
		Decide: func(_, _ *model.Certificate) (model.Color, bool) { return 1 << 30, true },
	}, properties.Validity},
	{"halve agent 1's tally", model.Rules{
		Tally: func(owner model.Agent, sum, _ model.Residue) model.Residue {
			if owner == 1 {
				return sum / 2
			}
			return sum
		},
	}, properties.Fairness},
	{"verify only the first voter in the ledger", model.Rules{
		Audit: func(held *model.Certificate, entry model.Entry) model.Checks {
			if entry.Round > 1 {
				return 0
			}
			return standard.Audit(held, entry)
		},
	}, properties.Forgery},
	{"adopt the larger k", model.Rules{
		Adopt: func(held, offered *model.Certificate) bool { return offered.K > held.K },
	}, ""},
}

// Harmless changes break no property, but do break a premise of the reduced engine.
var Harmless = []Change{
	{Name: "break ties by label", Rules: model.Rules{
		Adopt: func(held, offered *model.Certificate) bool {
			return offered.K < held.K || offered.K == held.K && offered.Owner < held.Owner
		},
	}},
	{Name: "a tally that is not uniform", Rules: model.Rules{
		Tally: func(_ model.Agent, sum, _ model.Residue) model.Residue { return sum - sum%2 },
	}},
}

var standard = model.Standard()
