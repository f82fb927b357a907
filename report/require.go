package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/properties"
)

// Require stops a test, and prints the result, unless each property in want has
// that verdict and every other is proved or passed. Proved meets a wish for Passed.
// The job's MaxRisk and RequireSafe must be met too. Pass a *testing.T as t.
func Require(t interface {
	Helper()
	Fatal(args ...any)
}, r *properties.Result, want map[properties.Name]properties.Verdict,
) {
	t.Helper()
	if r == nil {
		t.Fatal("there is no result: look at the error that came with it")
	} else if unmet := unmet(r, want); unmet != nil {
		t.Fatal(strings.Join(unmet, "\n") + "\n\n" + Text(r))
	}
}

func unmet(r *properties.Result, want map[properties.Name]properties.Verdict) (all []string) {
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if r.Property(name).Name == "" {
			all = append(all, fmt.Sprintf("%s has no verdict in this result, want %s", name, want[name]))
		}
	}
	for _, p := range r.Properties {
		wanted := cmp.Or(want[p.Name], properties.Passed)
		if p.Verdict != wanted && (p.Verdict != properties.Proved || wanted != properties.Passed) {
			all = append(all, fmt.Sprintf("%s is %s, want %s", p.Name, p.Verdict, wanted))
		}
	}
	for _, risk := range r.Risks {
		if risk.TooHigh {
			all = append(all, fmt.Sprintf("the risk of %s is %v, above the limit", risk.Name, risk.Probability))
		}
	}
	if c := r.BestCheat; r.RequireSafe && c != nil && c.Verdict != properties.Safe {
		all = append(all, fmt.Sprintf("the best cheat is %s, want safe", c.Verdict))
	}
	return all
}
