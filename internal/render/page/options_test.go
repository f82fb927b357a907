package page

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/claims"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

func lostVote(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfKnown(t, "lost-vote"), 400)
	assert.Equal(t, "Voting, round 2 of 2", p.text("#step-title"))
	assert.Equal(t, "vote 3 lost", p.text("#arrows text.lost"))
	assert.Contains(t, p.rows(), "2|3 for agent 1|3 for agent 1, lost")
	p.click(`[data-agent="1"]`)
	assert.NotContains(t, p.rows(), "agent 2, round 2|3", "it never arrived")
	p.fitsScreen()
}

func graphs(browser context.Context, t *testing.T) {
	for _, c := range []struct {
		graph    string
		n, edges int
	}{{"ring", 6, 6}, {"star", 12, 11}, {"torus", 100, 200}, {"hypercube", 128, 7}} {
		t.Run(c.graph, func(t *testing.T) {
			cfg := model.Config{N: c.n, Q: 2, M: 100, Coalition: 1, Verify: model.Strict, Loss: 0.2, Graph: &model.Graph{Name: c.graph}}
			p := open(browser, t, pageOfTrial(t, cfg, "spoil"), 400)
			assert.Len(t, p.texts("#edges path"), c.edges)
			assert.Contains(t, p.text("#setting"), "on a "+c.graph+", with 20% of messages lost")
			if c.n < 20 {
				p.neverShowsJunk()
				p.edgesAreClear()
			}
			p.fitsScreen()
			p.keep(c.graph)
		})
	}
}

func sealed(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfKnown(t, "spoil-sealed"), 400)
	p.click("#moments li:nth-child(3) button")
	assert.Equal(t, "vote 9", p.text("#arrows text.forged"), "it was not declared")
	p.click("#moments li:nth-child(2) button")
	assert.Contains(t, p.texts("#arrows text"), "sealed list")
	assert.Contains(t, p.rows(), "2|agent 3|? for agent 2, ? for agent 2", "a member cannot read the values")
}

func onAPhone(browser context.Context, t *testing.T) {
	o, cfg := claims.Default(), model.Default(8)
	o.N, o.Trials, o.Only, cfg.Coalition = 64, 5, []string{"rounds", "lemma-3"}, 2
	job := properties.Job{Config: cfg, Strategies: must(strategy.Parse("all", cfg))}
	grid := sweep.Grid{N: []int{8, 1}, Coalition: []int{1, 2}, Verify: []model.Checks{model.Sum | model.Votes | model.Owner, model.Strict}, Trials: 50}
	for name, d := range map[string]*document.Document{
		"check":  render.Check(must(sample.Check(t.Context(), job, sample.Options{Trials: 50}))),
		"sweep":  render.Sweep(must(sweep.Run(t.Context(), grid, sweep.Options{}))),
		"claims": render.Claims(must(claims.Measure(t.Context(), o))),
		"plan":   render.Plan(must(plan.Solve(t.Context(), plan.Request{Config: cfg}))),
	} {
		t.Run(name, func(t *testing.T) {
			p := open(browser, t, must(Of(t.Context(), d, model.Rules{})), 400)
			p.keep(name)
			assert.Empty(t, evaluate[[]string](p, `(document.querySelectorAll("details").forEach((node) => { node.open = true; }),
				[...document.querySelectorAll(".scroll")].filter((node) => node.scrollWidth > node.clientWidth).map((node) => node.textContent))`), "clipped")
			assert.Empty(t, evaluate[[]string](p, raggedTables), "a cell is not below the first of its column")
			p.fitsScreen()
		})
	}
}

const raggedTables = `[...document.querySelectorAll("table")].filter((table) =>
	[...table.rows].some((row) => [...row.cells].some((cell, i) =>
		cell.getBoundingClientRect().left !== table.rows[0].cells[i].getBoundingClientRect().left))
	).map((table) => table.textContent)`

// keep saves a picture for a person to look at, if the flag asks for it.
func (p tab) keep(name string) {
	if *pictures != "" {
		p.saveScreenshot(fmt.Sprintf("%s/%s.png", *pictures, name))
	}
}
