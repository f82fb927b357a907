package claims

import (
	"fmt"
	"math"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// The cheats that read the honest lists. Each needs t to be a constant times n/log n.
const (
	spoil      = "spoil"
	lateCommit = "late-commit"
)

// theorem7 tests the runs within the theorem's range, and then reports on those beyond it.
func theorem7(e *evidence) Finding {
	within := lists.Filter(e.coalition, func(r *run) bool { return !readsTooMuch(r) })
	f := payoffs(within).compare(atMost, stats.Significance)

	if beyond := lists.Filter(e.coalition, readsTooMuch); len(beyond) > 0 {
		largest := last(beyond)
		f.Measurement += fmt.Sprintf(". Up to n = %s the coalition is not small beside n/q, so %s is not judged: "+
			"there it wins %v for a share of %.3g",
			words.Commas(largest.cfg.N), spoil, payoff(largest), ceiling.Share(largest.cfg))
		if largest.cfg.N == e.N && f.Verdict == Supported {
			f.Verdict = Unknown
			f.Measurement += "; use a larger n, or a γ nearer 4"
		}
	}

	growing := payoffs(e.growing)
	f.Series = append(f.Series, growing.series(AgainstCoalition)...)
	f.Measurement += fmt.Sprintf(". Beyond the theorem's range, %s; %s",
		threshold(growing, spoil), threshold(growing, lateCommit))
	return f
}

// epsilon is the gain that is tolerated: 1/n².
func epsilon(n int) float64 {
	return 1 / (float64(n) * float64(n))
}

// payoff is a member's expected utility when failure costs nothing, which is red's
// rate of wins. Its bound is red's share plus epsilon.
func payoff(r *run) rate {
	redWins := colorWins(r, always, 0)[0]
	redWins.bound += epsilon(r.cfg.N)
	return redWins
}

func payoffs(runs []*run) rateSet {
	return collect("wins", "its share plus 1/n²", runs, func(r *run) []rate {
		return []rate{payoff(r)}
	})
}

// readsTooMuch reports whether a run is spoil where t·q is not small beside the
// honest agents, as t = o(n/log n) makes it in the end. It goes by the instance
// and never by the wins: it asks if the ceiling's lottery term is above epsilon.
func readsTooMuch(r *run) bool {
	if r.name() != spoil {
		return false
	}
	cfg := r.cfg
	cfg.Verify = model.Strict
	bound, err := ceiling.Of(cfg)
	return err == nil && bound.Lottery > epsilon(cfg.N)
}

// threshold says from what size a coalition is shown to gain by a strategy.
func threshold(growing rateSet, strategy string) string {
	rates := lists.Filter(growing.rates, func(r rate) bool { return r.run.name() == strategy })
	tail := stats.Significance / float64(len(rates))
	for _, r := range rates {
		if r.interval(tail).Low <= r.bound {
			continue
		}
		members := r.run.cfg.Coalition
		n := float64(r.run.cfg.N)
		return fmt.Sprintf("%s is first shown to pay at t = %d, or %.2f n/ln n: it wins %v for a share of %.3g",
			strategy, members, float64(members)*math.Log(n)/n, r, r.run.membersShare())
	}
	return fmt.Sprintf("%s is not shown to pay up to t = %d", strategy, last(rates).run.cfg.Coalition)
}

// growingCoalitions returns runs at the largest size, with coalitions that go past the range of Theorem 7.
func (o Options) growingCoalitions(verify model.Checks) []*run {
	cfg := o.config(o.N, verify)
	lists := strategiesByCoalition(cfg)
	trials := max(1, o.trials(o.N)/4)
	var runs []*run
	for members := range cfg.Active() {
		list, ok := lists[members]
		if !ok {
			continue
		}
		cfg.Coalition = members
		cfg.Colors = []model.Group{{Name: "red", Count: members}, {Name: "blue", Count: cfg.Active() - members}}
		for _, s := range strategies(list, cfg) {
			runs = append(runs, newRun(o, cfg, s, trials))
		}
	}
	return runs
}

// strategiesByCoalition returns the sizes of coalition to try, each with a comma list of strategies.
func strategiesByCoalition(cfg model.Config) map[int]string {
	lists := map[int]string{}
	// From t = a/(q + 1) the members can read every honest list. Spoil gets parts of that, rounded up.
	for _, part := range []float64{0.5, 0.8, 0.9, 0.95, 1} {
		members := math.Ceil(part * float64(cfg.Active()) / float64(cfg.Q+1))
		lists[int(members)] = spoil
	}
	// All three get eighths of n/ln n, rounded down.
	n := float64(cfg.N)
	for _, eighths := range []float64{0, 1, 2, 4, 5, 6, 7, 8, 10, 12, 16} {
		members := max(1, int(eighths/8*n/math.Log(n)))
		lists[members] = "drop-all," + lateCommit + "," + spoil
	}
	return lists
}
