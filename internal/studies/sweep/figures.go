package sweep

import "encoding/json"

// figures is what a row says, apart from its wording and where its traces are.
func (row Row) figures() []string {
	rates, _ := json.Marshal(Row{ // it was read from JSON, or is about to be written
		Status: row.Status, Verdict: row.Verdict, Outcomes: row.Outcomes, Good: row.Good, Attack: row.Attack, TooRisky: row.TooRisky,
	})
	all := []string{string(rates)}
	for _, p := range row.Properties {
		all = append(all, string(p.Name), string(p.Verdict))
	}
	return all
}
