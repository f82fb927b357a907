package render

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// CSV returns the rows of a sweep under a header. Every sweep has the same columns; one
// that does not apply to a row is empty.
func CSV(r *sweep.Result) string {
	records := [][]string{recordOf(r, sweep.Row{}).names}
	for _, row := range r.Rows {
		records = append(records, recordOf(r, row).values)
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(records) // a Builder never fails
	return out.String()
}

// record is a row as columns, each with its name.
type record struct{ names, values []string }

// So many options had their columns before the best cheat did, and before
// the figures of single agents did. Any later ones stand last.
const (
	firstOptions       = 4
	optionsBeforeLocal = 7
)

// recordOf fixes the order of the columns. Scripts may count them, so new ones go at the end.
func recordOf(r *sweep.Result, row sweep.Row) *record {
	cfg := r.Grid.OptionsOf(row.Cell)
	c := new(record)
	c.addInstance(row)
	c.text("mode", string(r.Mode))
	c.text("strategy", played(row))
	c.text("status", string(row.Status))
	c.text("verdict", string(row.Verdict))
	c.addHonestRun(row)
	c.addAttack(orZero(row.Attack))
	c.addProperties(row)
	c.text("command", row.Command)
	c.text("note", inASCII(row.Note, r.Grid))
	c.addOptions(cfg, options.All()[:firstOptions])
	c.addIf(isAttacked(row), "beats_share", fmt.Sprint(orZero(row.Attack).BeatsShare))
	c.addBestCheat(row.BestCheat, r.Grid)
	c.addOptions(cfg, options.All()[firstOptions:optionsBeforeLocal])
	c.addLocal(row)
	c.addOptions(cfg, options.All()[optionsBeforeLocal:])
	return c
}

func (c *record) addInstance(row sweep.Row) {
	c.add("cell", fmt.Sprint(row.Index))
	c.add("n", fmt.Sprint(row.N))
	c.optional("alpha", row.Alpha)
	c.add("faulty", fmt.Sprint(row.Faulty))
	c.optional("gamma", row.Gamma)
	c.add("q", fmt.Sprint(row.Q))
	c.addIf(row.M > 0, "m", fmt.Sprint(row.M))
	c.add("coalition", fmt.Sprint(row.Coalition))
	c.text("colors", parse.ColorList(row.Colors))
	c.text("verify", parse.SetName(row.Verify))
}

func (c *record) addHonestRun(row sweep.Row) {
	outcomes := orZero(row.Outcomes)
	c.addIf(outcomes.Failure.Trials > 0, "trials", fmt.Sprint(outcomes.Failure.Trials))
	c.probability("consensus", outcomes.Consensus)
	c.probability("failure", outcomes.Failure)
	c.probability("split", outcomes.Split)
	c.probability("good", orZero(row.Good))
}

func (c *record) addAttack(a sweep.Attack) {
	c.probability("coalition_wins", a.CoalitionWins)
	c.probability("attack_failure", a.Outcomes.Failure)
	c.probability("forgery_accepted", a.ForgeryAccepted)
	wasRun := isMeasured(a.CoalitionWins)
	c.addIf(wasRun, "fair_share", fmt.Sprint(a.FairShare))
	c.addIf(wasRun, "gain", fmt.Sprint(a.Gain.Value))
	c.addIf(wasRun, "gain_low", fmt.Sprint(a.Gain.Low))
	c.addIf(wasRun, "gain_high", fmt.Sprint(a.Gain.High))
	c.addIf(wasRun, "pays", fmt.Sprint(a.Gain.Pays))
	c.optional("break_even_chi", a.Gain.BreakEvenChi)
}

var propertyColumns = []properties.Name{
	properties.Termination, properties.Agreement, properties.Validity,
	properties.Fairness, properties.Forgery, properties.Equilibrium,
}

func (c *record) addProperties(row sweep.Row) {
	result := properties.Result{Properties: row.Properties}
	for _, name := range propertyColumns {
		c.text(string(name), string(result.Property(name).Verdict))
	}
	c.addIf(row.Outcomes != nil, "above_max_risk", fmt.Sprint(row.TooRisky))
	var paths []string
	for _, p := range row.Properties {
		if p.Trace != "" {
			paths = append(paths, words.Shell(p.Trace))
		}
	}
	c.text("traces", strings.Join(paths, " "))
}

func (c *record) addOptions(cfg model.Config, some []options.Option) {
	for _, option := range some {
		c.text(option.Key(), option.In(cfg).String())
	}
}

func (c *record) addBestCheat(found *properties.BestCheat, g sweep.Grid) {
	best := orZero(found)
	c.text("best_cheat", string(best.Verdict))
	c.text("best_cheat_strategy", best.Strategy)
	c.probability("best_cheat_wins", orZero(best.Wins))
	c.addIf(found != nil, "best_cheat_share", fmt.Sprint(best.Share))
	c.optional("ceiling", best.Ceiling)
	c.text("best_cheat_trace", best.Trace)
	c.text("best_cheat_detail", inASCII(best.Detail, g))
}

// addLocal is for what single agents do.
func (c *record) addLocal(row sweep.Row) {
	honest := orZero(row.Local)
	c.probability("misled", honest.Misled)
	c.probability("disagreement", honest.Disagreement)
	c.probability("winner_crashed", orZero(honest.WinnerCrashed))

	attacked := orZero(orZero(row.Attack).Local)
	c.probability("attack_misled", attacked.Misled)
	c.probability("attack_disagreement", attacked.Disagreement)
	convincing := orZero(row.Convincing())
	isKnown := orZero(convincing.Local).Convinced != nil
	convinced := orZero(orZero(convincing.Local).Convinced)
	c.addIf(isKnown, "convinced_by", convincing.Strategy)
	c.addIf(isKnown, "convinced", fmt.Sprint(convinced.Value))
	c.addIf(isKnown, "convinced_low", fmt.Sprint(convinced.Low))
	c.addIf(isKnown, "convinced_high", fmt.Sprint(convinced.High))
	c.addIf(convinced.Trials > 0, "convinced_trials", fmt.Sprint(convinced.Trials))
	c.optional("each_agent", orZero(row.BestCheat).EachAgent)
}

// asciiSpellings are pairs of a symbol in our own sentences and what stands for it.
var asciiSpellings = []string{
	"α", "alpha", "γ", "gamma", "ε", "epsilon", "χ²", "chi-squared", "χ", "chi", "²", "^2", "³", "^3",
	"≤", "<=", "≥", ">=", "·", "*", "×", "x", "−", "-", "…", "...", "“", `"`, "”", `"`,
}

// inASCII respells a sentence, as a spreadsheet that opens a CSV file guesses its encoding.
// The names of the grid's colours and graphs are the user's words, and stay as they are.
func inASCII(sentence string, g sweep.Grid) string {
	var names []string
	for _, color := range g.Colors {
		names = append(names, color.Name)
	}
	for _, graph := range g.Options[options.Graph] {
		names = append(names, graph.String())
	}
	var unchanged []string
	for _, name := range names {
		isOurSymbol := slices.Contains(asciiSpellings, name)
		if name != "" && !isOurSymbol {
			unchanged = append(unchanged, name, name)
		}
	}
	return strings.NewReplacer(append(unchanged, asciiSpellings...)...).Replace(sentence)
}

// add is for numbers. Words go through text.
func (c *record) add(name, value string) {
	c.names = append(c.names, name)
	c.values = append(c.values, value)
}

func (c *record) addIf(applies bool, name, value string) {
	if !applies {
		value = ""
	}
	c.add(name, value)
}

func (c *record) optional(name string, x *float64) { c.addIf(x != nil, name, fmt.Sprint(orZero(x))) }

// text puts an apostrophe before whatever a spreadsheet would take for a formula.
func (c *record) text(name, text string) {
	const formulaStarts = "=+-@＝＋－＠"
	text = words.Safe(text)
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(text))
	if strings.ContainsRune(formulaStarts, first) {
		text = "'" + text
	}
	c.add(name, text)
}

func (c *record) probability(name string, p properties.Probability) {
	hasRange := p.Trials > 0 || p.Bounded
	c.addIf(isMeasured(p) || p.Bounded, name, decimal(p))
	c.addIf(hasRange, name+"_low", fmt.Sprint(p.Low))
	c.addIf(hasRange, name+"_high", fmt.Sprint(p.High))
	c.text(name+"_exact", fraction(p.Exact))
}

// decimal writes a probability as its JSON does, which keeps a value that is too small for a float64.
func decimal(p properties.Probability) string {
	var written struct{ Value json.Number }
	if data, err := json.Marshal(p); err == nil {
		_ = json.Unmarshal(data, &written) // it was just written
	}
	return written.Value.String()
}

// fraction writes 1/4 as 100/400, which any script reads as the same number, and no spreadsheet as a date.
func fraction(x *big.Rat) string {
	if x == nil {
		return ""
	}
	const lastMonth, lastYear = 12, 9999
	readsAsDate := x.Sign() > 0 && x.Num().Cmp(big.NewInt(lastMonth)) <= 0 && x.Denom().Cmp(big.NewInt(lastYear)) <= 0
	if readsAsDate {
		return fmt.Sprintf("%v00/%v00", x.Num(), x.Denom())
	}
	return x.String()
}
