package claims

import (
	"slices"

	"github.com/fairgossip/fairgossip/properties"
)

// Caveat goes with every result that is shown to a reader.
const Caveat = "Finite runs cannot prove an asymptotic bound, nor refute one. Each verdict speaks of these sizes, " +
	"this α and γ, and these strategies only."

// Result is what was measured. Its JSON is that of `check claims -json`.
type Result struct {
	Format   int     `json:"format"`
	Complete bool    `json:"complete"` // false if it was interrupted
	Alpha    float64 `json:"alpha"`
	Gamma    float64 `json:"gamma"`
	Seed     uint64  `json:"seed,string"`

	Sizes      []Size   `json:"sizes"` // those that are sampled; costs go further
	Strategies []string `json:"strategies"`
	Rows       []Row    `json:"rows"`

	Timing properties.Timing `json:"timing"`
}

// Size is one instance of the series.
type Size struct {
	N         int   `json:"n"`
	Q         int   `json:"q"`
	Faulty    int   `json:"faulty"`
	Coalition int   `json:"coalition"`
	Trials    int64 `json:"trials"` // of each run
}

// Row is one claim, under each preset of checks.
type Row struct {
	ID        string  `json:"id"`
	Title     string  `json:"title"`
	Claim     string  `json:"claim"`
	Criterion string  `json:"rule"` // how the verdict is reached
	Paper     Finding `json:"paper"`
	Strict    Finding `json:"strict"`
}

// Finding is a measurement, and the verdict that the row's criterion gives it.
type Finding struct {
	Verdict     Verdict  `json:"verdict"`
	Measurement string   `json:"measurement"`
	Command     string   `json:"command,omitempty"` // runs again the executions behind a contradiction
	Series      []Series `json:"series"`
}

// Verdict is whether a measurement supports a claim.
type Verdict string

// The verdicts.
const (
	Supported    Verdict = "supported"
	Contradicted Verdict = "contradicted"
	Unknown      Verdict = "unknown"
)

// Property returns the like verdict on a property, for its colour and exit code.
func (v Verdict) Property() properties.Verdict {
	switch v {
	case Supported:
		return properties.Passed
	case Contradicted:
		return properties.Violated
	}
	return properties.Unknown
}

// Series is one line of a chart. Those of a finding with the same X and Y belong on one chart.
type Series struct {
	Name   string  `json:"name"`  // usually a strategy
	X      string  `json:"x"`     // AgainstN or AgainstCoalition
	Y      string  `json:"y"`     // what Value is
	Bound  string  `json:"bound"` // what Bound is
	Points []Point `json:"points"`
}

// What a series is plotted against.
const (
	AgainstN         = "n"
	AgainstCoalition = "coalition size"
)

// Point is a rate with its 95% Clopper-Pearson interval, or a mean cost with the
// least and the most that one execution gave.
type Point struct {
	X      int     `json:"x"`
	Value  float64 `json:"value"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Bound  float64 `json:"bound"`  // what the claim compares Value with
	Trials int64   `json:"trials"` // executions behind it
}

// Verdict sums up the findings under strict, as paper is known to be forgeable.
func (r *Result) Verdict() Verdict {
	var verdicts []Verdict
	for _, row := range r.Rows {
		verdicts = append(verdicts, row.Strict.Verdict)
	}
	return worstOf(verdicts...)
}

// worstOf returns the verdict that is furthest from support.
func worstOf(verdicts ...Verdict) Verdict {
	for _, v := range [...]Verdict{Contradicted, Unknown} {
		if slices.Contains(verdicts, v) {
			return v
		}
	}
	return Supported
}
