package mutants

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/properties"
)

// rates lists every probability that all engines give.
func rates(r *properties.Result) map[string]properties.Probability {
	all := map[string]properties.Probability{"good": *r.Good}
	add := func(run string, o properties.Outcomes, wins map[string]properties.Probability) {
		all[run+" consensus"] = o.Consensus
		all[run+" failure"] = o.Failure
		all[run+" split"] = o.Split
		for color, p := range wins {
			all[run+" wins "+color] = p
		}
	}
	add("cooperative", *r.Outcomes, r.Wins)
	for _, a := range r.Attacks {
		add(a.Strategy, a.Outcomes, a.Wins)
		all[a.Strategy+" accepted"] = a.ForgeryAccepted
	}
	return all
}

func fractions(r *properties.Result) map[string]string {
	all := map[string]string{}
	for name, p := range rates(r) {
		all[name] = p.Exact.String()
	}
	return all
}

// agree asserts that each sampled rate is within five standard deviations, and three events, of the exact one.
func agree(t *testing.T, exact, sampled *properties.Result) {
	t.Helper()
	trials := float64(sampled.Sampling.Trials)
	for name, p := range rates(exact) {
		spread := 5*math.Sqrt(p.Value*(1-p.Value)/trials) + 3*float64(p.Exact.Sign())/trials
		assert.InDelta(t, p.Value, rates(sampled)[name].Value, spread, "%s of %+v", name, exact.Config)
	}
}
