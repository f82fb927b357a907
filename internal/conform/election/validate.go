package election

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The largest election that is staged. Every other agent is played in full, so the time grows with n·q.
const (
	MaxAgents = 1000
	maxRounds = 1000
)

// kindsIn lists the messages that each phase has.
var kindsIn = [...][]lines.Kind{
	model.Commitment: {lines.KindPull, lines.KindList},
	model.Voting:     {lines.KindVote},
	model.FindMin:    {lines.KindPull, lines.KindCertificate},
	model.Coherence:  {lines.KindCertificate, lines.KindAlarm},
}

// validate refuses what cannot be sent to a node. A file may hold anything.
func (e Election) validate() error {
	if err := e.validateStart(); err != nil {
		return err
	}
	hasOtherLength := func(rounds []Round) bool { return len(rounds) != e.Config.Q }
	if len(e.Rounds) != len(Phases) || slices.ContainsFunc(e.Rounds, hasOtherLength) {
		return errors.New("there are not four phases of q rounds")
	}
	for _, phase := range Phases {
		for round, r := range e.In(phase) {
			if err := e.validateRound(phase, r); err != nil {
				return fmt.Errorf("in round %d of %v, %w", round, phase, err)
			}
		}
	}
	return nil
}

func (e Election) validateStart() error {
	cfg := e.Config
	if cfg.N > MaxAgents || cfg.Q > maxRounds {
		return fmt.Errorf("there are over %d agents or %d rounds a phase", MaxAgents, maxRounds)
	}
	if err := cfg.Validate(); err != nil {
		return err
	}
	isBad := func(b lines.Ballot) bool { return !e.isLabel(b.To) || b.Value >= cfg.M || !e.fitsSealing(b.Salt) }
	switch {
	case !reflect.DeepEqual(cfg, New(cfg).Config):
		return errors.New("the config has a setting that one agent cannot know")
	case !e.isLabel(e.Agent):
		return errors.New("the agent's label is out of range")
	case e.Color < 1 || int(e.Color) > e.Colors || e.Colors > cfg.N:
		return errors.New("the agent's colour, or the number of colours, is out of range")
	case !e.ID.IsValid():
		return errors.New("the election is not named by 32 bytes in lower-case hex")
	case len(e.Ballots) != cfg.Q || slices.ContainsFunc(e.Ballots, isBad):
		return errors.New("the agent does not have q valid ballots")
	}
	return nil
}

func (e Election) validateRound(phase model.Phase, r *Round) error {
	hasRightPeer := e.isLabel(r.Peer)
	if phase == model.Voting {
		hasRightPeer = r.Peer == 0
	}
	if !hasRightPeer || r.OwnAfter < 0 {
		return errors.New("the peer, or the place of the agent's own message, is out of range")
	}
	type sending struct {
		from     model.Agent
		isAnswer bool
	}
	seen := map[sending]bool{}
	for _, a := range r.Arrivals {
		this := sending{from: a.From, isAnswer: isAnswer(phase, a.Message)}
		switch {
		case !e.isLabel(a.From) || a.From == e.Agent:
			return fmt.Errorf("sender %d is not one of the other agents", a.From)
		case !slices.Contains(kindsIn[phase], a.Message.Kind) || !e.isSendable(a.Message):
			return fmt.Errorf("agent %d sends what is no message of that phase", a.From)
		case this.isAnswer && a.From != r.Peer:
			return fmt.Errorf("agent %d answers although it was not pulled", a.From)
		case seen[this]:
			return fmt.Errorf("agent %d sends twice", a.From)
		}
		seen[this] = true
	}
	return nil
}

func isAnswer(phase model.Phase, m lines.Message) bool {
	return (phase == model.Commitment || phase == model.FindMin) && m.Kind != lines.KindPull
}

// isSendable asks only for the right keys and types. A cheater's numbers may be out of range.
func (e Election) isSendable(m lines.Message) bool {
	switch m.Kind {
	case lines.KindList:
		return m.List != nil && !slices.ContainsFunc(m.List, func(entry lines.Entry) bool {
			return entry.To < 0 || !e.fitsSealing(entry.Seal) || e.Config.Sealed != (entry.Value == nil)
		})
	case lines.KindVote:
		return m.Value != nil && *m.Value < e.Config.M && e.fitsSealing(m.Salt)
	case lines.KindCertificate:
		c := m.Certificate
		isBad := func(v lines.Vote) bool { return v.Voter < 0 || v.Round < 0 || !e.fitsSealing(v.Salt) }
		return c != nil && c.Owner >= 0 && c.Color >= 0 && c.Votes != nil && !slices.ContainsFunc(c.Votes, isBad)
	case lines.KindAlarm:
		return e.Config.Alarm
	}
	return true
}

func (e Election) isLabel(u model.Agent) bool { return u >= 1 && int(u) <= e.Config.N }

// fitsSealing reports whether a salt or a seal is there just when it should be.
func (e Election) fitsSealing(h lines.Hex) bool {
	if e.Config.Sealed {
		return h.IsValid()
	}
	return h == ""
}
