package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// address takes the Address steps that are due at one of the given times.
func (g *Game) address(times ...Word) {
	for _, s := range g.program {
		if s.Verb != Address || !slices.Contains(times, s.Words[when]) {
			continue
		}
		lists := g.lists(func(member model.Agent) bool { return s.Words[when] != unasked || !g.c.Asked(member) })
		g.rewrite(s, lists)
		for i, member := range g.c.Members() {
			if lists[i] != nil && !slices.Equal(lists[i], g.c.Intention(member).Ballots()) {
				g.c.Intend(member, model.NewIntention(lists[i]))
			}
		}
	}
}

// lists returns a copy of each member's ballots, or nil for one that is not wanted.
func (g *Game) lists(wanted func(model.Agent) bool) [][]model.Ballot {
	lists := make([][]model.Ballot, g.cfg.Coalition)
	for i, member := range g.c.Members() {
		if wanted(member) {
			lists[i] = g.c.Intention(member).Ballots()
		}
	}
	return lists
}

// planVotes settles all that the members will push in Voting.
func (g *Game) planVotes() {
	if g.program.find(Vote) < 0 {
		return
	}
	g.plan = g.lists(func(model.Agent) bool { return true })
	for _, s := range g.program {
		if s.Verb == Vote {
			g.rewrite(s, g.plan)
		}
	}
	g.wronged = make([][]model.Agent, len(g.plan))
	for i, member := range g.c.Members() {
		if !g.does(Revisit, i) {
			continue
		}
		for round, b := range g.c.Intention(member).Ballots() {
			if b != g.plan[i][round] && g.c.IsHonest(b.To) {
				g.wronged[i] = append(g.wronged[i], b.To)
			}
		}
	}
}

// rewrite changes the ballots that a step is about, and the known sums with them.
func (g *Game) rewrite(s Step, lists [][]model.Ballot) {
	type place struct {
		member model.Agent
		*model.Ballot
	}
	var places []place
	for round := range g.cfg.Q {
		for i, member := range g.c.Members() {
			if lists[i] != nil && g.takes(s, i, model.Round(round+1)) {
				places = append(places, place{member, &lists[i][round]})
			}
		}
	}
	if len(places) == 0 {
		return
	}
	sums := g.knownSums()
	for _, p := range places {
		sums[p.To] = g.minus(sums[p.To], p.Value)
	}
	receiver := g.receivers(s.Words[to])
	for _, p := range places {
		// A list has no blanks, so a ballot with nobody left to address stays as it is.
		if u := receiver(p.member, p.To); u != 0 || s.Verb == Vote {
			*p.Ballot = model.Ballot{To: u, Value: g.valueFor(u, s.Words[value], p.Value)}
		}
		sums[p.To] = g.plus(sums[p.To], p.Value)
	}
}

// receivers returns what gives each ballot its new address, or 0 for none.
func (g *Game) receivers(whom Word) func(member, old model.Agent) model.Agent {
	var turns *queue
	switch whom {
	case rivals:
		turns = newQueue(g.c, g.rivalsByPromise())
	case faulty:
		turns = newQueue(g.c, g.c.Faulty())
	}
	return func(member, old model.Agent) model.Agent {
		switch leader := g.c.Members()[0]; {
		case turns != nil:
			return turns.take(member)
		case whom == nobody:
			return 0
		case whom == self:
			return member
		case whom == first && g.c.Linked(member, leader):
			return leader
		}
		return old
	}
}

func (g *Game) valueFor(u model.Agent, which Word, old model.Residue) model.Residue {
	switch {
	case which == zero || u == 0:
		return 0
	case which == more:
		return g.plus(old, 1%g.cfg.M)
	case which == best:
		return g.minus(g.goalsOf(u).best, g.sums[u])
	case which == worst:
		return g.minus(g.goalsOf(u).worst, g.sums[u])
	}
	return old
}

// queue deals agents out in order, each to a member that can contact it.
type queue struct {
	c      *model.Coalition
	order  []model.Agent
	places []int32 // by label: the place in order from 1, or its negative once taken
	head   int
	out    []model.Agent // taken since the last putBack
}

func newQueue(c *model.Coalition, order []model.Agent) *queue {
	q := &queue{c: c, order: order, places: make([]int32, c.Config().N+1)}
	for i, u := range order {
		q.places[u] = int32(i + 1)
	}
	return q
}

// take returns 0 if no agent is left for the member.
func (q *queue) take(member model.Agent) (next model.Agent) {
	for q.head < len(q.order) && q.places[q.order[q.head]] < 0 {
		q.head++
	}
	switch {
	case q.head == len(q.order):
	case q.c.Linked(member, q.order[q.head]):
		next = q.order[q.head]
	default:
		for u := range q.c.Peers(member) {
			if q.places[u] > 0 && (next == 0 || q.places[u] < q.places[next]) {
				next = u
			}
		}
	}
	if next != 0 {
		q.places[next], q.out = -q.places[next], append(q.out, next)
	}
	return next
}

// putBack lets some of the agents that were taken since its last call be taken again.
func (q *queue) putBack(again func(model.Agent) bool) {
	for _, u := range q.out {
		if again(u) {
			q.places[u] = -q.places[u]
			q.head = min(q.head, int(q.places[u])-1)
		}
	}
	q.out = q.out[:0]
}
