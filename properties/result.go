package properties

import (
	"encoding/json"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Result is what an engine found. Its JSON is that of `check -json`.
type Result struct {
	Format     int          `json:"format"`
	Mode       Mode         `json:"mode"`
	Complete   bool         `json:"complete"` // false if it was interrupted
	Config     model.Config `json:"config"`
	Rules      []string     `json:"changed_rules,omitempty"`
	Strategies []string     `json:"strategies"`
	Chi        float64      `json:"chi"`
	Epsilon    float64      `json:"epsilon"`
	MaxRisk    *float64     `json:"max_risk,omitempty"`

	RequireSafe bool `json:"require_safe,omitempty"`
	// Programs is the text of each strategy that has one, so that the result resumes without its file.
	Programs []string `json:"strategy_files,omitempty"`

	// These describe the cooperative run, and are nil if it was not measured.
	// Above 1,000 colours, Wins lists only the coalition's. If those too are over
	// 1,000, and trials are still to come, it leaves out the ones that have not won.
	Outcomes *Outcomes              `json:"outcomes,omitempty"`
	Good     *Probability           `json:"good,omitempty"`
	Wins     map[string]Probability `json:"wins,omitzero"`
	// Local is also nil in a result that was saved without it.
	Local *Local `json:"local,omitempty"`

	Attacks    []Attack   `json:"attacks"`
	Properties []Property `json:"properties"`
	Risks      []Risk     `json:"risks"`
	Witnesses  []Witness  `json:"witnesses"`

	BestCheat *BestCheat `json:"best_cheat,omitempty"` // nil without a coalition

	Coverage *Coverage `json:"coverage,omitempty"` // exhaustive only
	Sampling *Sampling `json:"sampling,omitempty"` // sampled only
	Costs    *Costs    `json:"costs,omitempty"`    // sampled only
	Timing   Timing    `json:"timing"`
}

// Mode says how executions were covered.
type Mode string

// The modes.
const (
	Exhaustive Mode = "exhaustive"
	Sampled    Mode = "sampled"
)

// Outcomes are over the honest agents, and add up to 1.
type Outcomes struct {
	Consensus Probability `json:"consensus"`
	Failure   Probability `json:"failure"`
	Split     Probability `json:"split"`
}

// Local is what single honest agents do, whether or not some other has failed.
type Local struct {
	Misled       Probability `json:"misled"`
	Disagreement Probability `json:"disagreement"`
	// Convinced is the share of the honest agents that decide on a member's colour. Only an attack has it.
	Convinced *Mean `json:"convinced,omitempty"`
	// WinnerCrashed is the chance of a consensus on an agent that has stopped. It is nil unless agents crash.
	WinnerCrashed *Probability `json:"winner_crashed,omitempty"`
}

// Mean is that of a share, over all executions.
type Mean struct {
	Value float64 `json:"value"`
	// Low and High are certain or, if there are Trials, a 95% interval.
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Trials int64   `json:"trials,omitempty"`
}

// Attack is how one strategy fared. Its rates are over all executions, failed ones too.
type Attack struct {
	Strategy        string                 `json:"strategy"`
	Outcomes        Outcomes               `json:"outcomes"`
	Wins            map[string]Probability `json:"wins"`
	ForgeryAccepted Probability            `json:"forgery_accepted"`
	Local           *Local                 `json:"local,omitempty"` // nil in a result that was saved without it

	CoalitionWins Probability `json:"coalition_wins"` // some member's colour wins
	FairShare     float64     `json:"fair_share"`     // of the members' colours
	BeatsShare    bool        `json:"beats_share"`    // beyond sampling error
	Gain          Gain        `json:"gain"`

	// Caught is how often "coherence", and each check, made an agent fail.
	// Events is how often "audited", "coherent", "hidden" and "all" three held.
	// The reduced engine measures neither.
	Caught map[string]Probability `json:"caught,omitempty"`
	Events map[string]Probability `json:"events,omitempty"`
}

// Gain is the expected utility of the member who gains least, less what it gets
// by following the protocol.
type Gain struct {
	Member model.Agent `json:"member"`
	Value  float64     `json:"value"`
	Low    float64     `json:"low"`
	High   float64     `json:"high"`
	Pays   bool        `json:"pays"` // Low is above ε
	// BreakEvenChi is the χ from which the strategy does not pay. It is 0 if it
	// is not shown to pay at χ = 0, and nil if it is not shown to add failures.
	BreakEvenChi *float64 `json:"break_even_chi"`
}

// Verdict is what is known of a property.
type Verdict string

// The verdicts.
const (
	Proved   Verdict = "proved"   // in every execution of the instance, within the scope
	Passed   Verdict = "passed"   // in the samples, or among the strategies, that were tried
	Violated Verdict = "violated" // see the trace or the detail
	Unknown  Verdict = "unknown"  // the detail says why
)

// Property is the verdict on one property.
type Property struct {
	Name    Name    `json:"name"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail"` // the scope, the figures or the reason
	Trace   string  `json:"trace,omitempty"`
	Command string  `json:"command,omitempty"` // repeats a violation that no one trace proves; set by check
	*ChiSquare
}

// ChiSquare is the test behind a sampled verdict on fairness.
type ChiSquare struct {
	Statistic float64 `json:"statistic"`
	Degrees   int     `json:"degrees_of_freedom"`
	PValue    float64 `json:"p_value"`
	// The test would catch, about nine times in ten, a colour or pool of colours whose
	// fair Share was off by DetectableBias.
	Share          float64 `json:"share"`
	DetectableBias float64 `json:"detectable_bias"`
}

// Risk is the probability of a risk: of failure or a split in the cooperative
// run, or that a strategy's forgery is accepted.
type Risk struct {
	Name        Name        `json:"risk"`
	Strategy    string      `json:"strategy,omitempty"`
	Probability Probability `json:"probability"`
	TooHigh     bool        `json:"above_max_risk,omitempty"`
}

// Witness is a shrunk trace of a risk.
type Witness struct {
	Risk     Name   `json:"risk"`
	Strategy string `json:"strategy,omitempty"`
	Trace    string `json:"trace"`
}

// Coverage is how much an exhaustive check covered.
type Coverage struct {
	Engine string `json:"engine"` // "reduced", "bounded", "unreduced", or "none" if none applied
	// ExecutionsLog10 is the logarithm of the number of cooperative executions.
	ExecutionsLog10 float64 `json:"executions_log10"`
	States          int64   `json:"states"`       // Find-Min states, runs of the model if unreduced, or 0 if bounded
	Certificates    int     `json:"certificates"` // forgeries put to the verifier
}

// Sampling is what was sampled.
type Sampling struct {
	Seed   uint64 `json:"seed,string"`
	Trials int64  `json:"trials"`          // of each run, in the whole job
	Shard  string `json:"shard,omitempty"` // "I/N" if this is one part
	// Counts is what resuming and merging need. Only package sample reads it.
	Counts json.RawMessage `json:"counts"`
}

// Costs are measured on the first few cooperative executions.
type Costs struct {
	Executions     int64   `json:"executions"`
	Rounds         int     `json:"rounds"`
	Messages       float64 `json:"messages"`             // mean
	Bits           float64 `json:"bits"`                 // mean
	LargestMessage int64   `json:"largest_message_bits"` // maximum
	Memory         int64   `json:"agent_memory_bits"`    // maximum
}

// Timing is the one part of a result that depends on the machine.
type Timing struct {
	Seconds float64 `json:"seconds"`
}

// Property returns the verdict on a property. It is zero if that does not apply.
func (r *Result) Property(name Name) Property {
	if i := slices.IndexFunc(r.Properties, func(p Property) bool { return p.Name == name }); i >= 0 {
		return r.Properties[i]
	}
	return Property{}
}

// Verdict sums the result up. It is Violated if a property is, or a risk is too
// high; otherwise Unknown if a property is; otherwise Passed. With RequireSafe,
// an Exposed best cheat counts as Violated, and an Open one as Unknown.
func (r *Result) Verdict() Verdict {
	riskTooHigh := slices.ContainsFunc(r.Risks, func(risk Risk) bool { return risk.TooHigh })
	switch {
	case r.anyPropertyIs(Violated) || r.bestCheatCountsAs(Exposed) || riskTooHigh:
		return Violated
	case r.anyPropertyIs(Unknown) || r.bestCheatCountsAs(Open):
		return Unknown
	}
	return Passed
}

func (r *Result) anyPropertyIs(v Verdict) bool {
	return slices.ContainsFunc(r.Properties, func(p Property) bool { return p.Verdict == v })
}

func (r *Result) bestCheatCountsAs(s Safety) bool {
	return r.RequireSafe && r.BestCheat != nil && r.BestCheat.Verdict == s
}
