package page

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/model"
)

// stopTheClock keeps the page's timer for the test to fire.
const stopTheClock = `(
	window.setTimeout = (run, delay) => { window.timer = { run, delay }; return 1; },
	window.clearTimeout = () => { window.timer = null; },
	window.tick = () => { const due = timer; timer = null; due?.run(); return Boolean(due); },
	true)`

func play(browser context.Context, t *testing.T) {
	cfg := model.Default(4)
	p := open(browser, t, pageOfTrial(t, cfg, "follow"), 400)
	assert.Contains(t, p.text("#headline"), "The agents agree")
	assert.Equal(t, "step 1 of 26", p.text("#step-count"))
	assert.Equal(t, "Play", p.text("#play"))

	evaluate[bool](p, stopTheClock)
	evaluate[bool](p, `(byId("play").focus(), true)`)
	p.press(kb.Enter)
	assert.Equal(t, "Pause", p.text("#play"))
	usualDelay := evaluate[int](p, "timer.delay")
	evaluate[bool](p, "tick()")
	assert.Equal(t, "step 2 of 26", p.text("#step-count"))
	p.press(kb.ArrowRight)
	assert.False(t, evaluate[bool](p, "tick()"), "a step by hand pauses it")

	p.press(" ")
	assert.Equal(t, 23, evaluate[int](p, "Array.from({ length: 50 }, tick).filter(Boolean).length"))
	assert.Equal(t, "step 26 of 26", p.text("#step-count"))
	assert.Equal(t, "Play", p.text("#play"))

	evaluate[bool](p, "(window.matchMedia = (query) => ({ matches: query.includes('motion: reduce') }), true)")
	p.press(kb.Enter)
	assert.Equal(t, "step 1 of 26", p.text("#step-count"), "from the end, it starts again")
	assert.Greater(t, evaluate[int](p, "timer.delay"), usualDelay)
	p.press(kb.Enter)
	assert.False(t, evaluate[bool](p, "tick()"))
}

func firstScreen(browser context.Context, t *testing.T) {
	// A phone shows about 700 px, and a row of agents needs some of that.
	const lowestStart = 520
	const start = `byId("stage").getBoundingClientRect().top`
	for _, name := range []string{"spoil", "alarm", "crash"} {
		p := open(browser, t, pageOfKnown(t, name), 400)
		assert.Less(t, evaluate[float64](p, start), float64(lowestStart), name)
	}
	p := open(browser, t, pageOfCheck(t, exact(t, 3, model.Paper)), 400)
	p.click("header .watch")
	assert.Less(t, evaluate[float64](p, start), float64(lowestStart), "within a report")
	p.fitsScreen()
}

// randomGraph has hubs, as real networks do. Each agent links to two before it.
func randomGraph(n int) *model.Graph {
	random := rand.New(rand.NewPCG(1, 2))
	g := &model.Graph{Name: "network.txt"}
	for u := 1; u <= n; u++ {
		g.Names = append(g.Names, fmt.Sprint("host", u))
		for range min(u-1, 2) {
			peer := 1 + random.IntN(1+random.IntN(u-1))
			g.Edges = append(g.Edges, [2]model.Agent{model.Agent(u), model.Agent(peer)})
		}
	}
	return g
}

func graphsFromFiles(browser context.Context, t *testing.T) {
	awkward := []string{"</script><img src=absent.png>", "תל אביב 1", strings.Repeat("W", 200), "東京", "\u202eabc"}
	for _, c := range []struct {
		n     int
		width int64
	}{{12, 400}, {34, 1280}, {200, 400}} {
		t.Run(fmt.Sprint(c.n), func(t *testing.T) {
			cfg := model.Config{N: c.n, Q: 2, M: 100, Coalition: 1, Verify: model.Strict, Graph: randomGraph(c.n)}
			copy(cfg.Graph.Names, awkward)
			p := open(browser, t, pageOfTrial(t, cfg, "drop-all"), c.width)
			names := p.texts(".agent bdi")
			assert.Equal(t, awkward[:4], names[:4])
			assert.Equal(t, `\u202eabc`, names[4], "it cannot turn the text around")
			assert.Len(t, names, c.n)
			evaluate[bool](p, `(byId("all-arrows").checked = true, show(5, 1), true)`)
			p.edgesAreClear()
			p.fitsScreen()
			p.keep(fmt.Sprint("file-", c.n))
		})
	}
}

// edgesAreClear walks along each edge and arrow as drawn, and looks for a card under it.
func (p tab) edgesAreClear() {
	p.Helper()
	assert.NotEmpty(p, p.texts("#edges path"))
	assert.Empty(p, evaluate[[]string](p, `(() => {
		const origin = byId("stage").getBoundingClientRect();
		const cards = [...document.querySelectorAll(".agent")].map((node) => node.getBoundingClientRect().toJSON());
		const RIM = 4; // a line may touch its own cards
		const cardAt = (x, y, rim) => cards.findIndex((card) =>
			x > card.left + rim && x < card.right - rim && y > card.top + rim && y < card.bottom - rim) + 1;
		return [...document.querySelectorAll("#edges path, #arrows path:not(.head)")].flatMap((path) => {
			const ends = path.dataset.edge?.split("-").map(Number);
			for (let at = 0, length = path.getTotalLength(); at < length; at += 6) {
				const { x, y } = path.getPointAtLength(at);
				const label = cardAt(origin.x + x, origin.y + y, ends ? 0 : RIM);
				if (label && !ends?.includes(label)) return [(ends ?? "an arrow") + " is behind " + label];
			}
			return [];
		});
	})()`))
}
