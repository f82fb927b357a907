package properties_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// The facts that rest on the record are worked out here from the messages alone,
// with no assumption about how many there are. Package mutants runs this test on
// edited protocols too.
func TestTheFactsAreThoseOfTheMessages(t *testing.T) {
	neverFail := model.Rules{Conflict: func(_, _ *model.Certificate) bool { return false }} // so that agents disagree
	seen := map[string]int{}
	for _, loss := range []float64{0, 0.1} {
		cfg := model.Config{N: 4, Q: 3, M: 50, Coalition: 1, Loss: loss}
		p, err := model.New(cfg, neverFail)
		require.NoError(t, err)
		strategies, err := strategy.Parse("all", cfg)
		require.NoError(t, err)

		var judge properties.Judge
		r := &run{Execution: model.NewDefinition(p)}
		r.Observer.Message = func(m model.Message) { r.messages = append(r.messages, m) }
		for trial := range 4000 {
			var s model.Strategy
			if trial%2 == 1 {
				s = strategies[trial/2%len(strategies)]
			}
			r.messages = r.messages[:0]
			require.NoError(t, r.Run(t.Context(), s, &model.Random{Trial: uint64(trial)}))
			f := judge.Facts(r.Execution)
			confirm := func(name string, want, got bool) {
				require.Equal(t, want, got, "%s in trial %d at a loss of %v", name, trial, loss)
				if got {
					seen[name]++
				}
			}
			confirm("disagreed", r.disagreed(), f.Disagreed)
			if s == nil {
				confirm("good", r.good(), f.Good)
				continue
			}
			confirm("hidden", r.hidden(), f.Hidden)
			if s.Name() != "play-dead" { // whose silence counts as an answer, but is no message
				confirm("audited", r.audited(), f.Audited)
			}
		}
	}
	assert.Len(t, seen, 4, "each fact must hold sometimes: %v", seen)
}

// run is an execution with all of its messages.
type run struct {
	*model.Execution
	messages []model.Message
}

func (r *run) sent(phase model.Phase, kind model.MessageKind, matches func(model.Message) bool) bool {
	return slices.ContainsFunc(r.messages, func(m model.Message) bool {
		return m.Phase == phase && m.Kind == kind && matches(m)
	})
}

func (r *run) arrived(phase model.Phase, kind model.MessageKind, matches func(model.Message) bool) bool {
	return r.sent(phase, kind, func(m model.Message) bool { return !m.Lost && matches(m) })
}

func (r *run) forAllAgents(holds func(model.Agent) bool) bool {
	return !slices.ContainsFunc(r.Active(), func(u model.Agent) bool { return !holds(u) })
}

func (r *run) disagreed() bool {
	return r.arrived(model.Coherence, model.Push, func(m model.Message) bool {
		from, to := r.Decision(m.From), r.Decision(m.To)
		return from.Decided && to.Decided && from.Color != to.Color
	})
}

func (r *run) audited() bool {
	return r.forAllAgents(func(u model.Agent) bool {
		return r.arrived(model.Commitment, model.Answer, func(m model.Message) bool {
			return m.From == u && r.IsHonest(m.To)
		})
	})
}

func (r *run) hidden() bool {
	exposed := func(u model.Agent) bool {
		return r.sent(model.Commitment, model.Pull, func(m model.Message) bool { return m.To == u && r.IsMember(m.From) })
	}
	return r.forAllAgents(func(u model.Agent) bool {
		return r.arrived(model.Voting, model.Push, func(m model.Message) bool {
			return m.To == u && r.IsHonest(m.From) && !exposed(m.From)
		})
	})
}

func (r *run) good() bool {
	winner := r.Held(1).Owner
	tallies := map[model.Residue]bool{}
	isGoodButForLoss := r.forAllAgents(func(u model.Agent) bool {
		k := r.Own(u).K
		tallies[k] = true
		voted := r.arrived(model.Voting, model.Push, func(m model.Message) bool { return m.To == u })
		return voted && k >= r.Own(winner).K && r.Held(u).Owner == winner
	})
	return isGoodButForLoss && len(tallies) == len(r.Active()) && !r.voteLost(winner) && !r.pullUnanswered(winner)
}

// voteLost reports whether no copy of some vote for the winner arrived.
func (r *run) voteLost(winner model.Agent) bool {
	return r.sent(model.Voting, model.Push, func(vote model.Message) bool {
		isCopy := func(m model.Message) bool { return m.From == vote.From && m.Round == vote.Round }
		return vote.To == winner && !r.arrived(model.Voting, model.Push, isCopy)
	})
}

// pullUnanswered reports whether a pull of the winner or one of its voters brought no list.
func (r *run) pullUnanswered(winner model.Agent) bool {
	return r.sent(model.Commitment, model.Pull, func(pull model.Message) bool {
		isVote := func(m model.Message) bool { return m.From == pull.To && m.To == winner }
		isAnswer := func(m model.Message) bool { return m.To == pull.From && m.Round == pull.Round }
		matters := pull.To == winner || r.arrived(model.Voting, model.Push, isVote)
		return matters && !r.arrived(model.Commitment, model.Answer, isAnswer)
	})
}
