// Package verdict turns what an engine measured into a result, so that all
// engines define rates, gains and verdicts alike.
package verdict

import (
	"fmt"
	"math/big"
	"runtime"
	"time"

	"github.com/fairgossip/fairgossip/internal/base/files"
	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Format is that of the results that this version writes.
const Format = 1

// Above this many colours, wins are listed for the coalition's only.
const listedColors = 1000

// Report is a result in the making.
type Report struct {
	Job      properties.Job // with its defaults filled in
	Protocol *model.Protocol
	Result   *properties.Result

	start     time.Time
	intervals map[intervalKey]stats.Interval
}

type intervalKey struct {
	count, trials int64
	tail          float64
}

// New validates a job and starts its result, with every property unknown.
func New(job properties.Job, mode properties.Mode) (*Report, error) {
	if err := job.Validate(); err != nil {
		return nil, err
	}
	if job.Strategies == nil {
		job.Strategies = strategy.Forgers(job.Config)
	}
	if job.Workers == 0 {
		job.Workers = runtime.GOMAXPROCS(0)
	}
	if job.Progress == nil {
		job.Progress = func(float64) {}
	}
	p, err := model.New(job.Config, job.Rules)
	if err != nil {
		return nil, err
	}
	r := &Report{Job: job, Protocol: p, start: time.Now(), intervals: map[intervalKey]stats.Interval{}}
	epsilon, _ := r.epsilon().Float64()
	r.Result = &properties.Result{
		Format: Format, Mode: mode, Config: job.Config, Rules: job.Rules.Changed(),
		Chi: job.Chi, Epsilon: epsilon, MaxRisk: job.MaxRisk,
		Strategies: []string{}, Attacks: []properties.Attack{}, Risks: []properties.Risk{}, Witnesses: []properties.Witness{},
	}
	for _, s := range job.Strategies {
		r.Result.Strategies = append(r.Result.Strategies, s.Name())
	}
	names := []properties.Name{properties.Termination, properties.Agreement, properties.Validity, properties.Fairness}
	if job.Config.Coalition > 0 {
		names = append(names, properties.Forgery)
	}
	if len(job.Strategies) > 0 {
		names = append(names, properties.Equilibrium)
	}
	for _, name := range names {
		r.Result.Properties = append(r.Result.Properties, properties.Property{Name: name, Verdict: properties.Unknown})
	}
	return r, nil
}

// ProbeOut fails if traces could not be saved. Call it once the job is accepted.
func (r *Report) ProbeOut() error {
	if r.Job.Out == "" {
		return nil
	}
	return files.ProbeDir(r.Job.Out)
}

// Runs returns nil for the cooperative run, then the strategies.
func (r *Report) Runs() []model.Strategy {
	return append([]model.Strategy{nil}, r.Job.Strategies...)
}

// Scope names the runs, for a verdict.
func (r *Report) Scope() string {
	switch names := r.Result.Strategies; {
	case len(names) == 0:
		return "with no coalition"
	case len(names) == 1:
		return "with no coalition and under " + names[0]
	default:
		return fmt.Sprintf("with no coalition and under %d strategies", len(names))
	}
}

// Property returns a property to be filled in, or nil if it does not apply.
func (r *Report) Property(name properties.Name) *properties.Property {
	for i := range r.Result.Properties {
		if p := &r.Result.Properties[i]; p.Name == name {
			return p
		}
	}
	return nil
}

// Rule gives a verdict, unless the property does not apply or is violated already.
func (r *Report) Rule(name properties.Name, verdict properties.Verdict, detail string) {
	if p := r.Property(name); p != nil && p.Verdict != properties.Violated {
		p.Verdict, p.Detail = verdict, detail
	}
}

// Finish returns the result. If there is a reason why it is incomplete, that
// replaces every verdict short of a violation.
func (r *Report) Finish(incomplete string) *properties.Result {
	r.Result.Complete = incomplete == ""
	for _, p := range r.Result.Properties {
		if !r.Result.Complete {
			r.Rule(p.Name, properties.Unknown, incomplete)
		}
	}
	r.Result.Timing.Seconds = time.Since(r.start).Seconds()
	return r.Result
}

// Measure fills in the rates, from the weights of each of the Runs. The reduced
// engine knows the members' wins when they follow only to within a slack, and
// nothing of who caught what; the other engines pass a nil slack.
func (r *Report) Measure(runs []*Weights, slack *big.Int) {
	cooperative, result := runs[0], r.Result
	outcomes, good := r.outcomes(cooperative), r.probability(cooperative, cooperative.Good)
	result.Outcomes, result.Good, result.Wins = &outcomes, &good, r.wins(cooperative)
	r.risk(properties.Failure, "", outcomes.Failure)
	r.risk(properties.Split, "", outcomes.Split)
	for i, w := range runs[1:] {
		a := properties.Attack{
			Strategy: r.Job.Strategies[i].Name(), Outcomes: r.outcomes(w), Wins: r.wins(w),
			ForgeryAccepted: r.probability(w, w.Accepted),
		}
		r.share(&a, w)
		a.Gain = r.gain(w, cooperative, slack)
		if slack == nil {
			r.explain(&a, w)
		}
		result.Attacks = append(result.Attacks, a)
		r.risk(properties.ForgeryAccepted, a.Strategy, a.ForgeryAccepted)
	}
	if len(result.Attacks) > 0 {
		r.ruleEquilibrium(runs)
	}
}

func (r *Report) explain(a *properties.Attack, w *Weights) {
	a.Caught = map[string]properties.Probability{"coherence": r.probability(w, w.Clashed)}
	for i, caught := range w.Caught {
		a.Caught[model.Checks(1<<i).String()] = r.probability(w, caught)
	}
	a.Events = map[string]properties.Probability{
		"audited":  r.probability(w, w.Audited),
		"coherent": r.probability(w, w.Coherent),
		"hidden":   r.probability(w, w.Hidden),
		"all":      r.probability(w, w.AllThree),
	}
}

func (r *Report) outcomes(w *Weights) properties.Outcomes {
	return properties.Outcomes{
		Consensus: r.probability(w, w.Consensus),
		Failure:   r.probability(w, w.Failure),
		Split:     r.probability(w, w.Split),
	}
}

func (r *Report) wins(w *Weights) map[string]properties.Probability {
	listed := model.Color(r.Protocol.Colors())
	if listed > listedColors {
		listed = MemberColors(r.Protocol)
	}
	wins := map[string]properties.Probability{}
	for c := model.Color(1); c <= listed; c++ {
		wins[r.Protocol.ColorName(c)] = r.probability(w, w.Wins[c])
	}
	return wins
}

func (r *Report) risk(name properties.Name, strategy string, p properties.Probability) {
	limit := r.Job.MaxRisk
	tooHigh := limit != nil && (p.Low > *limit || p.Exact != nil && p.Exact.Cmp(words.Decimal(*limit)) > 0)
	r.Result.Risks = append(r.Result.Risks, properties.Risk{Name: name, Strategy: strategy, Probability: p, TooHigh: tooHigh})
}

func (r *Report) sampled() bool { return r.Result.Mode == properties.Sampled }

func (r *Report) probability(w *Weights, part *big.Int) properties.Probability {
	if !r.sampled() {
		return properties.Exactly(fraction(w, part))
	}
	i := r.interval(w, part, 0.025)
	return properties.Probability{Value: i.Value, Count: orZero(part).Int64(), Trials: w.Total.Int64(), Low: i.Low, High: i.High}
}

// interval remembers its answers, since many colours have equal counts.
func (r *Report) interval(w *Weights, part *big.Int, tail float64) stats.Interval {
	key := intervalKey{orZero(part).Int64(), w.Total.Int64(), tail}
	i, ok := r.intervals[key]
	if !ok {
		i = stats.ClopperPearson(key.count, key.trials, tail)
		r.intervals[key] = i
	}
	return i
}

func fraction(w *Weights, part *big.Int) *big.Rat { return new(big.Rat).SetFrac(orZero(part), w.Total) }

func orZero(x *big.Int) *big.Int {
	if x == nil {
		return new(big.Int)
	}
	return x
}

// Survive is deferred to turn the panic of a rule into an error.
func Survive(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("a rule panicked: %v", cause)
	}
}
