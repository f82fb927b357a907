package sweep

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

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
	// Local is also nil in a row that was saved without it.
	Local *properties.Local `json:"local,omitempty"`
	// Attack is the cell's strategy or, of the single forgers, the one that gains most.
	Attack *Attack `json:"attack,omitempty"`
	// MostConvincing is, of the single forgers, the one that convinces most agents. It is nil if that is Attack.
	MostConvincing *Attack `json:"most_convincing,omitempty"`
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
	Local           *properties.Local      `json:"local,omitempty"`
}

func unstartedRow(cell Cell) Row {
	return Row{Cell: cell, Status: Unfinished, Verdict: properties.Unknown, Note: "not started"}
}

// newRow sums up the check of a cell.
func newRow(cell Cell, r *properties.Result) Row {
	request.Annotate(r)
	row := Row{
		Cell:       cell,
		Status:     Done,
		Verdict:    r.Verdict(),
		M:          r.Config.M,
		Colors:     r.Config.Colors,
		Outcomes:   r.Outcomes,
		Good:       r.Good,
		Local:      r.Local,
		BestCheat:  r.BestCheat,
		Properties: r.Properties,
		TooRisky:   slices.ContainsFunc(r.Risks, func(risk properties.Risk) bool { return risk.TooHigh }),
		Witnesses:  r.Witnesses,
		Command:    request.Command(r),
	}
	row.setAttacks(r.Attacks)
	if !r.Complete {
		row.Status = Unfinished
		row.Note = whyUnfinished(r)
	}
	isShard := r.Sampling != nil && r.Sampling.Shard != ""
	if isShard || !r.Complete {
		row.Sampling = r.Sampling
	}
	return row
}

func (row *Row) setAttacks(attacks []properties.Attack) {
	if len(attacks) == 0 {
		return
	}
	byGain := func(a, b properties.Attack) int { return cmp.Compare(a.Gain.Value, b.Gain.Value) }
	byConvinced := func(a, b properties.Attack) int { return cmp.Compare(convincedBy(a), convincedBy(b)) }
	gainful := slices.MaxFunc(attacks, byGain)
	convincing := slices.MaxFunc(attacks, byConvinced)
	row.Attack = AttackOf(gainful)
	if byConvinced(convincing, gainful) > 0 {
		row.MostConvincing = AttackOf(convincing)
	}
}

// Convincing returns the attack of a row that convinces most agents, or nil if it has none.
func (row Row) Convincing() *Attack { return cmp.Or(row.MostConvincing, row.Attack) }

func convincedBy(a properties.Attack) float64 {
	if a.Local == nil || a.Local.Convinced == nil {
		return 0
	}
	return a.Local.Convinced.Value
}

// AttackOf leaves out the tables.
func AttackOf(a properties.Attack) *Attack {
	return &Attack{
		Strategy:        a.Strategy,
		Outcomes:        a.Outcomes,
		ForgeryAccepted: a.ForgeryAccepted,
		CoalitionWins:   a.CoalitionWins,
		FairShare:       a.FairShare,
		BeatsShare:      a.BeatsShare,
		Gain:            a.Gain,
		Local:           a.Local,
	}
}

func whyUnfinished(r *properties.Result) string {
	for _, p := range r.Properties {
		if p.Verdict == properties.Unknown {
			return p.Detail
		}
	}
	return "interrupted"
}

// dropLocal is [verdict.DropLocal] for a row. It leaves alone what the row shares with others.
func (row *Row) dropLocal() {
	row.Local = nil
	row.MostConvincing = nil
	row.Witnesses = verdict.WithoutTwoLeaders(row.Witnesses)
	if row.Attack != nil {
		row.Attack = new(*row.Attack)
		row.Attack.Local = nil
	}
}

// mendCommands is for a row of a file's strategy. Earlier releases did not name that
// in its commands, which therefore ran the default strategies too.
func (row *Row) mendCommands() {
	const fileFlag = " -strategy-file "
	before, after, hasFile := strings.Cut(row.Command, fileFlag)
	named := " -strategy " + row.Strategy
	isFromFile := row.Strategy != "" && !slices.Contains(strategy.Names(), row.Strategy)
	if !isFromFile || !hasFile || strings.HasSuffix(before, named) {
		return
	}
	row.Command = before + named + fileFlag + after
	row.Properties = slices.Clone(row.Properties)
	for i, p := range row.Properties {
		if p.Command != "" {
			row.Properties[i].Command = row.Command
		}
	}
}

// isFinal is true of a row to which no shard or later run can add.
func (row Row) isFinal() bool { return row.Status != Unfinished && row.Sampling == nil }

// figures is what a row measured. It leaves out the intervals and the wording, in which versions differ.
func (row Row) figures() []float64 {
	var all []float64
	add := func(o properties.Outcomes, other properties.Probability) {
		all = append(all, o.Consensus.Value, o.Failure.Value, o.Split.Value, other.Value, float64(other.Trials))
	}
	if row.Outcomes != nil && row.Good != nil {
		add(*row.Outcomes, *row.Good)
	}
	if row.Attack != nil {
		add(row.Attack.Outcomes, row.Attack.CoalitionWins)
	}
	return all
}
