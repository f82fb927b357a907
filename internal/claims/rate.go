package claims

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// rate is how often something happened in a run, and what a claim says of that.
type rate struct {
	run    *run
	count  int64
	trials int64       // the executions in which the premise held
	bound  float64     // what the claim compares the rate with
	color  model.Color // 0 unless it is the wins of one colour
}

// interval misses the true rate on each side with at most the chance tail.
func (r rate) interval(tail float64) stats.Interval {
	return stats.ClopperPearson(r.count, r.trials, tail)
}

func (r rate) String() string {
	interval := r.interval(stats.Tail95)
	return fmt.Sprintf("%s of %s %s",
		words.Commas(r.count), words.Commas(r.trials), words.Interval(interval.Low, interval.High))
}

// hasEnoughTrials is the usual condition for a test of counts: trials · bound ≥ 5.
func (r rate) hasEnoughTrials() bool {
	const leastExpected = 5
	return float64(r.trials)*r.bound >= leastExpected
}

// isOfRivalColor is true of the wins of a colour that no member has.
func (r rate) isOfRivalColor() bool {
	return r.color > red
}

// rateSet is the rates that one claim is about, in order of size, with the words for them.
type rateSet struct {
	what  string // what is counted
	bound string // what the claim compares it with
	rates []rate
}

func collect(what, bound string, runs []*run, ratesOf func(*run) []rate) rateSet {
	set := rateSet{what: what, bound: bound}
	for _, r := range runs {
		set.rates = append(set.rates, ratesOf(r)...)
	}
	return set
}

// atSize returns the rates of the runs with n agents.
func (s rateSet) atSize(n int) []rate {
	return lists.Filter(s.rates, func(r rate) bool { return r.run.cfg.N == n })
}

func (s rateSet) largestSize() int {
	return last(s.rates).run.cfg.N
}

// series has a line for each strategy. Of several colours it shows the coalition's.
func (s rateSet) series(against string) []Series {
	var all []Series
	for _, r := range s.rates {
		if r.trials == 0 || r.isOfRivalColor() {
			continue
		}
		i := slices.IndexFunc(all, func(line Series) bool { return line.Name == r.run.name() })
		if i < 0 {
			i = len(all)
			all = append(all, Series{Name: r.run.name(), X: against, Y: s.subject(r), Bound: s.bound})
		}
		all[i].Points = append(all[i].Points, r.point(against))
	}
	return all
}

func (r rate) point(against string) Point {
	x := r.run.cfg.N
	if against == AgainstCoalition {
		x = r.run.cfg.Coalition
	}
	interval := r.interval(stats.Tail95)
	return Point{X: x, Value: interval.Value, Low: interval.Low, High: interval.High, Bound: r.bound, Trials: r.trials}
}

// subject is what a rate counts, as in "red wins".
func (s rateSet) subject(r rate) string {
	if r.color == 0 {
		return s.what
	}
	return r.run.cfg.Colors[r.color-1].Name + " " + s.what
}

func (s rateSet) describe(r rate) string {
	return fmt.Sprintf("%s in %v %s, where %s is %.3g", s.subject(r), r, r.run.where(), s.bound, r.bound)
}

// listStrategies names those behind some rates, each once.
func listStrategies(rates []rate) string {
	const mostListed = 12
	var names []string
	for _, r := range rates {
		if !slices.Contains(names, r.run.name()) {
			names = append(names, r.run.name())
		}
	}
	return words.List(names, mostListed)
}

func last[T any](items []T) T {
	return items[len(items)-1]
}
