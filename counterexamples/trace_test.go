package counterexamples_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func replay(t *testing.T, trace *counterexamples.Trace) properties.Facts {
	t.Helper()
	facts, err := trace.Replay(t.Context(), model.Rules{})
	require.NoError(t, err)
	return facts
}

func named(t *testing.T, list string, cfg model.Config) []model.Strategy {
	t.Helper()
	strategies, err := strategy.Parse(list, cfg)
	require.NoError(t, err)
	return strategies
}

func saved(t *testing.T, trace *counterexamples.Trace) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "trace.json")
	require.NoError(t, trace.Save(t.Context(), path, model.Rules{}))
	return read(t, path)
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

// The curated traces are also the record of each format: they must open, whole, in every release.
func TestKnownTraces(t *testing.T) {
	require.Contains(t, counterexamples.KnownNames(), "drop-all")
	for _, name := range counterexamples.KnownNames() {
		t.Run(name, func(t *testing.T) {
			trace, err := counterexamples.Known(name)
			require.NoError(t, err)
			assert.Equal(t, strings.ReplaceAll(read(t, "known/"+name+".json"), "\r", ""), saved(t, trace))
			facts := replay(t, trace)
			// Save has confirmed a theft, which the facts of one execution cannot show.
			if trace.Shows != "" && trace.Shows != properties.Stolen {
				assert.True(t, facts.Shows(trace.Shows))
			}
			if trace.Shows != properties.Forgery {
				assert.Empty(t, facts.Violated())
			}
			trace.Config.Verify = model.Strict
			noCheckHelps := name == "crash-forgery"
			assert.Equal(t, noCheckHelps, len(replay(t, trace).Violated()) > 0)
		})
	}
}

func TestAnyExecutionReplaysWithoutItsStrategy(t *testing.T) {
	plain := model.Config{N: 9, Q: 5, M: 1 << 63, Faulty: 2, FaultySet: []model.Agent{2, 7}, Coalition: 3, Verify: model.Paper}
	lossy, listed := plain, plain
	lossy.Sealed, lossy.Loss, lossy.Graph = true, 0.1, &model.Graph{Name: "torus"}
	listed.TieBreak, listed.Graph = true, &model.Graph{Name: "a file", Edges: model.Edges{{1, 9}, {9, 3}, {4, 5}, {5, 6}, {6, 1}, {8, 7}, {1, 8}}}
	crashing := plain
	crashing.Alarm, crashing.Loss, crashing.Resend, crashing.Crash = true, 0.3, 2, 0.4
	for _, cfg := range []model.Config{plain, lossy, listed, crashing} {
		replaysAlike(t, cfg)
	}
}

func replaysAlike(t *testing.T, cfg model.Config) {
	t.Helper()
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	x, y := model.NewExecution(p), model.NewDefinition(p)
	for _, s := range append(named(t, "all", cfg), nil) {
		for seed := range uint64(4) {
			c := counterexamples.Case{Config: cfg, Strategy: s, Choices: &model.Random{Seed: seed}}
			require.NoError(t, x.Run(t.Context(), s, c.Choices))
			trace, err := counterexamples.Record(t.Context(), c)
			require.NoError(t, err)
			trace, err = counterexamples.Parse([]byte(saved(t, trace)))
			require.NoError(t, err)
			assert.Equal(t, new(properties.Judge).Facts(x), replay(t, trace))
			assert.Equal(t, cfg.Graph, trace.Config.Graph)
			assert.Equal(t, cfg.Graph == nil && !cfg.Alarm, strings.Contains(saved(t, trace), `"format": 1`))
			assert.Equal(t, cfg.Alarm, strings.Contains(saved(t, trace), `"format": 3`))
			again := trace.Case(model.Rules{})
			require.NoError(t, y.Run(t.Context(), again.Strategy, again.Choices))
			assert.Empty(t, hunt.Differ(x, y))
		}
	}
}

func TestShrinkReachesTheMinimum(t *testing.T) {
	cfg := model.Default(50)
	cfg.Verify, cfg.Coalition = model.Paper, 3
	c := counterexamples.Case{Config: cfg, Strategy: named(t, "drop-all", cfg)[0], Choices: &model.Random{}}
	trace, err := counterexamples.Shrink(t.Context(), c, properties.Forgery)
	require.NoError(t, err)
	// Agent 2 must pull itself to be audited, and needs k = 1 to adopt k = 0, so the forger needs k = 2 to be losing.
	assert.Equal(t, read(t, "known/drop-all.json"), saved(t, trace))

	// Nothing smaller shows it.
	cfg = trace.Config
	cfg.Q--
	r, err := enumerate.Unreduced(t.Context(), properties.Job{Config: cfg})
	require.NoError(t, err)
	assert.NotEqual(t, properties.Violated, r.Property(properties.Forgery).Verdict)

	for name, file := range map[properties.Name]string{
		properties.Failure: "known/failure.json", properties.Split: "known/split.json",
		properties.Disagreement: "known/two-leaders.json",
	} {
		trace, err := counterexamples.Shrink(t.Context(), counterexamples.Case{Config: model.Default(1000)}, name)
		require.NoError(t, err)
		assert.Equal(t, read(t, file), saved(t, trace))
	}
}

func TestShrinkKeepsTheKindOfForgery(t *testing.T) {
	cfg := model.Default(20)
	cfg.Verify, cfg.Faulty = 0, 3
	for _, s := range strategy.Forgers(cfg) {
		c := counterexamples.Case{Config: cfg, Strategy: s, Choices: &model.Random{}}
		whole, err := counterexamples.Record(t.Context(), c)
		require.NoError(t, err)
		small, err := counterexamples.Shrink(t.Context(), c, properties.Forgery)
		require.NoError(t, err)
		assert.Equal(t, replay(t, whole).Accepted, replay(t, small).Accepted, s.Name())
		assert.LessOrEqual(t, small.Config.N, 3)
	}
}

func TestShrinkKeepsWhatABugNeeds(t *testing.T) {
	rules := model.Rules{Decide: func(own, held *model.Certificate) (model.Color, bool) { return held.Color, own.Owner != 7 }}
	c := counterexamples.Case{Config: model.Default(2000), Rules: rules, Choices: &model.Random{}}
	trace, err := counterexamples.Shrink(t.Context(), c, properties.Termination)
	require.NoError(t, err)
	assert.Equal(t, [2]int{7, 1}, [2]int{trace.Config.N, trace.Config.Q})

	err = trace.Save(t.Context(), filepath.Join(t.TempDir(), "t.json"), model.Rules{})
	assert.ErrorContains(t, err, "does not show termination when replayed")
	_, err = counterexamples.Shrink(t.Context(), c, properties.Validity)
	assert.ErrorIs(t, err, counterexamples.ErrNotShown)
}

func TestShrinkLeavesOnlyTheLossThatMatters(t *testing.T) {
	// A list of edges keeps its n, so here the losses must be dropped one by one.
	square := &model.Graph{Name: "square", Edges: model.Edges{{1, 2}, {2, 3}, {3, 4}, {4, 1}}}
	for _, cfg := range []model.Config{
		{N: 200, Q: 22, M: 1000, Verify: model.Strict, Loss: 0.05},
		{N: 4, Q: 12, M: 1000, Verify: model.Strict, Loss: 0.2, Graph: square},
	} {
		trace, err := counterexamples.Shrink(t.Context(), counterexamples.Case{Config: cfg, Choices: &model.Random{}}, properties.Failure)
		require.NoError(t, err)
		assert.Equal(t, 1, strings.Count(saved(t, trace), `"message"`))
		assert.NotZero(t, replay(t, trace).Caught)
		assert.Equal(t, cfg.Graph, trace.Config.Graph)
	}
}

func TestShrinkFindsATheft(t *testing.T) {
	cfg := model.Default(64)
	cfg.Coalition = 8
	for _, choices := range []model.Choices{nil, &model.Random{}} {
		c := counterexamples.Case{Config: cfg, Strategy: named(t, "spoil", cfg)[0], Choices: choices}
		trace, err := counterexamples.Shrink(t.Context(), c, properties.Stolen)
		require.NoError(t, err)
		assert.Contains(t, saved(t, trace), `"risk": "stolen"`)
		facts := replay(t, trace)
		assert.True(t, facts.Winner == 1 && facts.Audited && facts.Accepted == 0)

		trace.Actions = nil
		assert.Greater(t, replay(t, trace).Winner, model.Color(1))
		assert.ErrorContains(t, trace.Save(t.Context(), filepath.Join(t.TempDir(), "t.json"), model.Rules{}), "does not show stolen")
	}
	_, err := counterexamples.Shrink(t.Context(), counterexamples.Case{Config: model.Default(2), Strategy: named(t, "follow", cfg)[0]}, properties.Stolen)
	assert.ErrorIs(t, err, counterexamples.ErrNotShown)
}

func TestDamagedLossesAndGraphsNameTheirCause(t *testing.T) {
	good := read(t, "known/lost-vote.json")
	for cause, edit := range map[string][2]string{
		"loses no messages":    {`"loss": 0.1`, `"loss": 0`},
		"loss of 2":            {`"loss": 0.1`, `"loss": 2`},
		`no message "answer"`:  {`"push"`, `"answer"`},
		"unknown phase":        {`"phase":"voting"`, `"phase":"lunch"`},
		"not its neighbour":    {`"loss": 0.1`, `"loss": 0.1, "graph": {"name": "g", "edges": "1-1"}`},
		"is not an edge":       {`"loss": 0.1`, `"loss": 0.1, "graph": {"name": "g", "edges": "1+2"}`},
		"1-9 is out of range":  {`"loss": 0.1`, `"loss": 0.1, "graph": {"name": "g", "edges": "1-9"}`},
		`unknown graph "wheel`: {`"loss": 0.1`, `"loss": 0.1, "graph": {"name": "wheel"}`},
	} {
		require.Contains(t, good, edit[0])
		_, err := counterexamples.Parse([]byte(strings.Replace(good, edit[0], edit[1], 1)))
		assert.ErrorContains(t, err, cause)
	}
}

// Protocol P makes no other choices, so a trace of an edited model must not pass for one of its own.
func TestChoicesThatTheModelNeverMakesAreRefused(t *testing.T) {
	good := read(t, "known/lost-vote.json")
	for cause, row := range map[string]string{
		"round 3 is out of range": `{"phase":"find_min","round":3,"agent":1,"slot":0,"value":"1"}`,
		"no choice in slot 9":     `{"phase":"find_min","round":1,"agent":1,"slot":9,"value":"1"}`,
		"no choice in slot 2":     `{"phase":"commitment","round":1,"agent":0,"slot":2,"value":"1"}`,
		"no agent 4":              `{"phase":"find_min","round":1,"agent":4,"slot":1,"value":"1"}`,
		"has its place under":     `{"phase":"find_min","round":1,"agent":1,"slot":0,"value":"1"}`,
		"unknown phase":           `{"phase":"lunch","round":1,"agent":1,"slot":0,"value":"1"}`,
	} {
		text := strings.Replace(good, `"actions"`, `"other_choices": [`+row+`], "actions"`, 1)
		_, err := counterexamples.Parse([]byte(text))
		assert.ErrorContains(t, err, cause)
	}
}

func TestOtherEncodingsReadAlike(t *testing.T) {
	clean := strings.Replace(read(t, "known/impersonate.json"), "a cheat found by search", "zwölf 😀", 1)
	texts := []string{"\ufeff" + clean, strings.ReplaceAll(clean, "\n", "\r\n")}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			text, err := unicode.UTF16(order, mark).NewEncoder().String(clean)
			require.NoError(t, err)
			texts = append(texts, text)
		}
	}
	for _, text := range texts {
		trace, err := counterexamples.Parse([]byte(text))
		require.NoError(t, err)
		assert.Equal(t, clean, saved(t, trace))
	}
}

func TestDamagedTracesNameTheirCause(t *testing.T) {
	good := read(t, "known/impersonate.json")
	with := func(old, changed string) string {
		require.Contains(t, good, old)
		return strings.Replace(good, old, changed, 1)
	}
	for cause, text := range map[string]string{
		"cut off":               good[:len(good)/2],
		"empty":                 "",
		"more text":             good + good,
		"line 2 is not JSON":    with(`"format"`, `format`),
		"JSON array":            "[]",
		"neither UTF-8":         with("search", "s\xe9arch"),
		"has format 4":          with(`"format": 1`, `"format": 4, "novelty": 1`),
		"no format number":      with(`"format": 1,`, ``),
		`no "agents"`:           with(`"agents"`, `"outcomes"`),
		`unknown field "acts"`:  with(`"actions"`, `"acts"`),
		"names no checks":       with(`"verify": "sum,votes,omissions"`, `"verify": null`),
		"unknown check":         with(`omissions`, `ommissions`),
		"n = 1":                 with(`"n": 2`, `"n": 1`),
		"at most n·q":           with(`"n": 2`, `"n": 2000000`),
		"lists 2 agents":        with(`"n": 2`, `"n": 3`),
		"has 2 rounds":          with(`"q": 2`, `"q": 3`),
		"is for agent 3":        with(`"agent":2`, `"agent":3`),
		"has peer 9":            with(`"find_min":[1,1]`, `"find_min":[1,9]`),
		"residue below m":       with(`"m": "8"`, `"m": "7"`),
		"cannot be the JSON":    with(`"n": 2`, `"n": "two"`),
		"no trace can show":     with(`"forgery"`, `"fairness"`),
		"unknown action":        with(`"idle"`, `"nap"`),
		"unknown phase":         with(`"voting"`, `"lunch"`),
		"round 3 is out":        with(`"round":2,"member"`, `"round":3,"member"`),
		"not in the coalition":  with(`"member":1`, `"member":2`),
		"ignore is out of":      with(`"idle"`, `"ignore"`),
		"hold has no certifica": with(`"idle"`, `"hold"`),
	} {
		_, err := counterexamples.Parse([]byte(text))
		if assert.ErrorContains(t, err, cause) {
			assert.NotContains(t, err.Error(), "\n")
		}
	}

	huge := filepath.Join(t.TempDir(), "huge.json")
	require.NoError(t, os.WriteFile(huge, nil, 0o600))
	require.NoError(t, os.Truncate(huge, 65<<20))
	_, err := counterexamples.Load(huge)
	assert.ErrorContains(t, err, "above the limit of 64 MiB")
}
