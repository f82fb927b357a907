package unreduced

import (
	"iter"
	"slices"

	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/model"
)

// stage is some choices of one phase, which merging decides together.
type stage struct {
	phase model.Phase
	round model.Round // 0 for all
	agent model.Agent // 0 for all
}

var votingStage = stage{phase: model.Voting}

// ledgerStage is all of one agent's pulls in Commitment.
func ledgerStage(u model.Agent) stage { return stage{phase: model.Commitment, agent: u} }

func (s stage) has(at model.Address) bool {
	inRound := s.round == 0 || at.Round == s.round
	ofAgent := s.agent == 0 || at.Agent == s.agent
	return at.Phase == s.phase && inRound && ofAgent
}

// laterStages returns those after Voting. Commitment comes out of its turn, after
// Find-Min: once it is known which certificate an agent has to check, all that
// matters of its ledger is whether that objects.
func laterStages(p *model.Protocol) []stage {
	q := model.Round(p.Config().Q)
	var stages []stage
	for round := model.Round(1); round <= q; round++ {
		stages = append(stages, stage{phase: model.FindMin, round: round})
	}
	for _, u := range p.Active() {
		stages = append(stages, ledgerStage(u))
	}
	for round := model.Round(1); round <= q; round++ {
		for _, u := range p.Active() {
			stages = append(stages, stage{phase: model.Coherence, round: round, agent: u})
		}
	}
	return stages
}

// spliced takes the choices of one stage from one source, and the rest from a table.
type spliced struct {
	stage   stage
	inside  model.Choices
	outside choices.Table
}

func (s *spliced) Choose(at model.Address, bound uint64) uint64 {
	if s.stage.has(at) {
		return s.inside.Choose(at, bound)
	}
	return s.outside.Choose(at, bound)
}

// idleSequence returns the choices before any is decided: every agent contacts only itself.
func idleSequence(p *model.Protocol) choices.Table {
	idle := choices.NewTable(p.Config().N)
	for at, peers := range peerChoices(p) {
		idle.Set(at, uint64(slices.Index(peers, at.Agent)))
	}
	return idle
}

// peerChoices yields each choice of a peer by an active agent, with the peers that it is among.
func peerChoices(p *model.Protocol) iter.Seq2[model.Address, []model.Agent] {
	return func(yield func(model.Address, []model.Agent) bool) {
		q := model.Round(p.Config().Q)
		for _, u := range p.Active() {
			peers := slices.Collect(p.Peers(u))
			for round := model.Round(1); round <= q; round++ {
				for phase := model.Commitment; phase <= model.Coherence; phase++ {
					if !yield(model.Address{Phase: phase, Round: round, Agent: u}, peers) {
						return
					}
				}
			}
		}
	}
}
