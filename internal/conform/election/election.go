// Package election is an election as one honest agent sees it, and what the model has that agent do.
//
// An [Election] lists the agent's random choices and all that reaches it. [Election.Play]
// stages that in the model's definition (stage.go), and writes down the agent's part as
// requests and right replies (record.go). No rule of the protocol is written here.
// objections.go only puts into words why the model's checks fire.
package election

import (
	"iter"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
)

// Options are those that change what an agent does. The rest are about the network.
var Options = []options.Option{options.Sealed, options.TieBreak, options.Alarm}

// Election is all that one agent is told.
type Election struct {
	// Config has only the sizes, the checks and the [Options]. An agent does not know who is faulty or cheats.
	Config  model.Config   `json:"config"`
	Colors  int            `json:"colors"`
	Agent   model.Agent    `json:"agent"`
	Color   model.Color    `json:"color"`
	ID      lines.Hex      `json:"election"`
	Ballots []lines.Ballot `json:"ballots"`
	// Rounds are by phase. Each has q.
	Rounds [][]Round `json:"rounds"`
}

// Round is what befalls the agent in one round.
type Round struct {
	Peer model.Agent `json:"peer,omitempty"` // none in Voting, where the ballot says
	// Arrivals are the messages from other agents, in order.
	Arrivals []lines.Receive `json:"arrivals,omitempty"`
	// OwnAfter is how many of them come before a message that the agent sends itself.
	OwnAfter int `json:"own_after,omitempty"`
}

// Phases lists them in order.
var Phases = []model.Phase{model.Commitment, model.Voting, model.FindMin, model.Coherence}

// New returns an election of the size and the protocol of cfg, whose rounds are still empty.
func New(cfg model.Config) Election {
	e := Election{Config: model.Config{N: cfg.N, Q: cfg.Q, M: cfg.M, Verify: cfg.Verify}}
	for _, option := range Options {
		option.In(cfg).Set(&e.Config)
	}
	for range Phases {
		e.Rounds = append(e.Rounds, make([]Round, cfg.Q))
	}
	return e
}

// At returns a round, counted from 1.
func (e Election) At(phase model.Phase, round model.Round) *Round { return &e.Rounds[phase][round-1] }

// In yields the rounds of a phase with their numbers.
func (e Election) In(phase model.Phase) iter.Seq2[model.Round, *Round] {
	return func(yield func(model.Round, *Round) bool) {
		for i := range e.Rounds[phase] {
			if !yield(model.Round(i+1), &e.Rounds[phase][i]) {
				return
			}
		}
	}
}

// AllRounds yields the 4q rounds in order, each with its phase.
func (e Election) AllRounds() iter.Seq2[model.Phase, *Round] {
	return func(yield func(model.Phase, *Round) bool) {
		for _, phase := range Phases {
			for _, r := range e.In(phase) {
				if !yield(phase, r) {
					return
				}
			}
		}
	}
}

// Answer returns what the agent's pull of another agent brings, or nil if that is nothing.
func (r Round) Answer() *lines.Message {
	i := slices.IndexFunc(r.Arrivals, func(a lines.Receive) bool { return a.Message.Kind != lines.KindPull })
	if i < 0 {
		return nil
	}
	return &r.Arrivals[i].Message
}

// Clone returns a copy that can be changed freely.
func (e Election) Clone() Election {
	e.Ballots = slices.Clone(e.Ballots)
	e.Rounds = slices.Clone(e.Rounds)
	for phase := range e.Rounds {
		e.Rounds[phase] = slices.Clone(e.Rounds[phase])
	}
	for _, r := range e.AllRounds() {
		r.Arrivals = slices.Clone(r.Arrivals)
		for i := range r.Arrivals {
			r.Arrivals[i].Message = r.Arrivals[i].Message.Clone()
		}
	}
	return e
}
