package graphfile

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/subgraph"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Warning says why elections on the graph of a valid instance cannot succeed, or
// may not. It is "" if no such reason is found, if ctx ends first, or if the
// instance does not fit in memory, which the engine will say.
func Warning(ctx context.Context, cfg model.Config) string {
	if cfg.Graph == nil || ctx.Err() != nil {
		return ""
	}
	if _, err := trials.Afford(1, trials.Bytes(cfg)); err != nil {
		return ""
	}
	warning, err := survey(ctx, cfg)
	if err != nil || ctx.Err() != nil {
		return "" // the engine will say what is wrong
	}
	return warning
}

// survey looks for the two faults of a graph: that its active agents are not
// connected, or that they are further apart than q.
func survey(ctx context.Context, cfg model.Config) (string, error) {
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return "", err
	}
	active, err := subgraph.Of(ctx, p, p.Active())
	if err != nil {
		return "", err
	}
	activeGap := describeGap(active, cfg.Graph.Names)
	if activeGap == "" {
		return diameterWarning(cfg, diameterOf(ctx, active, cfg.Q)), nil
	}

	const consequence = " Each part holds an election of its own, so they cannot be expected to agree."
	whole, err := subgraph.Of(ctx, p, allAgents(cfg.N))
	if err != nil {
		return "", err
	}
	if gap := describeGap(whole, cfg.Graph.Names); gap != "" {
		return "the graph is disconnected: " + gap + consequence, nil
	}
	return "the graph is disconnected once its faulty agents are removed: " + activeGap + consequence, nil
}

func allAgents(n int) []model.Agent {
	agents := make([]model.Agent, n)
	for i := range agents {
		agents[i] = model.Agent(i + 1)
	}
	return agents
}

// describeGap names the agents that no path joins to the first one, or is "".
func describeGap(g *subgraph.Graph, names []string) string {
	missed := g.CutOff()
	if len(missed) == 0 {
		return ""
	}
	text := fmt.Sprintf("no path leads from %s to %s", agentName(g.Labels[0], names), agentName(missed[0], names))
	if len(missed) > 1 {
		text += " or to " + words.Count(len(missed)-1, "other")
	}
	return text + "."
}

func agentName(u model.Agent, names []string) string {
	if len(names) > 0 {
		return fmt.Sprintf("agent %d (%.40q)", u, names[u-1])
	}
	return fmt.Sprint("agent ", u)
}

// diameterWarning is "" if q is certain to be at least the diameter.
func diameterWarning(cfg model.Config, diameter bounds) string {
	if cfg.Q >= diameter.high {
		return ""
	}
	what := "the graph's diameter"
	if cfg.Faulty > 0 {
		what += " without its faulty agents"
	}
	const why = "The winning certificate moves one edge a round, so it"
	if cfg.Q >= diameter.low {
		return fmt.Sprintf("q = %d may be below %s, which is between %d and %d. "+
			"%s may not reach every agent: consider a larger -q.",
			cfg.Q, what, diameter.low, diameter.high, why)
	}
	size := fmt.Sprint(diameter.low)
	if !diameter.isExact() {
		size = "at least " + size
	}
	return fmt.Sprintf("q = %d is below %s, which is %s. %s cannot always reach every agent: raise -q well above %d.",
		cfg.Q, what, size, why, diameter.low)
}
