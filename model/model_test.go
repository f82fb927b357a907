package model_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

func execution(t *testing.T, cfg model.Config, rules model.Rules) *model.Execution {
	t.Helper()
	p, err := model.New(cfg, rules)
	require.NoError(t, err)
	return model.NewExecution(p)
}

// engines returns the fast path, where it applies, and the definition.
func engines(t *testing.T, cfg model.Config, rules model.Rules) [2]*model.Execution {
	t.Helper()
	x := execution(t, cfg, rules)
	return [2]*model.Execution{x, model.NewDefinition(x.Protocol)}
}

func TestDefaultsAreThePapers(t *testing.T) {
	assert.Equal(t, model.Config{N: 6, Q: 8, M: 216, Coalition: 1, Verify: model.Strict}, model.Default(6))
	assert.NoError(t, model.Default(2_000_000).Validate())
	assert.Equal(t, 0, model.Rounds(6, math.NaN()))
}

func TestBadConfigsNameTheirCause(t *testing.T) {
	for cause, spoil := range map[string]func(*model.Config){
		"n = 1":           func(c *model.Config) { c.N = 1 },
		"n = 2000001":     func(c *model.Config) { c.N = 2_000_001 },
		"q = 0":           func(c *model.Config) { c.Q = 0 },
		"n·q":             func(c *model.Config) { c.N, c.Q = 1_000_000, 300 },
		"m = 0":           func(c *model.Config) { c.M = 0 },
		"6 faulty":        func(c *model.Config) { c.Faulty = 6 },
		"no honest agent": func(c *model.Config) { c.Faulty, c.Coalition = 2, 4 },
		"coalition of -1": func(c *model.Config) { c.Coalition = -1 },
		"unknown check":   func(c *model.Config) { c.Verify = 16 },
		"add up to 5":     func(c *model.Config) { c.Colors = []model.Group{{"a", 2}, {"b", 3}} },
		"listed twice":    func(c *model.Config) { c.Colors = []model.Group{{"a", 3}, {"a", 3}} },
		"has 0 agents":    func(c *model.Config) { c.Colors = []model.Group{{"a", 6}, {"b", 0}} },
		"is empty":        func(c *model.Config) { c.Colors = []model.Group{{"", 6}} },
		"out of place":    func(c *model.Config) { c.Faulty, c.FaultySet = 2, []model.Agent{3, 3} },
		"loss of -0.1":    func(c *model.Config) { c.Loss = -0.1 },
		"loss of NaN":     func(c *model.Config) { c.Loss = math.NaN() },
		"crash rate of 2": func(c *model.Config) { c.Crash = 2 },
		"rate of NaN":     func(c *model.Config) { c.Crash = math.NaN() },
		"rate of 1e-13":   func(c *model.Config) { c.Crash = 1e-13 },
		"resending -1":    func(c *model.Config) { c.Resend = -1 },
		"resending 1001":  func(c *model.Config) { c.Resend = 1001 },
		"unknown graph":   func(c *model.Config) { c.Graph = &model.Graph{} },
		"use 4 or 8":      func(c *model.Config) { c.Graph = &model.Graph{Name: "hypercube"} },
		"7 is prime":      func(c *model.Config) { c.N, c.Graph = 7, &model.Graph{Name: "torus"} },
		"even one if":     func(c *model.Config) { c.N, c.Graph = 7, &model.Graph{Name: "regular:3"} },
		"5,000,000 edges": func(c *model.Config) { c.N, c.Graph = 1<<20, &model.Graph{Name: "hypercube"} },
		"edge 0-1":        func(c *model.Config) { c.Graph = &model.Graph{Edges: model.Edges{{0, 1}}} },
		"names 1 agents":  func(c *model.Config) { c.Graph = &model.Graph{Name: "ring", Names: []string{"a"}} },
		"has 1 labels":    func(c *model.Config) { c.FaultySet = []model.Agent{3} },
	} {
		cfg := model.Default(6)
		spoil(&cfg)
		_, err := model.New(cfg, model.Rules{})
		assert.ErrorContains(t, err, cause)
	}
}

func TestRolesAndColorsSkipTheFaulty(t *testing.T) {
	cfg := model.Config{N: 6, Q: 1, M: 2, Faulty: 2, FaultySet: []model.Agent{1, 3}, Coalition: 2, Colors: []model.Group{{"red", 3}, {"blue", 1}}}
	x := execution(t, cfg, model.Rules{})
	assert.Equal(t, []model.Agent{2, 4}, x.Members())
	assert.Equal(t, []model.Agent{5, 6}, x.Honest())
	assert.Equal(t, []string{"red", "blue"}, []string{x.ColorName(x.Color(5)), x.ColorName(x.Color(6))})
	assert.False(t, x.IsMember(3) || x.IsHonest(7) || x.IsFaulty(0))
}

// Each check fires on just what its definition names.
func TestTheFourChecks(t *testing.T) {
	p, rules := execution(t, model.Config{N: 3, Q: 2, M: 10}, model.Rules{}).Protocol, model.Standard()
	a, b := model.Vote{Voter: 1, Round: 1, Value: 7}, model.Vote{Voter: 2, Round: 2, Value: 5}
	cert := func(k model.Residue, votes ...model.Vote) *model.Certificate {
		return new(model.Certificate{K: k, Color: 3, Owner: 3}.WithVotes(votes))
	}
	genuine := cert(2, b, a)
	assert.Zero(t, rules.Inspect(p, genuine))
	for name, c := range map[string]*model.Certificate{
		"wrong k":     cert(3, a, b),
		"repeated":    cert(4, a, a),
		"bad voter":   cert(7, model.Vote{Voter: 4, Round: 1, Value: 7}),
		"bad round":   cert(7, model.Vote{Voter: 1, Round: 3, Value: 7}),
		"bad value":   cert(0, model.Vote{Voter: 1, Round: 1, Value: 10}),
		"bad colour":  {Color: 4, Owner: 1},
		"bad label":   {Color: 1, Owner: 4},
		"zero fields": {},
	} {
		assert.Equal(t, model.Sum, rules.Inspect(p, c), name)
	}

	declared, altered := model.Entry{Voter: 1, Declared: []model.Vote{a}}, model.Vote{Voter: 1, Round: 1, Value: 5}
	assert.Zero(t, rules.Audit(genuine, declared))
	assert.Zero(t, rules.Audit(cert(4, a, a), declared), "a repeat is for sum to catch")
	assert.Equal(t, model.Omissions, rules.Audit(cert(4, a, a), model.Entry{Voter: 1, Declared: []model.Vote{a, {Voter: 1, Round: 2}}}))
	assert.Equal(t, model.Votes, rules.Audit(cert(2, altered, a), declared))
	assert.Equal(t, model.Omissions, rules.Audit(cert(5, b), declared))
	assert.Equal(t, model.Votes|model.Omissions, rules.Audit(cert(0, altered, b), declared))
	assert.Equal(t, model.Votes, rules.Audit(genuine, model.Entry{Voter: 2, Silent: true}))
	assert.Equal(t, model.Owner, rules.Audit(genuine, model.Entry{Voter: 3, Silent: true}))
	assert.Zero(t, rules.Recognize(genuine, cert(2, a, b)))
	assert.Equal(t, model.Owner, rules.Recognize(genuine, cert(2, a)))
}

func TestChangedNamesOnlyWhatWasChanged(t *testing.T) {
	rules := model.Standard()
	assert.Empty(t, rules.Changed())
	rules.Adopt = func(held, offered *model.Certificate) bool { return model.Standard().Adopt(held, offered) }
	assert.Equal(t, []string{"Adopt"}, rules.Changed())
}

func TestSumsDoNotOverflow(t *testing.T) {
	for _, m := range []model.Residue{1 << 63, 1<<63 - 1, model.Default(2_000_000).M} {
		x := execution(t, model.Config{N: 5, Q: 200, M: m, Verify: model.Strict}, model.Rules{})
		require.NoError(t, x.Run(t.Context(), nil, &model.Random{}))
		for _, u := range x.Active() {
			sum := new(big.Int)
			for _, v := range x.Own(u).Votes() {
				sum.Add(sum, new(big.Int).SetUint64(uint64(v.Value)))
			}
			assert.Equal(t, sum.Mod(sum, new(big.Int).SetUint64(uint64(m))).Uint64(), uint64(x.Own(u).K))
			assert.True(t, x.Decision(u).Decided)
		}
	}
}

// Without rejection, a bound of 3·2^61 would make two residues mod 3 half again as likely as the third.
func TestHugeDrawsAreUniform(t *testing.T) {
	var counts [3]int
	for u := range model.Agent(30_000) {
		counts[(&model.Random{}).Choose(model.Address{Round: 1, Agent: u}, 3<<61)%3]++
	}
	for _, count := range counts {
		assert.InDelta(t, 10_000, count, 300)
	}
}

// Saved results are resumed by trial number, so the hash may never change.
func TestRandomIsPinned(t *testing.T) {
	r := &model.Random{Seed: 1, Stream: 2, Trial: 3}
	assert.Equal(t, uint64(0x13a5452a137b60c), r.Choose(model.Address{Phase: model.Voting, Round: 4, Agent: 5, Slot: model.ValueSlot}, 1e18))
	assert.Equal(t, uint64(0x61afc9a8216ed3c), r.Choose(model.Address{Phase: model.Voting, Round: 4, Agent: 5, Slot: model.LossSlot}, 1e18))
}

func TestNoTwoAddressesShareAChoice(t *testing.T) {
	seen := map[uint64]bool{}
	for i := range 8 * 4 * 8 * 8 {
		at := model.Address{Slot: model.Slot(i % 8), Phase: model.Phase(i / 8 % 4), Round: model.Round(i / 32 % 8), Agent: model.Agent(i / 256)}
		seen[(&model.Random{}).Choose(at, 1<<63)] = true
	}
	assert.Len(t, seen, 8*4*8*8)
}

func TestAStrategyCannotBreakTheModel(t *testing.T) {
	at := func(want model.Phase, act func(*model.Coalition)) func(*model.Coalition) model.Moves {
		return func(c *model.Coalition) model.Moves {
			return model.Moves{Before: func(phase model.Phase, _ model.Round) {
				if phase == want {
					act(c)
				}
			}}
		}
	}
	for complaint, start := range map[string]func(*model.Coalition) model.Moves{
		"second operation":             at(model.FindMin, func(c *model.Coalition) { c.Pull(1, 2); c.Pull(1, 3) }),
		"agent 2 is not a member":      at(model.Voting, func(c *model.Coalition) { c.Vote(2, model.Ballot{To: 1}) }),
		"agent 3 is not a member":      at(model.FindMin, func(c *model.Coalition) { c.Held(3) }),
		"agent 4 is not a member":      at(model.Commitment, func(c *model.Coalition) { c.Intention(4) }),
		"no certificates yet":          at(model.Voting, func(c *model.Coalition) { c.Own(1) }),
		"no answer to read":            at(model.FindMin, func(c *model.Coalition) { c.Answer(1) }),
		"no agent heeds":               at(model.Voting, func(c *model.Coalition) { c.Pull(1, 2) }),
		"addresses agent 7":            at(model.Coherence, func(c *model.Coalition) { c.Push(1, 7, c.Held(1)) }),
		"residue below 216":            at(model.Voting, func(c *model.Coalition) { c.Vote(1, model.Ballot{To: 1, Value: 216}) }),
		"after Commitment":             at(model.Voting, func(c *model.Coalition) { c.Intend(1, c.Intention(1)) }),
		"malformed list":               at(model.Commitment, func(c *model.Coalition) { c.Intend(1, model.Intention{}) }),
		"no number is below 0":         at(model.Commitment, func(c *model.Coalition) { c.Draw(0) }),
		"Voting round 1: it panicked":  at(model.Voting, func(*model.Coalition) { panic("oops") }),
		"it panicked: from the outset": func(*model.Coalition) model.Moves { panic("from the outset") },
		"when the round is over": func(c *model.Coalition) model.Moves {
			return model.Moves{After: func(model.Phase, model.Round) { c.Pull(1, 2) }}
		},
		"in the middle of a round": func(c *model.Coalition) model.Moves {
			return model.Moves{Hear: func(model.Message) { c.Idle(1) }}
		},
	} {
		both := engines(t, model.Default(6), model.Rules{})
		for _, x := range both {
			err := x.Run(t.Context(), strategy.New("mine", start), &model.Random{})
			assert.ErrorContains(t, err, `strategy "mine"`)
			assert.ErrorContains(t, err, complaint)
		}
		compare(t, both[0], both[1], chaos, &model.Random{Seed: 1}) // and it leaves nothing behind
	}
}

func TestMembersSeeOnlyWhatIsSentToThem(t *testing.T) {
	cfg := model.Default(40)
	cfg.Q, cfg.Coalition = 3, 2
	x, pulled, heard, sent := execution(t, cfg, model.Rules{}), map[model.Agent]bool{1: true, 2: true}, 0, 0
	x.Observer.Message = func(m model.Message) {
		if m.To <= 2 {
			sent++
		}
	}
	spy := strategy.New("spy", func(c *model.Coalition) model.Moves {
		look := func(model.Phase, model.Round) {
			for _, u := range c.Active() {
				in, known := c.Declared(u)
				assert.Equal(t, pulled[u], known)
				assert.Equal(t, known, in.Len() > 0)
			}
		}
		return model.Moves{Before: look, After: look, Hear: func(m model.Message) {
			assert.True(t, c.IsMember(m.To))
			if heard++; m.Phase == model.Commitment && m.Kind == model.Answer {
				pulled[m.From] = true
			}
		}}
	})
	require.NoError(t, x.Run(t.Context(), spy, &model.Random{}))
	assert.Equal(t, sent, heard)
	assert.Greater(t, len(pulled), 4)
}

func TestRunReportsAPanickingRuleAndAnEndedContext(t *testing.T) {
	x := execution(t, model.Default(300), model.Rules{Adopt: func(_, _ *model.Certificate) bool { panic("oops") }})
	assert.ErrorContains(t, x.Run(t.Context(), nil, &model.Random{}), "a rule or an observer panicked: oops")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, x.Run(ctx, nil, &model.Random{}), context.Canceled)
}

func TestOurOwnPanicIsReportedAsOurs(t *testing.T) {
	for _, x := range engines(t, model.Default(6), model.Rules{}) {
		x.Observer.Round = func(model.Phase, model.Round) { x.Decision(99) } // the index is out of range in our code
		bug, ours := errors.AsType[*panics.Bug](x.Run(t.Context(), nil, &model.Random{}))
		require.True(t, ours)
		assert.Contains(t, bug.Error(), "a bug in fairgossip")
		assert.Contains(t, bug.Stack, "decisionOf")

		// Not so one in a caller's code, even by way of the standard library, nor a stated misuse.
		for _, theirs := range []func(){func() { _ = slices.Max([]int{}) }, func() { model.Intention{}.With(1, model.Ballot{}) }} {
			x.Observer.Round = func(model.Phase, model.Round) { theirs() }
			assert.ErrorContains(t, x.Run(t.Context(), nil, &model.Random{}), "a rule or an observer panicked")
		}
	}
}

func TestWhatAStrategyKeepsShowsItNothing(t *testing.T) {
	var list model.Intention
	var cert model.Certificate
	keeper := strategy.New("keeper", func(c *model.Coalition) model.Moves {
		return model.Moves{
			Before: func(phase model.Phase, _ model.Round) {
				if phase == model.Commitment || phase == model.FindMin {
					c.Pull(1, 2)
				}
			},
			After: func(phase model.Phase, round model.Round) {
				if phase == model.FindMin && round == 1 {
					list, _ = c.Declared(2)
					cert, _ = c.Answer(1)
				}
			},
		}
	})
	for name, use := range map[string]func(*model.Coalition){
		"list":  func(*model.Coalition) { list.At(1) },
		"votes": func(*model.Coalition) { cert.Votes() },
		"sum":   func(*model.Coalition) { cert.Sum(216) },
		"relay": func(c *model.Coalition) { c.Hold(1, cert) },
	} {
		x := execution(t, model.Default(6), model.Rules{})
		require.NoError(t, x.Run(t.Context(), keeper, &model.Random{}))
		peeker := strategy.New("peeker", func(c *model.Coalition) model.Moves {
			return model.Moves{Before: func(phase model.Phase, _ model.Round) {
				if phase == model.FindMin {
					use(c)
				} else {
					c.Idle(1)
				}
			}}
		})
		assert.ErrorContains(t, x.Run(t.Context(), peeker, &model.Random{Trial: 1}), "keep none from one execution to the next", name)
	}

	// The definition hands out copies, which go on showing the earlier execution.
	x := engines(t, model.Default(6), model.Rules{})[1]
	require.NoError(t, x.Run(t.Context(), keeper, &model.Random{}))
	ballots, votes := list.Ballots(), cert.Votes()
	require.NotEmpty(t, votes)
	require.NoError(t, x.Run(t.Context(), nil, &model.Random{Trial: 1}))
	assert.Equal(t, ballots, list.Ballots())
	assert.Equal(t, votes, cert.Votes())
}
