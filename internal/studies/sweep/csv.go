package sweep

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/internal/telling/render"
	"github.com/fairgossip/fairgossip/properties"
)

var propertyNames = []properties.Name{
	properties.Termination, properties.Agreement, properties.Validity, properties.Fairness, properties.Forgery, properties.Equilibrium,
}

// CSV returns the rows under a header. Every sweep has the same columns; one
// that does not apply to a row is empty.
func (r *Result) CSV() string {
	var out strings.Builder
	w := csv.NewWriter(&out)
	records := [][]string{r.record(Row{}).names}
	for _, row := range r.Rows {
		records = append(records, r.record(row).values)
	}
	_ = w.WriteAll(records) // a Builder never fails
	return out.String()
}

// record is a row as columns, each with its name.
type record struct{ names, values []string }

func (r *Result) record(row Row) *record {
	c := new(record)
	number(c, "cell", true, row.Index)
	number(c, "n", true, row.N)
	optional(c, "alpha", row.Alpha)
	number(c, "faulty", true, row.Faulty)
	optional(c, "gamma", row.Gamma)
	number(c, "q", true, row.Q)
	number(c, "m", row.M > 0, row.M)
	number(c, "coalition", true, row.Coalition)
	c.text("colors", request.ColorList(row.Colors))
	c.text("verify", SetName(row.Verify))
	c.text("mode", string(r.Mode))
	c.findings(row)
	var traces []string
	for _, p := range row.Properties {
		if p.Trace != "" {
			traces = append(traces, words.Shell(p.Trace))
		}
	}
	c.text("traces", strings.Join(traces, " "))
	c.text("command", row.Command)
	c.text("note", row.Note)
	return c
}

// figures is what a row says, apart from where its traces are.
func (row Row) figures() []string {
	var c record
	c.findings(row)
	return c.values
}

func (c *record) findings(row Row) {
	c.text("strategy", row.played())
	c.text("status", string(row.Status))
	c.text("verdict", string(row.Verdict))
	outcomes, a := orZero(row.Outcomes), orZero(row.Attack)
	number(c, "trials", outcomes.Failure.Trials > 0, outcomes.Failure.Trials)
	c.probability("consensus", outcomes.Consensus)
	c.probability("failure", outcomes.Failure)
	c.probability("split", outcomes.Split)
	c.probability("good", orZero(row.Good))
	c.probability("coalition_wins", a.CoalitionWins)
	c.probability("attack_failure", a.Outcomes.Failure)
	c.probability("forgery_accepted", a.ForgeryAccepted)
	attacked := render.Measured(a.CoalitionWins)
	number(c, "fair_share", attacked, a.FairShare)
	number(c, "gain", attacked, a.Gain.Value)
	number(c, "gain_low", attacked, a.Gain.Low)
	number(c, "gain_high", attacked, a.Gain.High)
	number(c, "pays", attacked, a.Gain.Pays)
	optional(c, "break_even_chi", a.Gain.BreakEvenChi)
	for _, name := range propertyNames {
		c.text(string(name), string((&properties.Result{Properties: row.Properties}).Property(name).Verdict))
	}
	number(c, "above_max_risk", row.Outcomes != nil, row.TooRisky)
}

// played is the strategy that a row's figures are about.
func (row Row) played() string {
	if row.Attack != nil {
		return row.Attack.Strategy
	}
	return row.Strategy
}

func orZero[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

func (c *record) probability(name string, p properties.Probability) {
	// JSON keeps a value that is too small for a float64.
	var written struct {
		Value json.Number
		Exact string
	}
	if data, err := json.Marshal(p); err == nil {
		_ = json.Unmarshal(data, &written) // it was just written
	}
	number(c, name, render.Measured(p), written.Value)
	number(c, name+"_low", p.Trials > 0, p.Low)
	number(c, name+"_high", p.Trials > 0, p.High)
	c.text(name+"_exact", written.Exact)
}

// text puts an apostrophe before whatever a spreadsheet would take for a formula.
func (c *record) text(name, text string) {
	text = words.Safe(text)
	if start := []rune(strings.TrimSpace(text)); len(start) > 0 && slices.Contains([]rune("=+-@＝＋－＠"), start[0]) {
		text = "'" + text
	}
	c.names, c.values = append(c.names, name), append(c.values, text)
}

func number[T ~int | ~int64 | ~uint64 | float64 | bool | json.Number](c *record, name string, applies bool, x T) {
	text := ""
	if applies {
		text = fmt.Sprint(x)
	}
	c.names, c.values = append(c.names, name), append(c.values, text)
}

func optional(c *record, name string, x *float64) { number(c, name, x != nil, orZero(x)) }
