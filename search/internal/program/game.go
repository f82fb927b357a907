package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// Game is a program being played in one execution. It knows only what its
// [model.Coalition] shows.
//
// In this package i is a member's place in the coalition, and tables "by member" are indexed by it.
type Game struct {
	c       *model.Coalition
	cfg     model.Config
	rules   model.Rules
	program Program
	round   model.Round

	knowledge

	// Each of these stays nil unless a step needs it.
	unread    *coalition.Queue
	reading   []model.Agent    // those taken from unread in this round
	ballots   [][]model.Ballot // by member and round: what to push in Voting
	toRevisit [][]model.Agent  // by member
	forger    *forger
}

// Start implements [model.Strategy].
func (p Program) Start(c *model.Coalition) model.Moves { return new(Game).Play(p, c) }

// Play begins an execution of p.
func (g *Game) Play(p Program, c *model.Coalition) model.Moves {
	*g = Game{c: c, cfg: c.Config(), rules: c.Rules(), program: p}
	g.address(start, unasked, always)
	moves := model.Moves{Before: g.before, After: g.after}
	if p.has(Hush) || p.has(Forge) {
		g.answers = make([][]answer, g.cfg.Coalition)
		moves.Declare = g.declare
	}
	return moves
}

// Passed returns the edits that got a certificate past the rules in this execution.
func (g *Game) Passed() Edits {
	if g.forger == nil {
		return 0
	}
	return g.forger.passed
}

// Best returns the certificate that Forge chose, and its chance of passing, which is 0 if there is none.
func (g *Game) Best() (model.Certificate, float64) {
	if g.forger == nil {
		return model.Certificate{}, 0
	}
	return g.forger.best, g.forger.bestOdds
}

func (g *Game) before(phase model.Phase, round model.Round) {
	g.round = round
	if phase == model.Voting && round == 1 && g.program.has(Vote) {
		g.planVotes()
		g.planRevisits()
	}
	for i, member := range g.c.Members() {
		switch {
		case phase == model.Commitment && g.does(Read, i):
			g.read(member)
		case phase == model.Voting && g.ballots != nil:
			g.vote(member, g.ballots[i][round-1])
		case phase == model.FindMin && g.toRevisit != nil:
			g.revisit(member, i)
		case phase == model.Coherence && g.does(Rest, i):
			g.c.Idle(member)
		}
	}
}

func (g *Game) after(phase model.Phase, round model.Round) {
	switch {
	case phase == model.Commitment:
		g.retryUnanswered()
		g.address(unasked, always)
	case phase == model.Voting && int(round) == g.cfg.Q:
		g.forgeOwn()
	case phase == model.FindMin && g.program.Edits().has(borrow):
		g.forgePulled()
	}
}

// does reports whether the i-th member takes any step with a verb in this round.
func (g *Game) does(verb Verb, i int) bool {
	for j := range g.program {
		s := &g.program[j] // a step is too large to copy on this path
		if s.Verb == verb && g.takes(s, i, g.round) {
			return true
		}
	}
	return false
}

// takes reports whether the i-th member takes a step in a round.
func (g *Game) takes(s *Step, i int, round model.Round) bool {
	return selects(s.Words[by], i, g.cfg.Coalition) && selects(s.Words[rounds], int(round)-1, g.cfg.Q)
}

// selects reports whether a word picks the i-th of count members or rounds.
func selects(word Word, i, count int) bool {
	switch word {
	case first:
		return i == 0
	case last:
		return i == count-1
	case others, later:
		return i > 0
	}
	return true
}

// read makes a member pull the next list that is unread.
func (g *Game) read(member model.Agent) {
	if g.unread == nil {
		g.unread = coalition.NewQueue(g.c.Protocol, g.c.Honest())
	}
	peer := g.unread.Take(member)
	if peer != coalition.Nobody {
		g.c.Pull(member, peer)
		g.reading = append(g.reading, peer)
	}
}

// retryUnanswered puts back the agents whose lists did not arrive in this round.
func (g *Game) retryUnanswered() {
	if len(g.reading) == 0 {
		return
	}
	unanswered := slices.DeleteFunc(g.reading, func(u model.Agent) bool { return g.listOf(u).Len() > 0 })
	g.unread.PutBack(unanswered)
	g.reading = g.reading[:0]
}

// declare answers an honest pull, and notes the entry that this leaves in a ledger.
func (g *Game) declare(member, _ model.Agent) model.Intention {
	i := g.placeOf(member)
	said := answer{round: g.round}
	if !g.does(Hush, i) {
		said.list = g.c.Intention(member)
	}
	earlier := g.answers[i]
	if len(earlier) == 0 || earlier[len(earlier)-1] != said {
		g.answers[i] = append(earlier, said)
	}
	return said.list
}

// vote pushes a ballot, unless the protocol would push the same.
func (g *Game) vote(member model.Agent, b model.Ballot) {
	switch {
	case b.To == coalition.Nobody:
		g.c.Idle(member)
	case b != g.c.Intention(member).At(g.round):
		g.c.Vote(member, b)
	}
}

// revisit makes the i-th member pull the next agent that it has to revisit, if any is left.
func (g *Game) revisit(member model.Agent, i int) {
	if len(g.toRevisit[i]) > 0 {
		g.c.Pull(member, g.toRevisit[i][0])
		g.toRevisit[i] = g.toRevisit[i][1:]
	}
}

// forgeOwn hands every member the best certificate that can be made when Voting ends.
func (g *Game) forgeOwn() {
	if step := g.program.find(Forge); step >= 0 {
		g.forger = newForger(g, g.program[step])
		g.forger.tryOwn()
	}
	forged, odds := g.Best()
	for i, member := range g.c.Members() {
		if odds > 0 {
			g.hold(member, i, forged)
		} else {
			g.hold(member, i, g.c.Held(member))
		}
	}
}

// forgePulled tries what a round of Find-Min has brought. If that gives a better
// certificate, the members take it as they would one that they had pulled.
func (g *Game) forgePulled() {
	previous := g.forger.best
	g.forger.tryPulled()
	forged := g.forger.best
	if forged == previous {
		return
	}
	for i, member := range g.c.Members() {
		held := g.c.Held(member)
		if g.beats(forged, held) {
			held = forged
		}
		g.hold(member, i, held)
	}
}

// hold makes the i-th member hold a certificate, for good if it takes an Insist step.
func (g *Game) hold(member model.Agent, i int, cert model.Certificate) {
	switch {
	case g.does(Insist, i):
		g.c.Insist(member, cert)
	case cert != g.c.Held(member):
		g.c.Hold(member, cert)
	}
}
