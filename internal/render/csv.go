package render

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var propertyNames = []properties.Name{
	properties.Termination, properties.Agreement, properties.Validity, properties.Fairness, properties.Forgery, properties.Equilibrium,
}

// CSV returns the rows of a sweep under a header. Every sweep has the same columns; one
// that does not apply to a row is empty.
func CSV(r *sweep.Result) string {
	var out strings.Builder
	w := csv.NewWriter(&out)
	records := [][]string{recordOf(r, sweep.Row{}).names}
	for _, row := range r.Rows {
		records = append(records, recordOf(r, row).values)
	}
	_ = w.WriteAll(records) // a Builder never fails
	return out.String()
}

// record is a row as columns, each with its name.
type record struct{ names, values []string }

func recordOf(r *sweep.Result, row sweep.Row) *record {
	c := new(record)
	number(c, "cell", true, row.Index)
	number(c, "n", true, row.N)
	optional(c, "alpha", row.Alpha)
	number(c, "faulty", true, row.Faulty)
	optional(c, "gamma", row.Gamma)
	number(c, "q", true, row.Q)
	number(c, "m", row.M > 0, row.M)
	number(c, "coalition", true, row.Coalition)
	c.text("colors", parse.ColorList(row.Colors))
	c.text("verify", parse.SetName(row.Verify))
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

	// Scripts may count columns, so new ones go at the end.
	c.options(r.Grid.OptionsOf(row.Cell), options.All()[:firstOptions])
	number(c, "beats_share", isAttacked(row), orZero(row.Attack).BeatsShare)
	best := orZero(row.BestCheat)
	c.text("best_cheat", string(best.Verdict))
	c.text("best_cheat_strategy", best.Strategy)
	c.probability("best_cheat_wins", orZero(best.Wins))
	number(c, "best_cheat_share", row.BestCheat != nil, best.Share)
	optional(c, "ceiling", best.Ceiling)
	c.text("best_cheat_trace", best.Trace)
	c.text("best_cheat_detail", best.Detail)
	c.options(r.Grid.OptionsOf(row.Cell), options.All()[firstOptions:])
	return c
}

// So many options had their columns before the best cheat did. Any later ones stand last.
const firstOptions = 4

func (c *record) options(cfg model.Config, some []options.Option) {
	for _, option := range some {
		c.text(option.Key(), option.In(cfg).String())
	}
}

func (c *record) findings(row sweep.Row) {
	c.text("strategy", played(row))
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
	attacked := isMeasured(a.CoalitionWins)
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
func played(row sweep.Row) string {
	if row.Attack != nil {
		return row.Attack.Strategy
	}
	return row.Strategy
}

func (c *record) probability(name string, p properties.Probability) {
	// JSON keeps a value that is too small for a float64.
	var written struct{ Value json.Number }
	if data, err := json.Marshal(p); err == nil {
		_ = json.Unmarshal(data, &written) // it was just written
	}
	number(c, name, isMeasured(p), written.Value)
	number(c, name+"_low", p.Trials > 0, p.Low)
	number(c, name+"_high", p.Trials > 0, p.High)
	c.text(name+"_exact", fraction(p.Exact))
}

// fraction writes 1/4 as 100/400, which any script reads as the same number, and no spreadsheet as a date.
func fraction(x *big.Rat) string {
	if x == nil {
		return ""
	}
	const months, years = 12, 9999
	if x.Sign() > 0 && x.Num().Cmp(big.NewInt(months)) <= 0 && x.Denom().Cmp(big.NewInt(years)) <= 0 {
		return fmt.Sprintf("%v00/%v00", x.Num(), x.Denom())
	}
	return x.String()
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
