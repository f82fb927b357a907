package program

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var everyStep = Steps(model.Config{Coalition: 2, Faulty: 1})

func TestEachStepHasASentenceOfItsOwn(t *testing.T) {
	steps := everyStep
	told := map[string]bool{}
	for edit := restore; edit <= borrow; edit <<= 1 {
		steps = append(steps, Step{Verb: Forge, Edits: edit})
	}
	for _, s := range steps {
		require.Regexp(t, `^[A-Z]\S*( [^ .,]+[.,]?)+\.$`, s.sentence())
		told[s.sentence()] = true
	}
	require.Len(t, told, len(steps))
}

func anyConfig(t *rapid.T) model.Config {
	cfg := model.Default(rapid.IntRange(2, 9).Draw(t, "n"))
	cfg.Q = rapid.IntRange(1, 6).Draw(t, "q")
	cfg.M = rapid.SampledFrom([]model.Residue{1, 2, 7, cfg.M, 1 << 63}).Draw(t, "m")
	cfg.Faulty = rapid.IntRange(0, cfg.N-2).Draw(t, "faulty")
	if cfg.Faulty == 1 && rapid.Bool().Draw(t, "the first is faulty") {
		cfg.FaultySet = []model.Agent{1}
	}
	cfg.Coalition = rapid.IntRange(1, cfg.Active()-1).Draw(t, "t")
	red := rapid.IntRange(0, cfg.Active()).Draw(t, "red")
	if red == cfg.Active() {
		cfg.Colors = []model.Group{{Name: "red", Count: red}}
	} else if red > 0 {
		cfg.Colors = []model.Group{{Name: "red", Count: red}, {Name: "blue", Count: cfg.Active() - red}}
	}
	cfg.Verify = model.Strict &^ model.Checks(rapid.IntRange(0, 15).Draw(t, "checks left out"))
	cfg.Sealed = rapid.Bool().Draw(t, "sealed")
	cfg.TieBreak = rapid.Bool().Draw(t, "tie-break")
	cfg.Loss = rapid.SampledFrom([]float64{0, 0, 0.2}).Draw(t, "loss")
	if name := rapid.SampledFrom([]string{"", "", "ring", "star"}).Draw(t, "graph"); name != "" {
		cfg.Graph = &model.Graph{Name: name}
	}
	return cfg
}

func anyProgram(t *rapid.T) Program {
	// By verb first, or nearly all would be about ballots.
	p := Program{}
	for verb := range numVerbs {
		for range rapid.IntRange(0, 2).Draw(t, "steps") {
			s := New(verb)
			for f, words := range grammar[verb].words {
				if len(words) > 0 {
					s.Words[f] = rapid.SampledFrom(words).Draw(t, fieldNames[f])
				}
			}
			p = p.With(s)
		}
	}
	return p.WithEdits(AllEdits &^ Edits(rapid.Uint16().Draw(t, "edits left out")))
}

// No program breaks the rules of the model, whatever the instance, and both engines run it alike.
func TestAnyProgramRunsAnywhere(t *testing.T) {
	changes := append(append([]planted.Change{{}}, planted.Bugs...), planted.Harmless...)
	rapid.Check(t, func(t *rapid.T) {
		p, err := model.New(anyConfig(t), changes[rapid.IntRange(0, len(changes)-1).Draw(t, "rules")].Rules)
		require.NoError(t, err)
		program := anyProgram(t)
		fast := model.NewExecution(p)
		definition := model.NewDefinition(p)
		for trial := range uint64(5) {
			choices := &model.Random{Trial: trial}
			require.NoError(t, fast.Run(t.Context(), program, choices))
			require.NoError(t, definition.Run(t.Context(), program, choices))
			require.Empty(t, hunt.Differ(fast, definition))
		}
	})
}

// The odds that Forge gives a certificate are those with which it passes.
func TestTheOddsAreTrue(t *testing.T) {
	standard := model.Standard()
	early := model.Rules{Audit: func(held *model.Certificate, e model.Entry) model.Checks {
		if e.Round > 1 {
			return 0
		}
		return standard.Audit(held, e)
	}}
	for _, graph := range []*model.Graph{nil, {Name: "hypercube"}} {
		cfg := model.Default(8)
		cfg.Q = 20
		cfg.Graph = graph
		p, err := model.New(cfg, early)
		require.NoError(t, err)
		x := model.NewExecution(p)
		s := &watched{Program: Program{{Verb: Forge, Edits: ascribe}}}
		var gambles, expected, passed float64
		for trial := range uint64(1200) {
			require.NoError(t, x.Run(t.Context(), s, &model.Random{Trial: trial}))
			cert, odds := s.game.Best()
			end := properties.OutcomeOf(x, x.Honest())
			if end.Clashed || !x.Held(2).Equal(cert) {
				continue // it did not come to be verified
			}
			if odds == 1 {
				require.False(t, end.Failed)
				continue
			}
			gambles++
			expected += odds
			if !end.Failed {
				passed++
			}
		}
		require.Greater(t, gambles, 500.0)
		require.InDelta(t, expected/gambles, passed/gambles, 0.05)
	}
}

type watched struct {
	Program
	game Game
}

func (w *watched) Start(c *model.Coalition) model.Moves { return w.game.Play(w.Program, c) }
