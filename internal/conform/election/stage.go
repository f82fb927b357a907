package election

import (
	"slices"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// stage puts an election to the model's definition. The agent is honest. All the others
// are a coalition, whose script has them send it just what the election says.
//
// Three things need care:
//
//   - The members have the lowest labels, so the agent changes places with agent n.
//   - No member can push an alarm. So an extra honest agent, the siren, fails and pushes them all.
//   - The model's seals are ideal, and it has no salts. They are added around its rules.
type stage struct {
	Election
	self, siren model.Agent // their labels in the model

	// scripted has the certificates that the members send, with their salts and in their own order.
	scripted map[model.Certificate]*lines.Certificate
}

func newStage(e Election) *stage {
	n := model.Agent(e.Config.N)
	return &stage{Election: e, self: n, siren: n + 1, scripted: map[model.Certificate]*lines.Certificate{}}
}

// toModel returns the model's label for one on the lines. One above n becomes
// negative, which keeps it out of range, and apart from the siren.
func (s *stage) toModel(u model.Agent) model.Agent {
	if u > s.self {
		return -u
	}
	return swap(u, s.Agent, s.self)
}

func (s *stage) fromModel(u model.Agent) model.Agent {
	if u < 0 {
		return -u
	}
	return swap(u, s.Agent, s.self)
}

// otherColor translates a colour either way. In the model the agent has the last one.
func (s *stage) otherColor(c model.Color) model.Color { return swap(c, s.Color, model.Color(s.Colors)) }

func swap[T comparable](x, a, b T) T {
	switch x {
	case a:
		return b
	case b:
		return a
	}
	return x
}

func (s *stage) protocol() (*model.Protocol, error) {
	unstaged, err := model.New(s.Config, model.Rules{})
	if err != nil {
		return nil, err
	}
	cfg := s.Config
	cfg.N = int(s.siren)
	cfg.Coalition = int(s.self) - 1
	cfg.TieBreak = false // the rules apply it, to the labels on the lines
	for color := range s.Colors {
		cfg.Colors = append(cfg.Colors, model.Group{Name: strconv.Itoa(color), Count: 1})
	}
	cfg.Colors[s.Colors-1].Count += cfg.N - s.Colors
	return model.New(cfg, s.around(unstaged.Rules()))
}

// around returns rules that translate, and leave each decision of the agent to the model's own.
func (s *stage) around(rules model.Rules) model.Rules {
	withTrueOwner := func(c model.Certificate) *model.Certificate {
		c.Owner = s.fromModel(c.Owner)
		return &c
	}
	return model.Rules{
		Adopt: func(held, offered *model.Certificate) bool {
			return rules.Adopt(withTrueOwner(*held), withTrueOwner(*offered))
		},
		Conflict: func(held, pushed *model.Certificate) bool {
			return held.Owner == s.siren || rules.Conflict(held, pushed) || s.differOnlyInSalts(*held, *pushed)
		},
		Inspect: func(p *model.Protocol, held *model.Certificate) model.Checks {
			if held.Owner == s.siren {
				return model.Strict
			}
			return rules.Inspect(p, held)
		},
		Audit: func(held *model.Certificate, entry model.Entry) model.Checks {
			if s.Config.Sealed && !entry.Silent && held.Owner != s.siren {
				held, entry = s.openSeals(*held, entry)
			}
			return rules.Audit(held, entry)
		},
	}
}

func (s *stage) differOnlyInSalts(a, b model.Certificate) bool {
	return a != b && a.Equal(b) && !s.onLines(a).Equal(s.onLines(b))
}

// openSeals gives the declared votes the value 0, and so too just those of the certificate that open their seals.
func (s *stage) openSeals(held model.Certificate, entry model.Entry) (*model.Certificate, model.Entry) {
	entry.Declared = slices.Clone(entry.Declared)
	for i := range entry.Declared {
		entry.Declared[i].Value = 0
	}
	list := s.listPulledIn(entry.Round)
	var votes []model.Vote
	for _, v := range s.onLines(held).Votes {
		opened := model.Vote{Voter: s.toModel(v.Voter), Round: v.Round, Value: 1}
		isListed := opened.Voter == entry.Voter && v.Round >= 1 && int(v.Round) <= len(list)
		if isListed && list[v.Round-1].Holds(s.ID, v) {
			opened.Value = 0
		}
		votes = append(votes, opened)
	}
	return new(held.WithVotes(votes)), entry
}

// listPulledIn returns what came in a round of Commitment, be it well formed or not.
func (e Election) listPulledIn(round model.Round) []lines.Entry {
	r := e.At(model.Commitment, round)
	if r.Peer == e.Agent {
		return lines.Declare(e.ID, e.Agent, e.Ballots).List
	}
	if answer := r.Answer(); answer != nil {
		return answer.List
	}
	return nil
}

// Choose implements [model.Choices]. Whoever has nothing to send the agent contacts itself.
func (s *stage) Choose(at model.Address, _ uint64) uint64 {
	isAlarm := func(a lines.Receive) bool { return a.Message.Kind == lines.KindAlarm }
	peer := at.Agent
	switch {
	case at.Agent == s.self && at.Slot == model.ValueSlot:
		return uint64(s.Ballots[at.Round-1].Value)
	case at.Slot != model.PeerSlot:
		return 0
	case at.Agent == s.self && at.Phase == model.Voting:
		peer = s.toModel(s.Ballots[at.Round-1].To)
	case at.Agent == s.self:
		peer = s.toModel(s.At(at.Phase, at.Round).Peer)
	case at.Agent == s.siren && slices.ContainsFunc(s.At(at.Phase, at.Round).Arrivals, isAlarm):
		peer = s.self
	}
	return uint64(peer - 1)
}

// script returns the members' part.
func (s *stage) script() model.Strategy {
	var actions []model.Action
	for _, phase := range Phases {
		for round, r := range s.In(phase) {
			from := func(member model.Agent) model.Action {
				return model.Action{Phase: phase, Round: round, Member: s.toModel(member), Peer: s.self}
			}
			for _, a := range r.Arrivals {
				if a.Message.Kind != lines.KindAlarm {
					actions = append(actions, s.sending(from(a.From), a.Message))
				}
			}
			if kind, isPull := silences[phase]; isPull && r.Answer() == nil {
				silence := from(r.Peer)
				silence.Kind = kind
				actions = append(actions, silence)
			}
		}
	}
	return strategy.Script("the other agents", actions)
}

// silences are the actions that, with no content, leave a pull unanswered.
var silences = map[model.Phase]model.ActionKind{model.Commitment: model.DoDeclare, model.FindMin: model.DoIgnore}

// sending fills in the action that sends a message.
func (s *stage) sending(a model.Action, m lines.Message) model.Action {
	switch {
	case m.Kind == lines.KindPull:
		a.Kind = model.DoPull
	case m.Kind == lines.KindList:
		a.Kind = model.DoDeclare
		a.Intention = s.intention(m.List)
	case m.Kind == lines.KindVote:
		a.Kind = model.DoVote
		a.Value = *m.Value
	case a.Phase == model.FindMin:
		a.Kind = model.DoOffer
		a.Certificate = s.certificate(m.Certificate)
	default:
		a.Kind = model.DoPush
		a.Certificate = s.certificate(m.Certificate)
	}
	return a
}

func (s *stage) intention(list []lines.Entry) model.Intention {
	ballots := make([]model.Ballot, len(list))
	for i, entry := range list {
		ballots[i].To = s.toModel(entry.To)
		if entry.Value != nil {
			ballots[i].Value = *entry.Value
		}
	}
	return model.NewIntention(ballots)
}

func (s *stage) certificate(c *lines.Certificate) model.Certificate {
	votes := make([]model.Vote, len(c.Votes))
	for i, v := range c.Votes {
		votes[i] = model.Vote{Voter: s.toModel(v.Voter), Round: v.Round, Value: v.Value}
	}
	// WithVotes makes each one a key of its own, even if two have the same content.
	staged := model.Certificate{K: c.K, Color: s.otherColor(c.Color), Owner: s.toModel(c.Owner)}.WithVotes(votes)
	s.scripted[staged] = c
	return staged
}

// onLines translates a certificate back. One that no member sent is made of votes that the agent got.
func (s *stage) onLines(c model.Certificate) lines.Certificate {
	if sent, isScripted := s.scripted[c]; isScripted {
		return *sent
	}
	made := lines.Certificate{K: c.K, Color: s.otherColor(c.Color), Owner: s.fromModel(c.Owner)}
	for _, v := range c.Votes() {
		v.Voter = s.fromModel(v.Voter)
		made.Votes = append(made.Votes, lines.Vote{Vote: v, Salt: s.saltOf(v)})
	}
	return made
}

// saltOf returns the salt that came with a vote for the agent.
func (e Election) saltOf(v model.Vote) lines.Hex {
	for _, a := range e.At(model.Voting, v.Round).Arrivals {
		if a.From == v.Voter {
			return a.Message.Salt
		}
	}
	return e.Ballots[v.Round-1].Salt
}
