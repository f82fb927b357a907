package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// Result is what a sweep found. Its JSON is that of `check sweep -json`.
type Result struct {
	Format   int             `json:"format"`
	Mode     properties.Mode `json:"mode"`
	Complete bool            `json:"complete"` // no row is unfinished
	Grid     Grid            `json:"grid"`
	Shard    string          `json:"shard,omitempty"`   // "I/N" if this is one part
	Missing  []string        `json:"missing,omitempty"` // the shards that a merge lacked, in whole or in part
	// Rows has one for each cell, in order. A shard of an exact sweep has only its own.
	Rows   []Row             `json:"rows"`
	Timing properties.Timing `json:"timing"`
}

// Cell is a point of the grid.
type Cell struct {
	Index     int          `json:"cell"` // from 0
	N         int          `json:"n"`
	Alpha     *float64     `json:"alpha,omitempty"` // nil unless it is an axis
	Faulty    int          `json:"faulty"`
	Gamma     *float64     `json:"gamma,omitempty"` // nil unless it is an axis
	Q         int          `json:"q"`
	Graph     string       `json:"graph,omitempty"` // its name; "" unless it is an axis
	Loss      *float64     `json:"loss,omitempty"`  // nil unless it is an axis
	Coalition int          `json:"coalition"`
	Verify    model.Checks `json:"verify"`
	Strategy  string       `json:"strategy,omitempty"` // "" for a check's default: the single forgers
}

// Status is how far a cell has got.
type Status string

// The statuses.
const (
	Done       Status = "done"
	Unfinished Status = "unfinished"
	Impossible Status = "impossible" // a single check would refuse it
)

// Row is what the check of one cell found.
type Row struct {
	Cell
	Status  Status             `json:"status"`
	Verdict properties.Verdict `json:"verdict"`        // as [properties.Result.Verdict]; unknown if impossible
	Note    string             `json:"note,omitempty"` // why it is not done

	// The rest is zero until the cell has been started.
	M      model.Residue `json:"m,omitempty,string"`
	Colors []model.Group `json:"colors,omitempty"`

	// Outcomes and Good describe the cooperative run, and are nil if it was not measured.
	Outcomes *properties.Outcomes    `json:"outcomes,omitempty"`
	Good     *properties.Probability `json:"good,omitempty"`
	// Attack is the cell's strategy or, of the single forgers, the one that gains most.
	Attack *Attack `json:"attack,omitempty"`
	// BestCheat is nil without a coalition, and in a row from before there was one.
	BestCheat *properties.BestCheat `json:"best_cheat,omitempty"`

	Properties []properties.Property `json:"properties,omitempty"`
	TooRisky   bool                  `json:"above_max_risk,omitempty"`
	Witnesses  []properties.Witness  `json:"witnesses,omitempty"`
	Command    string                `json:"command,omitempty"` // the same cell as a single check

	// Sampling is kept only while there are trials to add, by resuming or merging.
	Sampling *properties.Sampling `json:"sampling,omitempty"`
}

// Attack is a [properties.Attack] without its tables.
type Attack struct {
	Strategy        string                 `json:"strategy"`
	Outcomes        properties.Outcomes    `json:"outcomes"`
	ForgeryAccepted properties.Probability `json:"forgery_accepted"`
	CoalitionWins   properties.Probability `json:"coalition_wins"`
	FairShare       float64                `json:"fair_share"`
	BeatsShare      bool                   `json:"beats_share"`
	Gain            properties.Gain        `json:"gain"`
}

// blank returns the row of a cell that has not been started.
func (c cell) blank(index int) Row {
	cfg := c.instance()
	at := Cell{Index: index, N: cfg.N, Alpha: c.Alpha, Faulty: cfg.Faulty, Gamma: c.Gamma, Q: cfg.Q, Loss: c.Loss, Coalition: cfg.Coalition, Verify: cfg.Verify}
	if c.Graph != nil {
		at.Graph = c.Graph.Name
	}
	if c.Strategy != nil {
		at.Strategy = *c.Strategy
	}
	return Row{Cell: at, Status: Unfinished, Verdict: properties.Unknown, Note: "not started"}
}

// newRow sums up the check of a cell.
func newRow(at Cell, r *properties.Result) Row {
	request.Annotate(r)
	row := Row{
		Cell: at, Status: Done, Verdict: r.Verdict(), M: r.Config.M, Colors: r.Config.Colors,
		Outcomes: r.Outcomes, Good: r.Good, BestCheat: r.BestCheat, Properties: r.Properties, Witnesses: r.Witnesses, Command: request.Command(r),
		TooRisky: slices.ContainsFunc(r.Risks, func(r properties.Risk) bool { return r.TooHigh }),
	}
	if len(r.Attacks) > 0 {
		a := slices.MaxFunc(r.Attacks, func(a, b properties.Attack) int { return cmp.Compare(a.Gain.Value, b.Gain.Value) })
		row.Attack = &Attack{a.Strategy, a.Outcomes, a.ForgeryAccepted, a.CoalitionWins, a.FairShare, a.BeatsShare, a.Gain}
	}
	if !r.Complete {
		row.Status, row.Note = Unfinished, "interrupted"
		if i := slices.IndexFunc(r.Properties, func(p properties.Property) bool { return p.Verdict == properties.Unknown }); i >= 0 {
			row.Note = r.Properties[i].Detail
		}
	}
	if r.Sampling != nil && (!r.Complete || r.Sampling.Shard != "") {
		row.Sampling = r.Sampling
	}
	return row
}

// final is true of a row to which no shard or later run can add.
func (row Row) final() bool { return row.Status != Unfinished && row.Sampling == nil }

// Verdict sums the rows up: Violated if one is; otherwise Unknown if one is, or
// is unfinished or impossible; otherwise Passed.
func (r *Result) Verdict() properties.Verdict {
	for _, v := range []properties.Verdict{properties.Violated, properties.Unknown} {
		if slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Verdict == v }) {
			return v
		}
	}
	return properties.Passed
}

// Count returns the number of rows with a status.
func (r *Result) Count(status Status) (rows int) {
	for _, row := range r.Rows {
		if row.Status == status {
			rows++
		}
	}
	return rows
}

// Part returns which shard r is. Its Count is 0 if r is the whole sweep.
func (r *Result) Part() parse.Shard {
	shard, _ := parse.ParseShard(r.Shard)
	return shard
}

func shardName(s parse.Shard) string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func validShard(s parse.Shard) error {
	return sample.Options{Shard: s.Index, Shards: s.Count}.Validate()
}

var errDamaged = errors.New("the rows of the sweep do not fit its grid: use the file as check wrote it")

// Validate checks a result that was read from a file.
func (r *Result) Validate() error {
	if err := cmp.Or(r.Grid.Validate(), validShard(r.Part())); err != nil {
		return err
	}
	blank := r.layout().result
	plausible := !slices.ContainsFunc(r.Rows, func(row Row) bool { return !r.plausible(row) })
	if r.Mode != blank.Mode || r.Shard != blank.Shard || r.Complete != (r.Count(Unfinished) == 0) || !r.fits(blank) || !plausible {
		return errDamaged
	}
	return nil
}

func (r *Result) fits(blank *Result) bool {
	return slices.EqualFunc(r.Rows, blank.Rows, func(row, want Row) bool { return reflect.DeepEqual(row.Cell, want.Cell) })
}

// layout returns r's sweep with no cell started. One that was begun before spoil keeps the cells that it had.
func (r *Result) layout() *study {
	s := newStudy(r.Grid, r.Grid.cells(), r.Part())
	if !r.fits(s.result) {
		cells, _ := r.Grid.beforeSpoil()
		return newStudy(r.Grid, cells, r.Part())
	}
	return s
}

// plausible is false of a row that a run could not have written. Above all, one
// shard's trials must never pass for those of the whole cell.
func (r *Result) plausible(row Row) bool {
	summed := properties.Result{
		Properties: row.Properties, Risks: []properties.Risk{{TooHigh: row.TooRisky}}, BestCheat: row.BestCheat, RequireSafe: r.Grid.RequireSafe,
	}
	switch {
	case len(row.Properties) == 0:
		return (row.Status == Unfinished || row.Status == Impossible) && row.Verdict == properties.Unknown && row.Sampling == nil
	case row.Verdict != summed.Verdict():
		return false
	case row.Sampling != nil:
		return !r.Grid.Exhaustive && row.Sampling.Shard == r.Shard && row.Sampling.Seed == r.Grid.Seed &&
			row.Sampling.Trials == cmp.Or(r.Grid.Trials, row.Sampling.Trials) &&
			(row.Status == Unfinished || row.Status == Done && r.Shard != "")
	case r.Grid.Exhaustive:
		return row.Status == Done || row.Status == Unfinished
	}
	return row.Status == Done && r.Shard == ""
}
