package model

import (
	"slices"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/chance"
)

// Protocol is a valid instance with its rules. It is safe for concurrent use.
// The slices that it returns are in label order and must not be changed.
type Protocol struct {
	cfg    Config
	rules  Rules
	active []Agent
	faulty []Agent
	colors []Color          // by label; 0 for a faulty agent
	peers  func() [][]Agent // by label, made when first needed; nil in the complete graph

	lossOdds      chance.Odds // that a message is lost
	standardAudit bool        // the Audit rule is unchanged
}

// New returns the protocol that cfg and rules describe.
func New(cfg Config, rules Rules) (*Protocol, error) {
	if err := cfg.Validate(); err != nil {
		return nil, err
	}
	cfg = cfg.clone()
	p := &Protocol{
		cfg:           cfg,
		rules:         rules.complete(),
		faulty:        faultyLabels(cfg),
		peers:         cfg.Graph.neighborhoods(cfg.N),
		lossOdds:      chance.Of(cfg.ResidualLoss()),
		standardAudit: isStandard(rules.Audit, audit),
	}
	if cfg.TieBreak {
		p.rules.Adopt = breakingTies(p.rules.Adopt)
	}
	p.active = activeLabels(cfg.N, p.faulty)
	p.colors = p.initialColors()
	return p, nil
}

func faultyLabels(cfg Config) []Agent {
	faulty := cfg.FaultySet
	for u := cfg.Active() + 1; len(faulty) < cfg.Faulty; u++ {
		faulty = append(faulty, Agent(u))
	}
	return faulty
}

func activeLabels(n int, faulty []Agent) []Agent {
	active := make([]Agent, 0, n-len(faulty))
	for u := Agent(1); int(u) <= n; u++ {
		if len(faulty) > 0 && faulty[0] == u {
			faulty = faulty[1:]
		} else {
			active = append(active, u)
		}
	}
	return active
}

// initialColors gives each colour to as many of the next active agents as support it.
func (p *Protocol) initialColors() []Color {
	colors := make([]Color, p.cfg.N+1)
	rest := p.active
	for color := Color(1); len(rest) > 0; color++ {
		count := p.Supporters(color)
		for _, u := range rest[:count] {
			colors[u] = color
		}
		rest = rest[count:]
	}
	return colors
}

// clone returns a copy of p that shares nothing which its methods hand out.
func (p *Protocol) clone() *Protocol {
	twin := *p
	twin.cfg = p.cfg.clone()
	twin.active = slices.Clone(p.active)
	twin.faulty = slices.Clone(p.faulty)
	return &twin
}

// Config returns the instance.
func (p *Protocol) Config() Config { return p.cfg }

// Rules returns the rules in force, none of them nil. Adopt includes any tie-break.
func (p *Protocol) Rules() Rules { return p.rules }

// Active returns the members, then the honest agents.
func (p *Protocol) Active() []Agent { return p.active }

// Members returns the coalition.
func (p *Protocol) Members() []Agent { return p.active[:p.cfg.Coalition:p.cfg.Coalition] }

// Honest returns the active agents outside the coalition.
func (p *Protocol) Honest() []Agent { return p.active[p.cfg.Coalition:] }

// Faulty returns the agents that never send or answer.
func (p *Protocol) Faulty() []Agent { return p.faulty }

// IsMember reports whether u is in the coalition.
func (p *Protocol) IsMember(u Agent) bool { return p.Color(u) != 0 && u < p.firstHonest() }

// IsHonest reports whether u is active and outside the coalition.
func (p *Protocol) IsHonest(u Agent) bool { return p.Color(u) != 0 && u >= p.firstHonest() }

// IsFaulty reports whether u is a faulty agent.
func (p *Protocol) IsFaulty(u Agent) bool { return p.isLabel(u) && p.colors[u] == 0 }

func (p *Protocol) isLabel(u Agent) bool { return u >= 1 && int(u) <= p.cfg.N }

func (p *Protocol) isRound(r Round) bool { return r >= 1 && int(r) <= p.cfg.Q }

// Color returns the colour that u starts with, or 0 unless u is active.
func (p *Protocol) Color(u Agent) Color {
	if !p.isLabel(u) {
		return 0
	}
	return p.colors[u]
}

// Colors returns the number of colours.
func (p *Protocol) Colors() int {
	if len(p.cfg.Colors) == 0 {
		return p.cfg.Active()
	}
	return len(p.cfg.Colors)
}

// Supporters returns the number of active agents that start with colour c.
func (p *Protocol) Supporters(c Color) int {
	switch {
	case c < 1 || int(c) > p.Colors():
		return 0
	case len(p.cfg.Colors) == 0:
		return 1
	}
	return p.cfg.Colors[c-1].Count
}

// ColorName returns the name of c: in leader election, its agent's label.
func (p *Protocol) ColorName(c Color) string {
	switch {
	case p.Supporters(c) == 0:
		return "#" + strconv.Itoa(int(c))
	case len(p.cfg.Colors) == 0:
		return strconv.Itoa(int(p.active[c-1]))
	}
	return p.cfg.Colors[c-1].Name
}

// firstHonest is above the label of every member.
func (p *Protocol) firstHonest() Agent { return p.active[p.cfg.Coalition] }
