package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
)

// column is one of a table that has a row for each cell.
type column struct {
	head  string
	value func(sweep.Row) string // "" where it has none
}

// cellTable has the keys, which tell the rows apart, and then the figures.
func cellTable(rows []sweep.Row, keys, figures []column) document.Table {
	t := document.Table{Keys: len(keys), Rows: make([]document.Row, len(rows))}
	for _, c := range slices.Concat(keys, figures) {
		t.Head = append(t.Head, c.head)
		for i, row := range rows {
			t.Rows[i].Cells = append(t.Rows[i].Cells, cmp.Or(c.value(row), "-"))
		}
	}
	return t
}

// axisColumns are n, q and whatever else the grid sets for each cell, apart from the strategy.
func axisColumns(g sweep.Grid) []column {
	var columns []column
	add := func(isAxis bool, head string, value func(sweep.Row) string) {
		if isAxis {
			columns = append(columns, column{head, value})
		}
	}
	add(true, "n", func(row sweep.Row) string { return fmt.Sprint(row.N) })
	add(g.Alpha != nil, "α", func(row sweep.Row) string { return fmt.Sprint(orZero(row.Alpha)) })
	add(g.Alpha != nil || g.Faulty != nil, "faulty", func(row sweep.Row) string { return fmt.Sprint(row.Faulty) })
	add(g.Gamma != nil, "γ", func(row sweep.Row) string { return fmt.Sprint(orZero(row.Gamma)) })
	add(true, "q", func(row sweep.Row) string { return fmt.Sprint(row.Q) })
	for _, option := range sweep.OptionOrder() {
		isVaried := len(g.Options[option]) > 1
		add(isVaried, option.Flag(), func(row sweep.Row) string { return row.Option(option).String() })
	}
	add(g.Coalition != nil, "coalition", func(row sweep.Row) string { return fmt.Sprint(row.Coalition) })
	add(g.Verify != nil, "checks", func(row sweep.Row) string { return parse.SetName(row.Verify) })
	return columns
}

// cellName gives the axes of a cell, as in "n = 4, q = 6".
func cellName(g sweep.Grid, row sweep.Row) string {
	var parts []string
	for _, c := range axisColumns(g) {
		parts = append(parts, c.head+" = "+c.value(row))
	}
	return strings.Join(parts, ", ")
}

// honestColumns have the figures of the run with no coalition.
func honestColumns(r *sweep.Result) []column {
	return append(trialsColumns(r),
		column{"failure", func(row sweep.Row) string { return rate(orZero(row.Outcomes).Failure) }},
		column{"split", func(row sweep.Row) string { return rate(orZero(row.Outcomes).Split) }},
		column{"good", func(row sweep.Row) string { return rate(orZero(row.Good)) }},
	)
}

// trialsColumns is empty unless the cells may differ in how many trials they ran.
func trialsColumns(r *sweep.Result) []column {
	ranAsAsked := r.Grid.Trials > 0 && r.Shard == "" && r.Complete
	if r.Grid.Exhaustive || ranAsAsked {
		return nil
	}
	return []column{{"trials", func(row sweep.Row) string {
		if row.Good == nil {
			return ""
		}
		return words.Commas(row.Good.Trials)
	}}}
}

// attackColumns have the figures of a row's strategy.
func attackColumns() []column {
	ofAttack := func(head string, value func(*sweep.Attack) string) column {
		return column{head, func(row sweep.Row) string {
			if !isAttacked(row) {
				return ""
			}
			return value(row.Attack)
		}}
	}
	return []column{
		ofAttack("wins", func(a *sweep.Attack) string { return rate(a.CoalitionWins) }),
		ofAttack("share", func(a *sweep.Attack) string { return fmt.Sprintf("%.4g", a.FairShare) }),
		ofAttack("gain", func(a *sweep.Attack) string { return signed(a.Gain.Value) }),
	}
}
