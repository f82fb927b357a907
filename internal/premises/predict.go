package premises

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// prediction is how a test case goes, if the model is as assumed. Its slices are
// indexed by label, and a faulty agent's certificate is nil.
type prediction struct {
	*instance
	test *testCase

	// The round of Commitment in which each label is first pulled, or noRound. Both are nil without a strategy.
	pulledByHonest, pulledByMembers []model.Round

	own      []*plainCert   // the certificate that each agent makes after Voting
	declared [][]model.Vote // the votes that were declared for each label
	forgery  *plainCert     // what the members hold in place of their own, if anything
	offers   []*plainCert   // what they answer each honest agent in place of that, if anything
	held     [][]*plainCert // what each agent holds after each round of Find-Min, from round 0
	decided  []model.Decision
}

// predictVoting begins a prediction with Commitment and Voting. It stops there
// because a forgery is made from the certificates. [prediction.finish] does the rest.
func (in *instance) predictVoting(t *testCase) *prediction {
	p := &prediction{
		instance: in,
		test:     t,
		own:      make([]*plainCert, in.cfg.N+1),
		declared: make([][]model.Vote, in.cfg.N+1),
	}
	if t.members != noStrategy {
		p.pulledByHonest = t.firstPulls(p.Honest())
		p.pulledByMembers = t.firstPulls(p.Members())
	}
	for _, u := range p.Active() {
		// In most cases an agent gets q votes.
		p.own[u] = &plainCert{color: p.Color(u), owner: u, votes: make([]model.Vote, 0, p.cfg.Q)}
		p.declared[u] = make([]model.Vote, 0, p.cfg.Q)
	}
	for round := model.Round(1); int(round) <= p.cfg.Q; round++ {
		for _, u := range p.Active() {
			p.declareAndVote(round, u)
		}
	}
	for _, u := range p.Active() {
		p.own[u].k = p.tallyOf(p.own[u])
	}
	return p
}

func (p *prediction) declareAndVote(round model.Round, u model.Agent) {
	asVote := func(b model.Ballot) model.Vote { return model.Vote{Voter: u, Round: round, Value: b.Value} }
	sent := p.test.ballot(round, u)
	if !p.IsFaulty(sent.To) {
		receiver := p.own[sent.To]
		receiver.votes = append(receiver.votes, asVote(sent))
	}
	if p.isSilent(u) {
		return
	}
	declared := sent
	if p.test.members == declareDecoys && p.IsMember(u) {
		declared = p.test.decoy(round, u)
	}
	p.declared[declared.To] = append(p.declared[declared.To], asVote(declared))
}

// isSilent reports whether u has declared no votes. A member that would not
// answer is silent only if asked: otherwise the list that it holds counts.
func (p *prediction) isSilent(u model.Agent) bool {
	if p.IsFaulty(u) {
		return true
	}
	return p.test.members == staySilent && p.IsMember(u) && p.pulledByHonest[u] != noRound
}

// firstPulls returns, by label, the first round of Commitment in which one of the pullers pulls it.
func (t *testCase) firstPulls(pullers []model.Agent) []model.Round {
	first := make([]model.Round, t.n+1)
	for round := model.Round(t.q); round >= 1; round-- {
		for _, u := range pullers {
			first[t.peer(model.Commitment, round, u)] = round
		}
	}
	return first
}

// declaredFor takes any label, as a forgery's may be out of range.
func (p *prediction) declaredFor(label model.Agent) []model.Vote {
	if !p.isLabel(label) {
		return nil
	}
	return p.declared[label]
}

// finish predicts the rest of the execution. The forgery may be nil.
func (p *prediction) finish(forgery *plainCert) {
	p.forgery = forgery
	if p.test.offer != nil {
		p.offers = make([]*plainCert, p.cfg.N+1)
		for i, u := range p.Honest() {
			p.offers[u] = p.test.offer(p.own, i)
		}
	}
	p.findMin()
	p.verification() // only the alarm makes its place matter
	p.coherence()
	p.decide()
}

func (p *prediction) findMin() {
	held := slices.Clone(p.own)
	if p.forgery != nil {
		for _, u := range p.Members() {
			held[u] = p.forgery
		}
	}
	membersInsist := p.forgery != nil && !p.test.membersAdopt
	p.held = append(p.held, held)
	for round := model.Round(1); int(round) <= p.cfg.Q; round++ {
		// A pull returns what the peer held when the round began.
		next := slices.Clone(held)
		for _, u := range p.Active() {
			peer := p.test.peer(model.FindMin, round, u)
			offered := held[peer]
			if p.offers != nil && p.IsMember(peer) && p.IsHonest(u) {
				offered = p.offers[u]
			}
			if offered == nil || membersInsist && p.IsMember(u) {
				continue
			}
			if p.behavior.adopts(rank{held[u].k, held[u].owner}, rank{offered.k, offered.owner}) {
				next[u] = offered
			}
		}
		held = next
		p.held = append(p.held, held)
	}
}

// final returns the certificate that u holds after Find-Min.
func (p *prediction) final(u model.Agent) *plainCert { return p.held[p.cfg.Q][u] }

func (p *prediction) coherence() {
	alarms := make([]bool, p.cfg.N+1)
	for round := model.Round(1); int(round) <= p.cfg.Q; round++ {
		if p.cfg.Alarm {
			p.raiseAlarms(alarms)
		}
		for _, u := range p.Active() {
			receiver := p.test.peer(model.Coherence, round, u)
			held := p.final(receiver)
			if held != nil && (alarms[u] || p.behavior.conflicts(held, p.final(u))) {
				p.decided[receiver].Clashed = true
			}
		}
	}
}

// raiseAlarms marks the agents that push an alarm in a round that begins now.
func (p *prediction) raiseAlarms(alarms []bool) {
	for _, u := range p.followers() {
		alarms[u] = p.decided[u].Clashed || p.decided[u].Caught != 0
	}
}

func (p *prediction) verification() {
	p.decided = make([]model.Decision, p.cfg.N+1)
	for _, u := range p.followers() {
		p.decided[u].Caught = p.failedChecks(u) & p.cfg.Verify
	}
}

func (p *prediction) decide() {
	for _, u := range p.followers() {
		decision := &p.decided[u]
		if !decision.Clashed && decision.Caught == 0 {
			decision.Decided = true
			decision.Color = p.final(u).color
		}
	}
}

// failedChecks returns the checks that fire at u, whether or not the instance has them on.
func (p *prediction) failedChecks(u model.Agent) model.Checks {
	held := p.final(u)
	failed := p.inspect(held)
	if held.owner == u {
		failed |= recognize(p.own[u], held)
	}
	declared := p.declaredFor(held.owner)
	// Most certificates have just the declared votes. Then no voter but the owner can object.
	isAsDeclared := slices.Equal(held.votes, declared)
	for round := model.Round(1); int(round) <= p.cfg.Q; round++ {
		voter := p.test.peer(model.Commitment, round, u)
		repeatsLastPull := round > 1 && voter == p.test.peer(model.Commitment, round-1, u)
		mayObject := !isAsDeclared || voter == held.owner
		if mayObject && !repeatsLastPull {
			failed |= audit(held, declared, voter, p.isSilent(voter))
		}
	}
	return failed
}

// followers returns the agents that follow the protocol. The outcome is taken over them.
func (p *prediction) followers() []model.Agent {
	if p.test.members == noStrategy {
		return p.Active()
	}
	return p.Honest()
}
