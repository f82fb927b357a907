package page

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

var (
	screenshot = flag.Bool("screenshot", false, "write docs/viewer.png")
	pictures   = flag.String("pictures", "", "write pictures of the narrow pages to this folder")
)

func pageOfKnown(t *testing.T, name string) []byte {
	return must(Replay(must(story.Replay(t.Context(), must(counterexamples.Known(name)))), name))
}

func pageOfTrial(t *testing.T, cfg model.Config, name string) []byte {
	s := must(strategy.Parse(name, cfg))[0]
	trace := must(counterexamples.Record(t.Context(), counterexamples.Case{Config: cfg, Strategy: s, Choices: sample.Choices(1, s, 0)}))
	return must(Replay(must(story.Replay(t.Context(), trace)), "trial.json"))
}

// TestSlowInChromium drives the pages down to a phone's width, and fails on any console message or request.
// With -screenshot it also takes the manual's picture of the viewer.
func TestSlowInChromium(t *testing.T) {
	slow.Skip(t)
	browser := startBrowser(t)
	for _, c := range []struct {
		name string
		test func(context.Context, *testing.T)
	}{
		{"noise is heard", noiseIsHeard}, {"drop-all", dropAll}, {"impersonate", impersonate}, {"every step", everyStep},
		{"200 agents", manyAgents}, {"names stay text", namesStayText}, {"1000 colours", manyColors}, {"traces of a check", tracesOfCheck},
		{"lost vote", lostVote}, {"graphs", graphs}, {"sealed", sealed}, {"a phone", onAPhone},
		{"cannot be told", cannotBeTold}, {"alarm", alarm}, {"crash", crash},
		{"play", play}, {"first screen", firstScreen}, {"graphs from files", graphsFromFiles},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(browser, t) })
	}
	if *screenshot {
		p := open(browser, t, pageOfKnown(t, "spoil"), 1200)
		p.saveScreenshot("../../../docs/viewer.png")
	}
}

// The other tests' silence means something only if this page is heard.
func noiseIsHeard(browser context.Context, t *testing.T) {
	_, noise := visit(browser, t, []byte(`<img src="absent.png"><script>console.error(1); absent()</script>`), 800)
	for _, want := range []string{"absent.png", "console.error", "exception"} {
		assert.Contains(t, strings.Join(noise(), "\n"), want)
	}
}

func dropAll(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfKnown(t, "drop-all"), 1200)
	assert.Equal(t, "Certificates", p.text("#step-title"))
	assert.Contains(t, p.text("#callouts"), "claims k = 0 for its own colour 1 (its real k is 2)")
	assert.Subset(t, p.rows(), []string{"vote from|declared|real C1|forged X1", "agent 2, round 1|2|2|left out", "k (sum mod 8)|2|2|0"})

	p.click("#next")
	assert.Equal(t, "Find-Min, round 1 of 2", p.text("#step-title"))
	assert.Len(t, p.texts(".agent .chip.forged"), 2)
	assert.Equal(t, "X1|X1", p.text("#arrows text"))
	p.press(kb.ArrowLeft + kb.ArrowLeft)
	assert.Equal(t, "Voting, round 2 of 2", p.text("#step-title"))
	assert.Equal(t, "vote 0|vote 1", p.text("#arrows text"))
	p.click("#back")
	p.press(strings.Repeat(kb.ArrowLeft, 4))
	assert.Equal(t, "step 1 of 10", p.text("#step-count"))
	p.press(strings.Repeat(kb.ArrowRight, 11))
	assert.Equal(t, "step 10 of 10", p.text("#step-count"))

	p.click(`[data-agent="2"]`)
	assert.Contains(t, p.text("#inspector .ending"), "omissions")
	assert.Subset(t, p.rows(), []string{"2|1 for agent 2|1 for agent 2", "2|agent 1|0 for agent 1, 0 for agent 1|X1 (omissions)"})
	p.click("#key")
	assert.Equal(t, "Certificates", p.text("#step-title"))
	assert.Contains(t, p.text("#inspector h3"), "Agent 1")
}

func impersonate(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfKnown(t, "impersonate"), 375)
	assert.Equal(t, "Find-Min, round 2 of 2", p.text("#step-title"))
	assert.Subset(t, p.rows(), []string{"agent 1, round 1|2|never got|2", "k (sum mod 8)|0|6|0", "colour||2|1", "1|2 for agent 2|nothing"})
	p.click("#moments li:first-child button")
	assert.Equal(t, "Voting, round 1 of 2", p.text("#step-title"))
	assert.Equal(t, "Agent 1 has declared a vote of 2 for agent 2, but holds it back.", p.text("#callouts p"))
	p.fitsScreen()
}

func cannotBeTold(browser context.Context, t *testing.T) {
	s := must(story.Replay(t.Context(), must(counterexamples.Known("drop-all"))))
	s.Untellable = errors.New("its rounds cannot be told")
	p := open(browser, t, must(Replay(s, "drop-all")), 375)
	p.press(kb.ArrowRight)
	assert.Contains(t, p.text("#caveat"), "its rounds cannot be told")
	assert.Equal(t, "violates forgery", p.text("#violated"))
	assert.Empty(t, p.texts(".if-told:not([hidden])"))
}

func everyStep(browser context.Context, t *testing.T) {
	cfg := model.Config{N: 5, Q: 3, M: 1 << 63, Faulty: 1, Coalition: 2, Verify: model.Paper}
	for _, name := range []string{"ghost", "equivocate", "play-dead"} {
		t.Run(name, func(t *testing.T) {
			p := open(browser, t, pageOfTrial(t, cfg, name), 375)
			p.neverShowsJunk()
			p.fitsScreen()
		})
	}
}

func manyAgents(browser context.Context, t *testing.T) {
	cfg := model.Default(200)
	cfg.Faulty, cfg.Coalition, cfg.Verify = 20, 5, model.Paper
	p := open(browser, t, pageOfTrial(t, cfg, "drop-all"), 375)
	for role, want := range map[string]int{"honest": 175, "coalition": 5, "faulty": 20} {
		assert.Len(t, p.texts(".agent .shape."+role), want)
	}
	p.press(kb.ArrowRight)
	p.click(`[data-agent="150"]`)
	assert.Contains(t, p.text("#inspector h3"), "Agent 150")
	assert.Less(t, len(p.texts("#arrows g")), 10)
	p.click("#all-arrows")
	assert.Len(t, p.texts("#arrows g"), 180)
	p.click("#stages button:last-child")
	assert.Len(t, p.texts(".agent .chip.forged"), 180)
	p.fitsScreen()
}

func namesStayText(browser context.Context, t *testing.T) {
	cfg := model.Default(4)
	names := []string{"</script><script>absent()</script>", "<script>", "=1+1", "<!--<img src=absent.png>" + strings.Repeat("w", 200)}
	for _, name := range names {
		cfg.Colors = append(cfg.Colors, model.Group{Name: name, Count: 1})
	}
	p := open(browser, t, pageOfTrial(t, cfg, "drop-all"), 375)
	for i, name := range names {
		p.click(fmt.Sprintf(`[data-agent="%d"]`, i+1))
		assert.Contains(t, p.text("#inspector h3"), name)
		p.fitsScreen()
	}
	p = open(browser, t, pageOfCheck(t, sampled(t, cfg, 200)), 375)
	assert.Subset(t, p.texts(".chart text"), names[1:3])
	assert.Subset(t, p.texts("figure td"), names)
	assert.Len(t, p.texts("script, img"), 2, "the data and the viewer")
	p.fitsScreen()
}

func manyColors(browser context.Context, t *testing.T) {
	cfg := model.Default(1000)
	cfg.Coalition = 0
	p := open(browser, t, pageOfCheck(t, sampled(t, cfg, 50)), 375)
	assert.Len(t, p.texts("figure:first-child .unfolded tbody tr"), 40)
	assert.Contains(t, p.texts("figure:first-child td"), "976 to 1000")
	assert.Less(t, len(p.texts("figure:first-child .chart text")), 20)
	p.fitsScreen()
}

func tracesOfCheck(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfCheck(t, exact(t, 3, model.Paper)), 1200)
	assert.Equal(t, "Properties", p.text("#section-0 h2"))
	assert.Equal(t, "Violation of forgery", p.text(`#choices [aria-current="true"]`))
	p.click("table tr:nth-child(2) .watch")
	assert.Equal(t, "Risk: split", p.text(`#choices [aria-current="true"]`))
	assert.Equal(t, "The agents disagree, and none of them notices", p.text("#headline"))
}

// neverShowsJunk looks inside every agent at every step.
func (p tab) neverShowsJunk() {
	assert.Empty(p, evaluate[[]string](p, `view.trace.steps.flatMap((_, at) => view.trace.agents.flatMap((_, i) => {
		show(at, i + 1);
		return byId("traces").innerHTML.match(/.{0,40}(undefined|NaN|null|\[object|>false<).{0,40}/) ?? [];
	}))`))
}

func alarm(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfKnown(t, "alarm"), 1200)
	assert.Equal(t, "Verification", p.text("#step-title"))
	assert.Len(t, p.texts(".fate.failed"), 1)
	p.click("#next")
	assert.Equal(t, "alarm", p.text("#arrows text.alarm"))
	assert.Len(t, p.texts(".fate.failed"), 2)
	if *pictures != "" {
		p.saveScreenshot(*pictures + "/alarm.png")
	}
	p.press(strings.Repeat(kb.ArrowRight, 2))
	assert.Equal(t, "Decision", p.text("#step-title"))
	assert.Len(t, p.texts(".fate.failed"), 3)
}

func crash(browser context.Context, t *testing.T) {
	p := open(browser, t, pageOfKnown(t, "crash"), 1200)
	assert.Contains(t, p.text("#callouts"), "This crash makes the election fail.")
	assert.Equal(t, "† crashed", p.text(".agent.crashed .fate"))
	p.press(strings.Repeat(kb.ArrowRight, 20))
	assert.Contains(t, p.text("#inspector"), "It has crashed")
	assert.Len(t, p.texts(".fate.failed"), 1)
	if *pictures != "" {
		p.saveScreenshot(*pictures + "/crash.png")
	}
}
