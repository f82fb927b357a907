package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// knowledge is what the coalition has worked out. Each table is made when it is first needed.
type knowledge struct {
	answers [][]answer // by member: what honest ledgers hold of it

	// These are by label.
	sums     []model.Residue // of the honest votes that were read, and those that members mean to push
	counted  []bool          // its list is in sums
	goals    []*goals
	promised map[model.Agent][]model.Vote

	// Rules take pointers. Pointing at these saves an allocation in each call.
	held, offered model.Certificate
}

// answer is what a member told the honest agents that pulled it in one round.
type answer struct {
	round model.Round
	list  model.Intention
}

// goals are the sums of votes that serve a label best and worst.
type goals struct{ best, worst model.Residue }

// How many evenly spread sums goalsOf tries. A member's best has to beat every
// rival, while a rival's worst need only be bad.
const (
	gridPerAgent  = 8
	maxMemberGrid = 1024
	maxRivalGrid  = 64
)

func (g *Game) plus(a, b model.Residue) model.Residue { return coalition.Plus(a, b, g.cfg.M) }

func (g *Game) minus(a, b model.Residue) model.Residue { return coalition.Minus(a, b, g.cfg.M) }

func (g *Game) tally(u model.Agent, sum model.Residue) model.Residue {
	return g.rules.Tally(u, sum, g.cfg.M)
}

// beats reports whether an honest agent that holds b would adopt a.
func (g *Game) beats(a, b model.Certificate) bool {
	g.offered = a
	g.held = b
	return g.rules.Adopt(&g.held, &g.offered)
}

// placeOf returns a member's place in the coalition.
func (g *Game) placeOf(member model.Agent) int {
	i, _ := slices.BinarySearch(g.c.Members(), member)
	return i
}

func (g *Game) lastHonest() model.Agent {
	honest := g.c.Honest()
	return honest[len(honest)-1]
}

// listOf returns the list of an honest agent, which is empty unless it was read.
func (g *Game) listOf(u model.Agent) model.Intention {
	list, _ := g.c.Declared(u)
	return list
}

// updateSums adds to the known sums the lists that have been read since the last call.
func (g *Game) updateSums() {
	if g.sums == nil {
		g.sums = make([]model.Residue, g.cfg.N+1)
		g.counted = make([]bool, g.cfg.N+1)
		for _, member := range g.c.Members() {
			coalition.AddVotes(g.sums, g.c.Intention(member), g.cfg.M)
		}
	}
	for _, u := range g.c.Honest() {
		if !g.counted[u] {
			list := g.listOf(u)
			coalition.AddVotes(g.sums, list, g.cfg.M)
			g.counted[u] = list.Len() > 0
		}
	}
}

// promisedTo returns the votes that members declared for a label: in their first
// answers or, if nobody asked, in the lists that they ended Commitment with.
func (g *Game) promisedTo(label model.Agent) []model.Vote {
	if g.promised == nil {
		g.collectPromises()
	}
	return g.promised[label]
}

func (g *Game) collectPromises() {
	g.promised = map[model.Agent][]model.Vote{}
	borrows := g.program.Edits().has(borrow)
	for i, member := range g.c.Members() {
		list := g.c.Intention(member)
		if len(g.answers[i]) > 0 {
			list = g.answers[i][0].list
		}
		for round := model.Round(1); int(round) <= list.Len(); round++ {
			b := list.At(round)
			// Most votes are for honest labels, which matter only if their certificates are borrowed.
			if borrows || !g.c.IsHonest(b.To) {
				g.promised[b.To] = append(g.promised[b.To], model.Vote{Voter: member, Round: round, Value: b.Value})
			}
		}
	}
}

// withSum returns the certificate that a label would have with a given sum, less its votes.
func (g *Game) withSum(u model.Agent, sum model.Residue) model.Certificate {
	return model.Certificate{K: g.tally(u, sum), Color: g.c.Color(u), Owner: u}
}

// rivalsBestFirst puts first the rival whose known sum would win.
func (g *Game) rivalsBestFirst() []model.Agent {
	order := slices.Clone(coalition.Rivals(g.c.Protocol))
	slices.SortStableFunc(order, func(u, v model.Agent) int {
		if g.beats(g.withSum(u, g.sums[u]), g.withSum(v, g.sums[v])) {
			return -1
		}
		return 0 // a stable sort asks only whether one comes strictly before the other
	})
	return order
}

func (g *Game) goalsOf(u model.Agent) goals {
	if g.goals == nil {
		g.goals = make([]*goals, g.cfg.N+1)
	}
	if g.goals[u] == nil {
		found := g.findGoals(u)
		g.goals[u] = &found
	}
	return *g.goals[u]
}

// findGoals asks Tally and Adopt about some sums, since the rules may not be the standard ones.
func (g *Game) findGoals(u model.Agent) goals {
	var found goals
	strongest := g.withSum(u, 0)
	weakest := strongest
	try := func(sum model.Residue) {
		cert := g.withSum(u, sum)
		switch {
		case g.beats(cert, strongest):
			strongest = cert
			found.best = sum
		case g.beats(weakest, cert):
			weakest = cert
			found.worst = sum
		}
	}

	m := g.cfg.M
	shift := strongest.K % m
	try(m - 1)
	try(m / 2)
	// A tally that is shifted takes these two to 0 and m - 1.
	try(g.minus(0, shift))
	try(m - 1 - shift)
	// One that is mirrored takes these two there.
	try(shift)
	try(g.plus(shift, 1%m))

	points := min(m, model.Residue(gridPerAgent*g.cfg.N), maxMemberGrid)
	if !g.c.IsMember(u) {
		roomAbove := m - 1 - weakest.K%m
		points = min(points, maxRivalGrid, roomAbove)
	}
	for i := range points {
		spacing := m / points
		try(spacing*i + i%spacing) // the offset keeps the points from all being multiples of one number
	}
	return found
}
