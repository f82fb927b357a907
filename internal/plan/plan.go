// Package plan computes how many rounds Protocol P needs under the standard rules,
// and how many are safe against a coalition.
//
// The active agents all end on one certificate exactly when one of them alone has
// the lowest k and Find-Min carries its certificate to all the others. The two
// events are independent. The first has a closed form, and the second is a Markov
// chain on the number of holders. Nothing is sampled.
package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The model's limits on q and m.
const (
	maxQ = 10_000
	maxM = 1 << 63
)

// leastRisk is well above what the chain drops. Without the tie-break, ties rule out less.
const leastRisk = 1e-20

// Request is a question for [Solve].
type Request struct {
	// Config may pass the model's limit on n·q, as a plan stores no votes.
	Config model.Config
	// Risk is the target for which to find the smallest q, ignoring Config.Q.
	// Zero asks about Config.Q instead.
	Risk float64
	// Epsilon is the gain that still counts as safe; nil means 1/n².
	Epsilon *float64
}

// Answer is a plan. When ties rule out the target there is no q to describe: Q is
// 0, Traffic, Coalition and Safety are nil, and the bounds are those that hold for any q.
type Answer struct {
	Format int          `json:"format"`
	Rules  string       `json:"rules"` // always "standard"
	Config model.Config `json:"config"`
	Target *Target      `json:"target,omitempty"` // nil when q was given

	Q     int     `json:"q,omitempty"`
	Gamma float64 `json:"gamma,omitempty"` // model.Rounds turns it back into Q

	// NoConsensus is the chance that the active agents do not all end on one
	// certificate: of a Tie at the lowest k, or else that a unique minimum is
	// Unspread after Find-Min. No q takes it below TieFloor.
	NoConsensus Bounds `json:"no_consensus"`
	Tie         Bounds `json:"tie"`
	Unspread    Bounds `json:"unspread"`
	TieFloor    Bounds `json:"tie_floor"`

	Traffic   *Traffic   `json:"traffic,omitempty"`
	Coalition *Coalition `json:"coalition,omitempty"`

	// Safety is nil without a coalition, or for the reason in NoCeiling.
	*Safety
	NoCeiling string `json:"no_ceiling,omitempty"`
}

// Target is the result of a search for q.
type Target struct {
	Risk float64 `json:"risk"`
	// Met says that NoConsensus.High is at most Risk. Otherwise Obstacle says why not.
	Met      bool     `json:"met"`
	Obstacle Obstacle `json:"obstacle,omitempty"`
	// QAtLeast is the first q that is not shown to miss the target. It is below
	// the answer's Q when the bounds are too wide to settle those in between.
	QAtLeast int `json:"q_at_least,omitempty"`
	// Remedy goes with the obstacle Ties. It is nil when no m up to 2^63 would do.
	Remedy *Remedy `json:"remedy,omitempty"`
}

// Obstacle is what keeps a target from being met.
type Obstacle string

// The obstacles.
const (
	Ties   Obstacle = "ties"   // the tie floor leaves no room below the target
	Rounds Obstacle = "rounds" // the largest q, which the answer describes, is not shown to do
)

// Remedy is a modulus that leaves room below the target, and the q that then
// meets it. Q is 0 if there is none within the limit.
type Remedy struct {
	M model.Residue `json:"m,string"`
	Q int           `json:"q,omitempty"`
}

// Unmet reports whether there was a target and no q was found to meet it.
func (a *Answer) Unmet() bool { return a.Target != nil && !a.Target.Met }

// Solve answers a request. A target that cannot be met is an answer, not an
// error: see [Answer.Unmet]. The errors are a bad request and that of ctx.
func Solve(ctx context.Context, req Request) (*Answer, error) {
	if err := req.validate(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	answer, err := rounds(ctx, req.Config, req.Risk)
	if err != nil {
		return nil, err
	}
	n := float64(req.Config.N)
	return answer, answer.assess(ctx, *cmp.Or(req.Epsilon, new(1/(n*n))))
}

// rounds is the cooperative side of a plan.
func rounds(ctx context.Context, cfg model.Config, risk float64) (*Answer, error) {
	s := newSpread(cfg.N, cfg.Active())
	switch {
	case risk == 0:
		c, err := s.curve(ctx, cfg.Q)
		if err != nil {
			return nil, err
		}
		return describe(cfg, c), nil
	case tieFloor(cfg).rounded(reportedDigits).High >= risk:
		return blameTies(ctx, s, cfg, risk)
	}
	return search(ctx, s, cfg, risk)
}

func (r Request) validate() error {
	if !(r.Risk >= 0 && r.Risk < 1) {
		return fmt.Errorf("a risk of %g is out of range: use a probability above 0 and below 1, such as 1e-6", r.Risk)
	}
	cfg := r.Config
	if declined := options.Declined(cfg, options.Sealed, options.TieBreak); len(declined) > 0 {
		return fmt.Errorf("a plan cannot compute the risk under %s: sample it, by running check sweep with the same flags and a list such as -q 10,20,40",
			strings.Join(declined, " and "))
	}
	if cfg.TieBreak && r.Risk > 0 && r.Risk < leastRisk {
		return fmt.Errorf("a risk of %g is too small to resolve: use %g or more", r.Risk, leastRisk)
	}
	if r.Risk > 0 || cfg.Q >= 1 && cfg.Q <= maxQ {
		cfg.Q = 1 // lifts the limit on n·q
	}
	return properties.Job{Config: cfg, Epsilon: r.Epsilon}.Validate()
}

// search finds the first q whose upper bound meets the target. The true chance
// falls as q grows, so one q that is shown to miss rules out all below it.
func search(ctx context.Context, s spread, cfg model.Config, risk float64) (*Answer, error) {
	var c curve
	at := func(q int) Bounds {
		trial := cfg
		trial.Q = q
		return noConsensus(trial, c)
	}
	limit := 0
	for _, limit = range []int{s.enough(risk - tieFloor(cfg).High), maxQ} {
		var err error
		if c, err = s.curve(ctx, limit); err != nil {
			return nil, err
		}
		if limit == maxQ || at(limit).High <= risk {
			break
		}
	}
	q := 1 + sort.Search(limit, func(i int) bool { return at(i+1).High <= risk })
	target := &Target{
		Risk:     risk,
		Met:      q <= limit,
		QAtLeast: 1 + sort.Search(q-1, func(i int) bool { return at(i+1).Low <= risk }),
	}
	if !target.Met {
		target.Obstacle = Rounds
	}
	cfg.Q = min(q, limit)
	answer := describe(cfg, c)
	answer.Target = target
	return answer, nil
}

// blameTies answers when m is too small for the target, and tries a larger one.
func blameTies(ctx context.Context, s spread, cfg model.Config, risk float64) (*Answer, error) {
	cfg.Q = 0
	answer := newAnswer(cfg)
	answer.Tie = Bounds{answer.TieFloor.Low, 1}
	answer.NoConsensus, answer.Unspread = answer.Tie, Bounds{0, 1}
	answer.Target = &Target{Risk: risk, Obstacle: Ties}

	// The floor is at most a/2m, so this m leaves half of the target to the rest.
	cfg.M = model.Residue(min(math.Round(float64(cfg.Active())/risk), maxM))
	if tieFloor(cfg).rounded(reportedDigits).High >= risk {
		return answer, nil
	}
	retry, err := search(ctx, s, cfg, risk)
	if err != nil {
		return nil, err
	}
	answer.Target.Remedy = &Remedy{M: cfg.M}
	if retry.Target.Met {
		answer.Target.Remedy.Q = retry.Q
	}
	return answer, nil
}

func newAnswer(cfg model.Config) *Answer {
	return &Answer{Format: options.Format(cfg), Rules: "standard", Config: cfg, TieFloor: tieFloor(cfg).rounded(reportedDigits)}
}

// describe answers for cfg.Q.
func describe(cfg model.Config, c curve) *Answer {
	answer := newAnswer(cfg)
	answer.Q, answer.Gamma = cfg.Q, gamma(cfg.N, cfg.Q)
	answer.NoConsensus = noConsensus(cfg, c)
	answer.Tie = ties(cfg).rounded(reportedDigits)
	answer.Unspread = c.at(cfg.Q).rounded(reportedDigits)
	answer.Traffic, answer.Coalition = traffic(cfg), coalition(cfg)
	return answer
}

func noConsensus(cfg model.Config, c curve) Bounds {
	if cfg.Active() == 1 {
		return Bounds{}
	}
	return ties(cfg).or(c.at(cfg.Q)).rounded(reportedDigits)
}

// gamma returns q/ln n, cut to four decimals so that it gives q back and not q + 1.
func gamma(n, q int) float64 {
	const scale = 1e4
	units := math.Floor(scale * float64(q) / math.Log(float64(n)))
	if model.Rounds(n, units/scale) > q {
		units--
	}
	return units / scale
}
