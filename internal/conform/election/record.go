package election

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// Record is an election with what the model's agent did in it.
type Record struct {
	Election
	// Steps are the requests to a node, from start to decide.
	Steps []Step

	Ledger []LedgerLine // one for each round of Commitment
	// Held is the agent's own certificate, and then the one that it holds after each round of Find-Min.
	Held     []lines.Certificate
	Decision model.Decision
}

// Step is a request with the right reply.
type Step struct {
	Phase   model.Phase
	Round   model.Round // 0 for start and decide
	Request lines.Request
	Reply   lines.Reply
}

// LedgerLine is a pull in Commitment.
type LedgerLine struct {
	Voter  model.Agent
	List   []lines.Entry // nil if none came
	Silent bool          // none came, or the model found it malformed
}

// Own returns the certificate that the agent made.
func (r *Record) Own() lines.Certificate { return r.Held[0] }

// Final returns the certificate that the agent holds when Find-Min ends.
func (r *Record) Final() lines.Certificate { return r.Held[len(r.Held)-1] }

// Play runs the model's definition on e. It fails if e could not happen to an agent.
func (e Election) Play(ctx context.Context) (*Record, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	s := newStage(e)
	p, err := s.protocol()
	if err != nil {
		return nil, err
	}
	rec := newRecorder(s, model.NewDefinition(p))
	if err := rec.x.Run(ctx, s.script(), s); err != nil {
		return nil, err
	}
	return rec.finish()
}

// recorder observes an execution, and keeps the agent's part.
type recorder struct {
	stage  *stage
	x      *model.Execution
	record *Record

	// What the agent has done in the current round.
	sent     lines.Reply
	answers  map[model.Agent]*lines.Message // by puller
	answered bool                           // its own pull has had an answer

	earlyAlarm bool
}

func newRecorder(s *stage, x *model.Execution) *recorder {
	rec := &recorder{stage: s, x: x, record: &Record{Election: s.Election}, answers: map[model.Agent]*lines.Message{}}
	rec.record.Steps = []Step{{Request: s.start()}}
	x.Observer = model.Observer{Message: rec.noteMessage, Round: rec.endRound}
	return rec
}

func (e Election) start() lines.Start {
	cfg := e.Config
	checks := []string{}
	if cfg.Verify != 0 {
		checks = strings.Split(cfg.Verify.String(), ",")
	}
	return lines.Start{
		N: cfg.N, Q: cfg.Q, M: cfg.M, Colors: e.Colors,
		Agent: e.Agent, Color: e.Color, Election: e.ID, Ballots: e.Ballots,
		Verify: checks, Sealed: cfg.Sealed, TieBreak: cfg.TieBreak, Alarm: cfg.Alarm,
	}
}

func (rec *recorder) noteMessage(m model.Message) {
	s := rec.stage
	if m.To == s.self && m.Kind == model.Answer {
		rec.answered = true
	}
	switch {
	case m.From == s.siren && m.To == s.self && !m.Alarm:
		rec.earlyAlarm = true
	case m.From == s.self && m.Kind == model.Answer:
		rec.answers[s.fromModel(m.To)] = new(rec.onLines(m))
	case m.From == s.self:
		rec.sent = lines.Reply{To: s.fromModel(m.To), Message: new(rec.onLines(m))}
	}
}

// onLines translates a message that the agent sends.
func (rec *recorder) onLines(m model.Message) lines.Message {
	s := rec.stage
	switch {
	case m.Kind == model.Pull:
		return lines.Message{Kind: lines.KindPull}
	case m.Alarm:
		return lines.Message{Kind: lines.KindAlarm}
	case m.Phase == model.Voting:
		return lines.VoteMessage(m.Vote, s.Ballots[m.Round-1].Salt)
	case m.Phase == model.Commitment:
		var ballots []lines.Ballot
		for i, b := range m.Intention.Ballots() {
			ballots = append(ballots, lines.Ballot{To: s.fromModel(b.To), Value: b.Value, Salt: s.Ballots[i].Salt})
		}
		return lines.Declare(s.ID, s.Agent, ballots)
	}
	return s.onLines(m.Certificate).Message()
}

func (rec *recorder) endRound(phase model.Phase, round model.Round) {
	s, record := rec.stage, rec.record
	r := s.At(phase, round)
	begin := lines.Round{Phase: strings.ToLower(phase.String()), Round: round, Peer: r.Peer}
	record.Steps = append(record.Steps, Step{Phase: phase, Round: round, Request: begin, Reply: rec.sent})
	for _, arrival := range rec.withOwnMessages(r) {
		step := Step{Phase: phase, Round: round, Request: arrival}
		if arrival.Message.Kind == lines.KindPull {
			step.Reply.Message = rec.answers[arrival.From]
		}
		record.Steps = append(record.Steps, step)
	}

	endsVoting := phase == model.Voting && int(round) == s.Config.Q
	switch {
	case phase == model.Commitment:
		line := LedgerLine{Voter: r.Peer, List: s.listPulledIn(round), Silent: !rec.answered}
		record.Ledger = append(record.Ledger, line)
	case phase == model.FindMin || endsVoting:
		record.Held = append(record.Held, s.onLines(rec.x.Held(s.self)))
	}
	rec.sent = lines.Reply{}
	rec.answered = false
	clear(rec.answers)
}

// withOwnMessages returns all that reaches the agent in a round: also what it sends itself, and its answer to that.
func (rec *recorder) withOwnMessages(r *Round) []lines.Receive {
	agent := rec.stage.Agent
	if rec.sent.To != agent {
		return r.Arrivals
	}
	own := []lines.Receive{{From: agent, Message: *rec.sent.Message}}
	if answer := rec.answers[agent]; answer != nil {
		own = append(own, lines.Receive{From: agent, Message: *answer})
	}
	place := min(r.OwnAfter, len(r.Arrivals))
	return slices.Concat(r.Arrivals[:place], own, r.Arrivals[place:])
}

func (rec *recorder) finish() (*Record, error) {
	if rec.earlyAlarm {
		return nil, errors.New("an alarm comes before any agent can have failed")
	}
	decision := rec.x.Decision(rec.stage.self)
	decision.Color = rec.stage.otherColor(decision.Color)
	reply := lines.Reply{Failed: true}
	if decision.Decided {
		reply = lines.Reply{Color: &decision.Color}
	}
	rec.record.Decision = decision
	rec.record.Steps = append(rec.record.Steps, Step{Phase: model.Coherence, Request: lines.Decide{}, Reply: reply})
	return rec.record, nil
}
