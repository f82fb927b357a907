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
		return
	}
	unmet := slices.Concat(unmetVerdicts(r, want), unmetLimits(r))
	if len(unmet) > 0 {
		t.Fatal(strings.Join(unmet, "\n") + "\n\n" + Text(r))
	}
}

func unmetVerdicts(r *properties.Result, want map[properties.Name]properties.Verdict) []string {
	var unmet []string
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if r.Property(name).Name == "" {
			unmet = append(unmet, fmt.Sprintf("%s has no verdict in this result, want %s", name, want[name]))
		}
	}
	for _, p := range r.Properties {
		wanted := cmp.Or(want[p.Name], properties.Passed)
		isBetter := p.Verdict == properties.Proved && wanted == properties.Passed
		if p.Verdict != wanted && !isBetter {
			unmet = append(unmet, fmt.Sprintf("%s is %s, want %s", p.Name, p.Verdict, wanted))
		}
	}
	return unmet
}

// unmetLimits are those of the job's MaxRisk and RequireSafe.
func unmetLimits(r *properties.Result) []string {
	var unmet []string
	for _, risk := range r.Risks {
		if risk.TooHigh {
			unmet = append(unmet, fmt.Sprintf("the risk of %s is %v, above the limit", risk.Name, risk.Probability))
		}
	}
	if r.RequireSafe && r.BestCheat != nil && r.BestCheat.Verdict != properties.Safe {
		unmet = append(unmet, fmt.Sprintf("the best cheat is %s, want safe", r.BestCheat.Verdict))
	}
	return unmet
}
