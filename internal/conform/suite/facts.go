package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// facts are what really happened in an election. They come from the record, and never from the sketch.
type facts struct {
	*election.Record
	objections []election.Objection
	offers     []offer
	pushes     []push // from other agents
	// disputes are the pushes that are not the agent's final certificate.
	disputes []push
}

// offer is another agent's answer in Find-Min.
type offer struct {
	round         model.Round
	held, offered lines.Certificate
	adopted       bool
}

// push is a message in Coherence.
type push struct {
	round model.Round
	from  model.Agent
	lines.Message
}

func factsOf(r *election.Record) *facts {
	f := &facts{Record: r, objections: r.Objections()}
	for round, at := range r.In(model.FindMin) {
		if answer := at.Answer(); answer != nil {
			held := r.Held[round-1]
			f.offers = append(f.offers, offer{round, held, *answer.Certificate, !held.Equal(r.Held[round])})
		}
	}
	for round, at := range r.In(model.Coherence) {
		for _, a := range at.Arrivals {
			f.pushes = append(f.pushes, push{round, a.From, a.Message})
			if !a.Message.Equal(r.Final().Message()) {
				f.disputes = append(f.disputes, push{round, a.From, a.Message})
			}
		}
	}
	return f
}

// isClean reports whether nothing gives the agent cause to fail.
func (f *facts) isClean() bool { return len(f.objections) == 0 && len(f.disputes) == 0 }

// only reports whether the agent's one cause to fail, if that check is on, is of a kind.
func (f *facts) only(isOfKind func(election.Objection) bool) bool {
	return len(f.objections) > 0 && len(f.disputes) == 0 && all(f.objections, isOfKind)
}

func (f *facts) onlyClause(clause election.Clause) bool {
	return f.only(func(o election.Objection) bool { return o.Clause == clause })
}

// onlyDispute reports whether the agent's one cause to fail is a push of a kind.
func (f *facts) onlyDispute(isOfKind func(push) bool) bool {
	return len(f.objections) == 0 && len(f.disputes) == 1 && isOfKind(f.disputes[0])
}

func (f *facts) anyStep(is func(election.Step) bool) bool { return slices.ContainsFunc(f.Steps, is) }

func (f *facts) isLast(round model.Round) bool { return int(round) == f.Config.Q && round > 1 }

// line returns the one in the ledger that an objection rests on, if there is one.
func (f *facts) line(o election.Objection) election.LedgerLine {
	if o.Pulled == 0 {
		return election.LedgerLine{}
	}
	return f.Ledger[o.Pulled-1]
}

// pullsOf returns the rounds of Commitment in which a voter was pulled.
func (f *facts) pullsOf(voter model.Agent) []model.Round {
	var rounds []model.Round
	for i, line := range f.Ledger {
		if line.Voter == voter {
			rounds = append(rounds, model.Round(i+1))
		}
	}
	return rounds
}

// isPullIn reports whether a step hands the agent a pull in a phase.
func isPullIn(phase model.Phase, step election.Step) bool {
	r, ok := step.Request.(lines.Receive)
	return ok && step.Phase == phase && r.Message.Kind == lines.KindPull
}

func all[T any](items []T, is func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !is(item) })
}

// anyTwo reports whether some item and a later one are related.
func anyTwo[T any](items []T, related func(earlier, later T) bool) bool {
	for i, earlier := range items {
		if slices.ContainsFunc(items[i+1:], func(later T) bool { return related(earlier, later) }) {
			return true
		}
	}
	return false
}
