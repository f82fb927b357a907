package odds

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/subgraph"
	"github.com/fairgossip/fairgossip/model"
)

// sumSlack is above the relative error of a sum over the edges of the largest graph.
const sumSlack = 1e-8

// graphNetwork is any graph but the complete one. Its upper bounds add up the chances of
// the single ways to fail, so they can be far above the truth.
type graphNetwork struct {
	cfg   model.Config
	draws Draws
	// leastDrawn is the lowest of the agents' mean numbers of draws of it in a round, its own included.
	leastDrawn float64
	// mostOutgoing is the highest of the agents' chances of drawing an active neighbour.
	mostOutgoing float64
	classes      []degreeClass

	route     route
	expansion float64        // see expansion.go; 0 if it is not known
	cut       [2]model.Agent // zero if the active agents are connected
}

// degreeClass sums over the active agents that have one number of peers.
type degreeClass struct {
	peers float64
	// drawn is the mean number of draws of them by others, in a round.
	drawn float64
	// drawnByLinks counts each agent's part of that once for each of its active neighbours.
	drawnByLinks float64
}

func newGraphNetwork(ctx context.Context, cfg model.Config) (*graphNetwork, error) {
	links, err := activeLinks(ctx, cfg)
	if err != nil {
		return nil, err
	}
	g := &graphNetwork{cfg: cfg}
	g.addUp(links)

	if cutOff := links.CutOff(); len(cutOff) > 0 {
		g.cut = [2]model.Agent{links.Labels[0], cutOff[0]}
		return g, nil
	}
	g.route, err = worstRoute(ctx, links)
	if err == nil && len(g.route.steps) > 0 && g.route.steps[0] < slowStep {
		g.expansion, err = expansion(ctx, links)
	}
	return g, err
}

// activeLinks makes the graph among the active agents of cfg.
func activeLinks(ctx context.Context, cfg model.Config) (*subgraph.Graph, error) {
	cfg.Q = 1 // lifts the limit on n·q
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return nil, err
	}
	return subgraph.Of(ctx, p, p.Active())
}

// addUp takes from the links all that does not depend on paths.
func (g *graphNetwork) addUp(links *subgraph.Graph) {
	active := float64(links.Size())
	classes := map[float64]degreeClass{}
	g.leastDrawn = math.Inf(1)
	for u, neighbors := range links.Neighbors {
		peers := links.Peers[u]
		linked := float64(len(neighbors))
		g.draws.Self += 1 / peers / active
		g.draws.Active += linked / peers / active
		g.draws.Faulty += (peers - linked - 1) / peers / active
		g.mostOutgoing = max(g.mostOutgoing, linked/peers)

		drawn := 0.0
		for _, v := range neighbors {
			drawn += 1 / links.Peers[v]
		}
		g.leastDrawn = min(g.leastDrawn, drawn+1/peers)

		class := classes[peers]
		class.peers = peers
		class.drawn += drawn
		class.drawnByLinks += drawn * linked
		classes[peers] = class
	}
	for _, peers := range slices.Sorted(maps.Keys(classes)) {
		g.classes = append(g.classes, classes[peers])
	}
}

func (g *graphNetwork) WithModulus(m model.Residue) Network {
	twin := *g
	twin.cfg.M = m
	return &twin
}

func (g *graphNetwork) Draws() Draws { return g.draws }

func (g *graphNetwork) Cut() (pair [2]model.Agent, isCut bool) { return g.cut, g.cut[0] != 0 }

func (g *graphNetwork) Tie(loss float64, q int) Bounds {
	return tieGiven(g.cfg, g.voteless(loss, q))
}

// voteless is an upper bound on the mean number of active agents that no vote reaches.
func (g *graphNetwork) voteless(loss float64, q int) float64 {
	votes := float64(q) * g.leastDrawn * (1 - loss) * (1 - sumSlack)
	return float64(g.cfg.Active()) * Near(math.Exp(-votes)).High
}

// Lost counts the mean number of faults in all the agents' certificates: lost votes, and
// pulls that leave an owner or a voter silent. An agent with a vote wins with chance at most
// 1/a, or 1/a + 1/m if it may win a tie. One without may always win.
func (g *graphNetwork) Lost(loss float64, q int) Bounds {
	if lossIsHarmless(g.cfg) {
		return Bounds{}
	}
	rounds := float64(q)
	faults := 0.0
	for _, class := range g.classes {
		votesFor := NewMiss(class.peers).NotAll(rounds) // a given peer
		lostVotes := ifChecked(g.cfg, model.Omissions, loss*class.drawn)
		asOwner := ifChecked(g.cfg, model.Owner|model.Votes, class.drawn)
		asVoter := ifChecked(g.cfg, model.Votes, votesFor*class.drawnByLinks)
		faults += rounds * (lostVotes + eitherLost(loss)*(asOwner+asVoter))
	}
	wins := 1 / float64(g.cfg.Active())
	if g.cfg.TieBreak {
		wins += 1 / float64(g.cfg.M)
	}
	return Bounds{High: Near(faults*wins*(1+sumSlack) + g.voteless(loss, q)).High}
}

// Unspread has the better of the upper bounds by the route and by expansion. The lower bound is 1 while
// the rounds are fewer than the steps to the farthest agent. Then it is the chance that one agent
// never hears from a neighbour.
func (g *graphNetwork) Unspread(ctx context.Context, loss float64, rounds int) (Curve, error) {
	if _, isCut := g.Cut(); isCut {
		return slices.Repeat(Curve{{Low: 1, High: 1}}, rounds+1), nil
	}
	highs, err := g.route.unfinished(ctx, bothArrive(loss), rounds)
	if err != nil {
		return nil, err
	}
	deaf := math.Log1p(-g.mostOutgoing * bothArrive(loss))
	curve := make(Curve, len(highs))
	for round, high := range highs {
		low := math.Exp(float64(round)*deaf) * (1 - sumSlack)
		if round < g.route.leastSteps {
			low = 1
		}
		if low < negligible || g.cfg.Active() == 1 {
			low = 0
		}
		high = min(high, unfinishedByExpansion(g.cfg.Active(), g.expansion*bothArrive(loss), round))
		curve[round] = Bounds{Low: low, High: high}
	}
	return curve, nil
}
