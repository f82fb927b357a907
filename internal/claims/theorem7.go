package claims

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// The cheats that read the honest lists. Each needs t to be a constant times n/log n.
const (
	spoil      = "spoil"
	lateCommit = "late-commit"
)

func epsilon(n int) float64 { return 1 / (float64(n) * float64(n)) }

// payoff is a member's expected utility at χ = 0, against what Theorem 4 gives it and ε.
func payoff(r *run) []rate {
	won := wins(r, always, 0)[0]
	won.bound += epsilon(r.cfg.N)
	return []rate{won}
}

// readsTooMuch reports whether a run is spoil where t·q is not small beside the
// honest agents, as t = o(n/log n) makes it in the end. It goes by the instance
// and never by the wins: by what the ceiling grants to spoiling, against ε.
func readsTooMuch(r *run) bool {
	cfg := r.cfg
	cfg.Verify = model.Strict
	b, err := ceiling.Of(cfg)
	return r.name() == spoil && err == nil && b.Lottery > epsilon(cfg.N)
}

func theorem7(e *evidence) Finding {
	const what, bound = "wins", "its share plus 1/n²"
	f := ask(what, bound, slices.DeleteFunc(slices.Clone(e.coalition), readsTooMuch), payoff).compare(atMost, stats.Significance)
	var beyond []*run
	for _, r := range e.coalition {
		if readsTooMuch(r) {
			beyond = append(beyond, r)
		}
	}
	if len(beyond) > 0 {
		last := beyond[len(beyond)-1]
		f.Measurement += fmt.Sprintf(". Up to n = %s the coalition is not small beside n/q, so %s is not judged: there it wins %v for a share of %.3g",
			words.Commas(last.cfg.N), spoil, payoff(last)[0], ceiling.Share(last.cfg))
		if last.cfg.N == e.N && f.Verdict == Supported {
			f.Verdict, f.Measurement = Unknown, f.Measurement+"; use a larger n, or a γ nearer 4"
		}
	}
	growing := ask(what, bound, e.growing, payoff)
	f.Series = append(f.Series, growing.series(AgainstCoalition)...)
	f.Measurement += fmt.Sprintf(". Beyond the theorem's range, %s; %s", threshold(growing, spoil), threshold(growing, lateCommit))
	return f
}

// threshold says from what size a coalition is shown to gain by a strategy.
func threshold(q question, name string) string {
	rates := slices.DeleteFunc(slices.Clone(q.rates), func(r rate) bool { return r.run.name() != name })
	for _, r := range rates {
		if t, n := r.run.cfg.Coalition, float64(r.run.cfg.N); r.interval(stats.Significance/float64(len(rates))).Low > r.bound {
			return fmt.Sprintf("%s is first shown to pay at t = %d, or %.2f n/ln n: it wins %v for a share of %.3g",
				name, t, float64(t)*math.Log(n)/n, r, r.run.membersShare())
		}
	}
	return fmt.Sprintf("%s is not shown to pay up to t = %d", name, rates[len(rates)-1].run.cfg.Coalition)
}

// growingCoalitions go past the range of Theorem 7, in eighths of n/ln n. Spoil
// also gets sizes near a/(q + 1), from which the members can read every honest list.
func (o Options) growingCoalitions(verify model.Checks) (runs []*run) {
	cfg, lists := o.config(o.N, verify), map[int]string{}
	for _, part := range []float64{0.5, 0.8, 0.9, 0.95, 1} {
		lists[int(math.Ceil(part*float64(cfg.Active())/float64(cfg.Q+1)))] = spoil
	}
	for _, eighths := range []float64{0, 1, 2, 4, 5, 6, 7, 8, 10, 12, 16} {
		lists[max(1, int(eighths/8*float64(o.N)/math.Log(float64(o.N))))] = "drop-all," + lateCommit + "," + spoil
	}
	for t := range cfg.Active() {
		if list, ok := lists[t]; ok {
			cfg.Coalition, cfg.Colors = t, []model.Group{{Name: "red", Count: t}, {Name: "blue", Count: cfg.Active() - t}}
			for _, s := range strategies(list, cfg) {
				runs = append(runs, newRun(o, cfg, s, max(1, o.trials(o.N)/4)))
			}
		}
	}
	return runs
}
