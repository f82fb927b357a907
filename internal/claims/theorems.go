package claims

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// The premises of the paper's results.

func always(outcome) bool    { return true }
func good(o outcome) bool    { return o.good }
func notGood(o outcome) bool { return !o.good }

// untied executions are good, and have a Legitimate Winner.
func untied(o outcome) bool      { return o.legitimate != nobody }
func honestLeads(o outcome) bool { return o.legitimate == outsider }

func unfailed(premise event) event { return func(o outcome) bool { return premise(o) && !o.failed } }

// wins returns each colour's rate against its share of the active agents, not counting the first few.
func wins(r *run, premise event, without int) (rates []rate) {
	for i, group := range r.cfg.Colors {
		color, supporters := model.Color(i+1), group.Count
		if color == red {
			supporters -= without
		}
		won := r.rate(func(o outcome) bool { return o.color == color }, premise, float64(supporters)/float64(r.cfg.Active()-without))
		won.color = color
		rates = append(rates, won)
	}
	return rates
}

func (r *run) membersShare() float64 { return float64(r.cfg.Coalition) / float64(r.cfg.Active()) }

func lemma3(e *evidence) Finding { return rare("not good", e.cooperative, notGood) }

func theorem4(e *evidence) Finding {
	fairness := ask("wins", "its share", e.cooperative, func(r *run) []rate { return wins(r, good, 0) })
	return both(rare("no consensus", e.cooperative, func(o outcome) bool { return o.color == 0 }), fairness.compare(exactly, stats.Significance/2))
}

func lemma6(e *evidence) Finding { return rare("not good, at worst", e.coalition, notGood) }

func claim1(e *evidence) Finding {
	q := ask("another agent is the Winner", "the claim", e.coalition, func(r *run) []rate {
		return []rate{r.rate(func(o outcome) bool { return o.usurped }, unfailed(honestLeads), 0)}
	})
	f := Finding{Series: q.series(AgainstN)}
	held := slices.DeleteFunc(slices.Clone(q.rates), func(r rate) bool { return r.trials == 0 })
	broken := slices.DeleteFunc(slices.Clone(held), func(r rate) bool { return r.count == 0 })
	var exceptions, executions int64
	for _, r := range held {
		exceptions, executions = exceptions+r.count, executions+r.trials
	}
	f.Measurement = fmt.Sprintf("%s in %s of the %s executions that met the premise", q.what, words.Commas(exceptions), words.Commas(executions))
	switch {
	case len(broken) > 0:
		first := broken[0].run
		f.Verdict, f.Command = Contradicted, first.command(fmt.Sprint(" -save-trial ", first.usurped))
		f.Measurement += ", under " + words.List(names(broken), 12)
	case len(held) == 0 || held[len(held)-1].run.cfg.N != q.largest():
		f.Verdict, f.Measurement = Unknown, tooFew(q.largest())
	default:
		f.Verdict = Supported
		f.Measurement += ", which came from " + words.List(names(held), 12)
	}
	return f
}

func claim2(e *evidence) Finding {
	members := ask("a member is the Legitimate Winner", "t/a", e.coalition, func(r *run) []rate {
		return []rate{r.rate(func(o outcome) bool { return o.legitimate == member }, untied, r.membersShare())}
	})
	return both(members.compare(exactly, stats.Significance/2), evenness(e.coalition, stats.Significance/2))
}

// evenness tests, in each run, that every agent is the Legitimate Winner equally often.
func evenness(runs []*run, level float64) Finding {
	var worst *run
	least, tests := math.Inf(1), 0
	for _, r := range runs {
		fit := stats.Pearson(r.legitimate, slices.Repeat([]int64{1}, len(r.legitimate)))
		if fit.Degrees == 0 {
			continue
		}
		if tests++; fit.PValue < least {
			worst, least = r, fit.PValue
		}
	}
	if tests == 0 {
		return Finding{Verdict: Unknown, Measurement: "no run has enough for a χ² test over the agents"}
	}
	limit := level / float64(tests)
	f := Finding{Verdict: Supported, Measurement: fmt.Sprintf("over the agents, the least p of %s is %s, where the limit is %.2g",
		words.Count(tests, "χ² test"), words.PValue(least), limit)}
	if least < limit {
		f.Verdict, f.Command = Contradicted, worst.command("")
	}
	return f
}

func claim3(premise event, s sides) func(*evidence) Finding {
	return func(e *evidence) Finding {
		return ask("wins", "its share of the honest agents", e.coalition, func(r *run) []rate {
			return wins(r, premise, r.cfg.Coalition)
		}).compare(s, stats.Significance)
	}
}

func claim4(premise event) func(*evidence) Finding {
	return func(e *evidence) Finding {
		return ask("a member is the Winner", "t/a", e.coalition, func(r *run) []rate {
			return []rate{r.rate(func(o outcome) bool { return o.winner == member }, premise, r.membersShare())}
		}).compare(atMost, stats.Significance)
	}
}
