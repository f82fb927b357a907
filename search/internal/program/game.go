package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Game is a program being played in one execution. It knows only what its
// [model.Coalition] shows.
type Game struct {
	c       *model.Coalition
	cfg     model.Config
	rules   model.Rules
	program Program
	round   model.Round

	knowledge
	unread  *queue
	plan    [][]model.Ballot // by member and round: what to push in Voting
	wronged [][]model.Agent  // by member: whom it has yet to revisit
	forger  *forger
}

// Start implements [model.Strategy].
func (p Program) Start(c *model.Coalition) model.Moves { return new(Game).Play(p, c) }

// Play begins an execution of p.
func (g *Game) Play(p Program, c *model.Coalition) model.Moves {
	*g = Game{c: c, cfg: c.Config(), rules: c.Rules(), program: p}
	g.address(start, unasked, always)
	moves := model.Moves{Before: g.before, After: g.after}
	if p.find(Hush) >= 0 || p.find(Forge) >= 0 {
		g.answers, moves.Declare = make([][]answer, g.cfg.Coalition), g.declare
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

// takes reports whether the i-th member takes a step in a round.
func (g *Game) takes(s Step, i int, round model.Round) bool {
	return selects(s.Words[by], i, g.cfg.Coalition) && selects(s.Words[rounds], int(round)-1, g.cfg.Q)
}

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

// does reports whether the i-th member takes any step with a verb in this round.
func (g *Game) does(verb Verb, i int) bool {
	for s := range g.program {
		if g.program[s].Verb == verb && g.takes(g.program[s], i, g.round) {
			return true
		}
	}
	return false
}

func (g *Game) before(phase model.Phase, round model.Round) {
	g.round = round
	if phase == model.Voting && round == 1 {
		g.planVotes()
	}
	for i, member := range g.c.Members() {
		switch {
		case phase == model.Commitment && g.does(Read, i):
			g.read(member)
		case phase == model.Voting && g.plan != nil:
			g.vote(member, g.plan[i][round-1])
		case phase == model.FindMin && g.wronged != nil && len(g.wronged[i]) > 0:
			g.c.Pull(member, g.wronged[i][0])
			g.wronged[i] = g.wronged[i][1:]
		case phase == model.Coherence && g.does(Rest, i):
			g.c.Idle(member)
		}
	}
}

func (g *Game) after(phase model.Phase, round model.Round) {
	switch {
	case phase == model.Commitment:
		if g.unread != nil {
			g.unread.putBack(func(u model.Agent) bool { return g.listOf(u).Len() == 0 })
		}
		g.address(unasked, always)
	case phase == model.Voting && int(round) == g.cfg.Q:
		if i := g.program.find(Forge); i >= 0 {
			g.forger = newForger(g, g.program[i])
			g.forger.fromOwn()
		}
		g.hold(true)
	case phase == model.FindMin && g.forger != nil && g.forger.fromPulled():
		g.hold(false)
	}
}

func (g *Game) read(member model.Agent) {
	if g.unread == nil {
		g.unread = newQueue(g.c, g.c.Honest())
	}
	if u := g.unread.take(member); u != 0 {
		g.c.Pull(member, u)
	}
}

// declare answers an honest pull, and notes the entry that this leaves in a ledger.
func (g *Game) declare(member, _ model.Agent) model.Intention {
	i, _ := slices.BinarySearch(g.c.Members(), member)
	said := answer{round: g.round}
	if !g.does(Hush, i) {
		said.list = g.c.Intention(member)
	}
	if given := g.answers[i]; len(given) == 0 || given[len(given)-1] != said {
		g.answers[i] = append(given, said)
	}
	return said.list
}

func (g *Game) vote(member model.Agent, b model.Ballot) {
	switch {
	case b.To == 0:
		g.c.Idle(member)
	case b != g.c.Intention(member).At(g.round):
		g.c.Vote(member, b)
	}
}

// hold hands the forger's certificate to the members: to all of them at first,
// and later to those who would adopt it.
func (g *Game) hold(atFirst bool) {
	cert, odds := g.Best()
	for i, member := range g.c.Members() {
		held := g.c.Held(member)
		takes := odds > 0 && (atFirst || g.beats(cert, held))
		switch insists := g.does(Insist, i); {
		case insists && takes:
			g.c.Insist(member, cert)
		case insists:
			g.c.Insist(member, held)
		case takes && cert != held:
			g.c.Hold(member, cert)
		}
	}
}
