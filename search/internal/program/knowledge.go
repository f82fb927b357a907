package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// knowledge is what the coalition has worked out. Tables are by label, and made when first needed.
type knowledge struct {
	answers  [][]answer      // by member: what honest ledgers hold of it
	sums     []model.Residue // of the honest votes that were read, and those that members mean to push
	counted  []bool          // the list is in sums
	goals    []*goals
	promised map[model.Agent][]model.Vote

	held, offered model.Certificate // rules take pointers, and these save an allocation a call
}

// answer is what a member told the honest agents that pulled it in one round.
type answer struct {
	round model.Round
	list  model.Intention
}

// goals are the sums of votes that serve a label best and worst.
type goals struct{ best, worst model.Residue }

func (g *Game) plus(a, b model.Residue) model.Residue { return min(a+b, a+b-g.cfg.M) }

func (g *Game) minus(a, b model.Residue) model.Residue { return min(a-b, a-b+g.cfg.M) }

func (g *Game) tally(u model.Agent, sum model.Residue) model.Residue {
	return g.rules.Tally(u, sum, g.cfg.M)
}

// beats reports whether an honest agent that holds b would adopt a.
func (g *Game) beats(a, b model.Certificate) bool {
	g.offered, g.held = a, b
	return g.rules.Adopt(&g.held, &g.offered)
}

// ours reports whether a member has a colour. Members have the lowest labels, so their colours come first.
func (g *Game) ours(color model.Color) bool {
	return color >= 1 && color <= g.c.Color(g.c.Members()[g.cfg.Coalition-1])
}

// rivals returns the agents without a member's colour.
func (g *Game) rivals() []model.Agent {
	honest := g.c.Honest()
	if i := slices.IndexFunc(honest, func(u model.Agent) bool { return !g.ours(g.c.Color(u)) }); i >= 0 {
		return honest[i:]
	}
	return nil
}

// listOf returns the list of an honest agent, which is empty unless it was read.
func (g *Game) listOf(u model.Agent) model.Intention {
	list, _ := g.c.Declared(u)
	return list
}

func (g *Game) knownSums() []model.Residue {
	count := func(list model.Intention) {
		for round := range model.Round(list.Len()) {
			b := list.At(round + 1)
			g.sums[b.To] = g.plus(g.sums[b.To], b.Value)
		}
	}
	if g.sums == nil {
		g.sums, g.counted = make([]model.Residue, g.cfg.N+1), make([]bool, g.cfg.N+1)
		for _, member := range g.c.Members() {
			count(g.c.Intention(member))
		}
	}
	for _, u := range g.c.Honest() {
		if !g.counted[u] {
			list := g.listOf(u)
			g.counted[u] = list.Len() > 0
			count(list)
		}
	}
	return g.sums
}

// promisedTo returns the votes that members declared for a label: in their first
// answers or, if nobody asked, in the lists that they ended Commitment with.
func (g *Game) promisedTo(label model.Agent) []model.Vote {
	if g.promised == nil {
		g.promised = map[model.Agent][]model.Vote{}
		borrows := g.program.Edits()&borrow != 0
		for i, member := range g.c.Members() {
			list := g.c.Intention(member)
			if len(g.answers[i]) > 0 {
				list = g.answers[i][0].list
			}
			for round := range model.Round(list.Len()) {
				// Most are for honest labels, which matter only if their certificates are borrowed.
				if b := list.At(round + 1); borrows || !g.c.IsHonest(b.To) {
					g.promised[b.To] = append(g.promised[b.To], model.Vote{Voter: member, Round: round + 1, Value: b.Value})
				}
			}
		}
	}
	return g.promised[label]
}

// sketch is the certificate of a label, as far as its sum tells.
func (g *Game) sketch(u model.Agent, sum model.Residue) model.Certificate {
	return model.Certificate{K: g.tally(u, sum), Color: g.c.Color(u), Owner: u}
}

// rivalsByPromise puts first the rival whose known sum would win.
func (g *Game) rivalsByPromise() []model.Agent {
	order := slices.Clone(g.rivals())
	slices.SortStableFunc(order, func(u, v model.Agent) int {
		if g.beats(g.sketch(u, g.sums[u]), g.sketch(v, g.sums[v])) {
			return -1
		}
		return 0 // a stable sort asks only whether one comes strictly before the other
	})
	return order
}

// goalsOf asks Tally and Adopt about some sums: the ends, those that a shifted
// or mirrored tally takes to the ends, and a grid.
func (g *Game) goalsOf(u model.Agent) goals {
	if g.goals == nil {
		g.goals = make([]*goals, g.cfg.N+1)
	}
	if g.goals[u] != nil {
		return *g.goals[u]
	}
	m, found := g.cfg.M, new(goals)
	top := g.sketch(u, 0)
	bottom, shift := top, top.K%m
	try := func(sum model.Residue) {
		if cert := g.sketch(u, sum); g.beats(cert, top) {
			top, found.best = cert, sum
		} else if g.beats(bottom, cert) {
			bottom, found.worst = cert, sum
		}
	}
	for _, sum := range [...]model.Residue{m - 1, m / 2, g.minus(0, shift), m - 1 - shift, shift, g.plus(shift, 1%m)} {
		try(sum)
	}
	// A member's best has to beat every rival, while a rival's worst need only be bad.
	points := min(m, model.Residue(min(8*g.cfg.N, 1024)))
	if !g.c.IsMember(u) {
		points = min(points, 64, m-1-bottom.K%m)
	}
	for i := range points {
		try(m/points*i + i%(m/points))
	}
	g.goals[u] = found
	return *found
}
