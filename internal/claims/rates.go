package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// rate is how often something happened in a run, and what a claim says of that.
type rate struct {
	run           *run
	count, trials int64
	bound         float64
	color         model.Color // if it is the wins of one colour
}

func (r rate) interval(tail float64) stats.Interval {
	return stats.ClopperPearson(r.count, r.trials, tail)
}

func (r rate) String() string {
	i := r.interval(0.025)
	return fmt.Sprintf("%s of %s %s", words.Commas(r.count), words.Commas(r.trials), words.Interval(i.Low, i.High))
}

// enough is the usual floor for a test of counts: five expected if the claim is tight.
func (r rate) enough() bool { return float64(r.trials)*r.bound >= 5 }

// question is a rate for each run, in order of size, with the words for it.
type question struct {
	what, bound string
	rates       []rate
}

func ask(what, bound string, runs []*run, rates func(*run) []rate) question {
	q := question{what: what, bound: bound}
	for _, r := range runs {
		q.rates = append(q.rates, rates(r)...)
	}
	return q
}

// at returns the rates at one size.
func (q question) at(n int) []rate {
	return slices.DeleteFunc(slices.Clone(q.rates), func(r rate) bool { return r.run.cfg.N != n })
}

func (q question) largest() int { return q.rates[len(q.rates)-1].run.cfg.N }

// series has a line for each strategy. Of several colours it shows the coalition's.
func (q question) series(against string) (all []Series) {
	for _, r := range q.rates {
		if r.trials == 0 || r.color > red {
			continue
		}
		at := slices.IndexFunc(all, func(s Series) bool { return s.Name == r.run.name() })
		if at < 0 {
			at, all = len(all), append(all, Series{Name: r.run.name(), X: against, Y: q.subject(r), Bound: q.bound})
		}
		i, x := r.interval(0.025), r.run.cfg.N
		if against == AgainstCoalition {
			x = r.run.cfg.Coalition
		}
		all[at].Points = append(all[at].Points, Point{x, i.Value, i.Low, i.High, r.bound, r.trials})
	}
	return all
}

func (q question) subject(r rate) string {
	if r.color == 0 {
		return q.what
	}
	return r.run.cfg.Colors[r.color-1].Name + " " + q.what
}

// rare judges "with high probability" at the largest size. The paper names no
// exponent, so there is room between the two verdicts.
func rare(what string, runs []*run, bad event) Finding {
	q := ask(what, "1/√n", runs, func(r *run) []rate { return []rate{r.rate(bad, always, 1/math.Sqrt(float64(r.cfg.N)))} })
	worst := func(n int) rate {
		return slices.MaxFunc(q.at(n), func(a, b rate) int { return cmp.Compare(a.interval(0.025).High, b.interval(0.025).High) })
	}
	first, last := worst(smallestN), worst(q.largest())
	f := Finding{Verdict: Supported, Series: q.series(AgainstN)}
	f.Measurement = fmt.Sprintf("%s: %v %s, and %v %s, where 1/√n = %.2g", what, first, first.run.where(), last, last.run.where(), last.bound)
	switch i := last.interval(stats.Significance / float64(2*len(q.at(q.largest())))); {
	case i.Low > 0.5:
		f.Verdict, f.Command = Contradicted, last.run.command("")
	case i.High > last.bound:
		f.Verdict = Unknown
		f.Measurement += "; that is not shown to be below it: use more trials, or a larger n or γ"
	}
	return f
}

// sides says whether a claim is "at most" or "exactly".
type sides int

const (
	atMost  sides = 1
	exactly sides = 2
)

// compare tests every rate against its bound. All of them together raise a false
// alarm with probability at most level.
func (q question) compare(s sides, level float64) Finding {
	tail := level / float64(int(s)*len(q.rates))
	off := func(r rate) float64 {
		i := r.interval(tail)
		if s == exactly {
			return max(i.Low-r.bound, r.bound-i.High)
		}
		return i.Low - r.bound
	}
	f := Finding{Series: q.series(AgainstN)}
	broken := slices.DeleteFunc(slices.Clone(q.rates), func(r rate) bool { return off(r) <= 0 })
	if len(broken) > 0 {
		// The largest size says most about a claim for large n.
		worst := slices.MaxFunc(broken, func(a, b rate) int {
			return cmp.Or(cmp.Compare(a.run.cfg.N, b.run.cfg.N), cmp.Compare(off(a), off(b)))
		})
		f.Verdict, f.Command = Contradicted, worst.run.command("")
		f.Measurement = q.tell(worst) + "; at some size it fails for " + words.List(names(broken), 12)
		return f
	}
	tested := slices.DeleteFunc(q.at(q.largest()), func(r rate) bool { return !r.enough() || r.color > red })
	if len(tested) == 0 {
		f.Verdict, f.Measurement = Unknown, tooFew(q.largest())
		return f
	}
	high := slices.MaxFunc(tested, func(a, b rate) int { return cmp.Compare(a.interval(tail).High, b.interval(tail).High) })
	f.Verdict, f.Measurement = Supported, fmt.Sprintf("%s; a rate up to %s could be missed", q.tell(high), words.AtMost(high.interval(tail).High, 2))
	if high.run.strategy != nil {
		f.Measurement = fmt.Sprintf("the highest of %s: %s", words.Count(len(tested), "run"), f.Measurement)
	}
	return f
}

func (q question) tell(r rate) string {
	return fmt.Sprintf("%s in %v %s, where %s is %.3g", q.subject(r), r, r.run.where(), q.bound, r.bound)
}

func tooFew(n int) string {
	return fmt.Sprintf("the premise held in too few executions at n = %d: use more trials, or a larger γ", n)
}

func names(rates []rate) (list []string) {
	for _, r := range rates {
		if !slices.Contains(list, r.run.name()) {
			list = append(list, r.run.name())
		}
	}
	return list
}

// both is the finding on a claim in two parts.
func both(a, b Finding) Finding {
	return Finding{gravest(a.Verdict, b.Verdict), a.Measurement + "; " + b.Measurement, cmp.Or(a.Command, b.Command), slices.Concat(a.Series, b.Series)}
}
