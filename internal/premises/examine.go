// Package premises confirms, against the running model, each step that a
// reduction assumes of it. It stages executions in which every agent meets every
// peer in every round, and calls the rules on the inputs that they can meet.
// docs/method.md lists what is tried.
package premises

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Findings is what an examination found. Each text is "" if all is as assumed.
type Findings struct {
	Difference

	// Tally says how that rule breaks its premise, and Rule how a changed other one does.
	Tally, Rule string
	Behavior

	// Scope says where the executions were staged, unless in every round and on every sum of the instance itself.
	Scope string
}

// Difference is between the model and what is assumed of it.
type Difference struct {
	// Mismatch names the step at which the model, with its standard rules, is not as assumed.
	Mismatch string
	// Defined is whether the definition itself takes that step, so that counting it tells what samples should give.
	Defined bool
	// Misjudged is whether it is the judge's, whose word on a violation is then worth nothing.
	Misjudged bool
	// Scene is the execution that showed it. It has no choices if none did.
	Scene counterexamples.Case
}

// Behavior is what the rules do, where the premises leave them a choice.
type Behavior struct {
	ByLabel      bool // on equal k, Adopt takes the lower label
	Tied, Untied bool // Conflict rejects a different certificate with the same k; with another k
}

// effort bounds an examination.
type effort struct {
	messages int  // of each family of scenes, on one engine
	pairs    int  // of certificates, put to a standard rule
	sums     int  // put to the standard Tally, for one agent
	draws    int  // of each kind, from model.Random
	skewed   int  // executions
	twice    bool // every family is staged with an observer too, and with a coalition
}

var (
	thorough = effort{messages: 4_000_000, pairs: 20_000_000, sums: maxSums, draws: 100_000, skewed: 240, twice: true}
	quick    = effort{messages: 20_000, pairs: 50_000, sums: 4096, draws: 10_000, skewed: 24}
)

// Premises examines the model and the rules of a valid job, for the reduced engine.
func Premises(ctx context.Context, job properties.Job) (found Findings, err error) {
	defer panics.Recover(&err)
	found, err = standard(ctx, job.Config, stageOf(job.Config), thorough, max(1, job.Workers))
	if err != nil || found.Mismatch != "" || len(job.Rules.Changed()) == 0 {
		return found, err
	}
	e, err := newExaminer(ctx, job.Config, job.Rules, thorough, max(1, job.Workers))
	if err != nil {
		return found, err
	}
	found.Tally, found.Rule = e.tally(), e.rules()
	found.Behavior = e.Behavior
	if found.Tally == "" && found.Rule == "" {
		// The engines must apply a changed rule as they do a standard one.
		found.Rule = e.perform(e.skewedScenes(e.affords(e.skewed))).Mismatch
	}
	return found, cmp.Or(e.err, ctx.Err())
}

// Model is a quick examination of the mechanics and the standard rules, on a
// small likeness of p if p is large. It returns the step that is not as assumed, or "".
func Model(ctx context.Context, p *model.Protocol) (mismatch string, err error) {
	defer panics.Recover(&err)
	found, err := standard(ctx, p.Config(), likeness(p.Config()), quick, 1)
	return cmp.Or(found.Mismatch, found.Tally), err
}

// answers holds what has been found, by a hash of the question. The model's code
// cannot change while a process runs, and a sweep asks the same many times.
var answers sync.Map

func remembered(question string, cfg model.Config, find func() (Findings, error)) (Findings, error) {
	key := sha256.Sum256(fmt.Appendf(nil, "%s %#v", question, cfg))
	if found, ok := answers.Load(key); ok {
		return found.(Findings), nil
	}
	found, err := find()
	if err == nil {
		answers.Store(key, found)
	}
	return found, err
}

// standard examines the standard rules and the mechanics on the stage, and in passing on cfg.
func standard(ctx context.Context, cfg, stage model.Config, effort effort, workers int) (Findings, error) {
	if declined := options.Declined(cfg, options.Sealed, options.TieBreak); len(declined) > 0 {
		return Findings{}, fmt.Errorf("the examination does not model %s: leave that out", strings.Join(declined, " and "))
	}
	found, err := remembered(fmt.Sprint(effort), stage, func() (Findings, error) { return onStage(ctx, stage, effort, workers) })
	if err != nil || found.Mismatch != "" || stage.N == cfg.N && stage.Q == cfg.Q {
		return found, err
	}
	if stage.N < cfg.N {
		found.Scope = strings.TrimSuffix(fmt.Sprintf("with %d of the faulty agents, %s", stage.Faulty, found.Scope), ", ")
	}
	whole, err := newExaminer(ctx, cfg, model.Rules{}, effort, workers)
	if err != nil {
		return found, err
	}
	// Past some size even one execution of the definition is too slow.
	if found.Mismatch = whole.roles(); found.Mismatch == "" && cost(cfg) <= effort.messages {
		found.Tally, found.Difference = cmp.Or(found.Tally, whole.tally()), whole.perform(whole.skewedScenes(2))
	}
	return found, cmp.Or(whole.err, ctx.Err())
}

func onStage(ctx context.Context, cfg model.Config, effort effort, workers int) (found Findings, err error) {
	e, err := newExaminer(ctx, cfg, model.Rules{}, effort, workers)
	if err != nil {
		return found, err
	}
	found.Behavior, found.Scope = e.Behavior, e.scope()
	if found.Mismatch = cmp.Or(e.roles(), evenness(cfg, effort.draws)); found.Mismatch == "" {
		found.Tally, found.Mismatch = e.tally(), cmp.Or(e.standardRules(), e.verifier())
		found.Defined = found.Mismatch != ""
	}
	if found.Mismatch == "" {
		found.Difference = e.perform(e.everyScene())
	}
	if found.Mismatch == "" {
		blind := e.watchfulness()
		found.Mismatch, found.Misjudged = cmp.Or(blind, e.confinement()), blind != ""
	}
	return found, cmp.Or(e.err, ctx.Err())
}

// stageOf returns cfg unless n is large. Only faulty agents can make it so, and a few of them stand for the rest.
func stageOf(cfg model.Config) model.Config {
	if cfg.N <= 40 {
		return cfg
	}
	return resized(cfg, cfg.Active(), min(cfg.Faulty, 4), cfg.Q)
}

// likeness returns cfg if it is small, and otherwise a small instance with the same roles.
func likeness(cfg model.Config) model.Config {
	const n, q = 6, 8
	if cfg.N <= n && cfg.Q <= q {
		return cfg
	}
	faulty := min(cfg.Faulty, 2)
	return resized(cfg, min(cfg.Active(), n-faulty), faulty, min(cfg.Q, q))
}

func resized(cfg model.Config, active, faulty, q int) model.Config {
	if active < cfg.Active() {
		if cfg.Coalition = min(cfg.Coalition, 2); len(cfg.Colors) > 0 {
			cfg.Colors = []model.Group{{Name: "red", Count: active - 1}, {Name: "blue", Count: 1}}
		}
	}
	cfg.N, cfg.Faulty, cfg.FaultySet, cfg.Q = active+faulty, faulty, nil, q
	return cfg
}

// examiner examines one instance. Its methods return what is not as assumed, or "".
type examiner struct {
	*model.Protocol
	Behavior
	effort
	ctx     context.Context
	cfg     model.Config // as it was given, and not as the model tells it
	given   model.Rules
	workers int
	err     error
}

func newExaminer(ctx context.Context, cfg model.Config, rules model.Rules, effort effort, workers int) (*examiner, error) {
	p, err := model.New(cfg, rules)
	return &examiner{
		Protocol: p, Behavior: Behavior{ByLabel: cfg.TieBreak, Tied: true, Untied: true},
		effort: effort, ctx: ctx, cfg: cfg, given: rules, workers: workers,
	}, err
}

func (e *examiner) isChanged(rule string) bool { return slices.Contains(e.given.Changed(), rule) }

// affords returns how many of the wanted executions the effort allows.
func (e *examiner) affords(wanted int) int {
	return min(wanted, max(2, e.messages/cost(e.cfg)))
}

// cost is that of an execution of the definition, in messages. A list counts as one for every 16 ballots.
func cost(cfg model.Config) int { return cfg.N * cfg.Q * (4 + cfg.Q/16) }

func (e *examiner) scope() string {
	var limits []string
	if rounds := len(e.rounds()); rounds < e.cfg.Q {
		limits = append(limits, fmt.Sprintf("in %d of the %d rounds", rounds, e.cfg.Q))
	}
	if sums := len(e.stagedSums()); model.Residue(sums) < e.cfg.M {
		limits = append(limits, fmt.Sprintf("on %d of the sums", sums))
	}
	return strings.Join(limits, ", ")
}
