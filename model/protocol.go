package model

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Protocol is a valid instance with its rules. It is safe for concurrent use.
// The slices that it returns are in label order and must not be changed.
type Protocol struct {
	cfg           Config
	rules         Rules
	active        []Agent
	faulty        []Agent
	colors        []Color          // by label; 0 for a faulty agent
	peers         func() [][]Agent // by label, made when first needed; nil in the complete graph
	lossThreshold uint64           // so many of the lossBound values lose a message

	standardAudit bool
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
		active:        make([]Agent, 0, cfg.Active()),
		faulty:        cfg.FaultySet,
		colors:        make([]Color, cfg.N+1),
		peers:         cfg.Graph.neighborhoods(cfg.N),
		lossThreshold: lostOf(cfg.Loss),
		standardAudit: isStandard(rules.Audit, audit),
	}
	if cfg.TieBreak {
		p.rules.Adopt = breakingTies(p.rules.Adopt)
	}
	for u := cfg.Active() + 1; len(p.faulty) < cfg.Faulty; u++ {
		p.faulty = append(p.faulty, Agent(u))
	}
	faulty, color, left := p.faulty, Color(0), 0
	for u := Agent(1); int(u) <= cfg.N; u++ {
		if len(faulty) > 0 && faulty[0] == u {
			faulty = faulty[1:]
			continue
		}
		if left == 0 {
			color++
			left = p.Supporters(color)
		}
		left--
		p.active, p.colors[u] = append(p.active, u), color
	}
	return p, nil
}

// clone returns a copy of p that shares nothing which its methods hand out.
func (p *Protocol) clone() *Protocol {
	twin := *p
	twin.cfg, twin.active, twin.faulty = p.cfg.clone(), slices.Clone(p.active), slices.Clone(p.faulty)
	return &twin
}

// lostOf reads a loss as the decimal that was typed, so that 0.1 is exactly a tenth.
func lostOf(loss float64) uint64 {
	if loss == 0 {
		return 0
	}
	share := words.Decimal(loss)
	scaled := new(big.Int).Mul(share.Num(), big.NewInt(lossBound))
	return scaled.Quo(scaled, share.Denom()).Uint64()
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
func (p *Protocol) IsMember(u Agent) bool { return p.Color(u) != 0 && u < p.active[p.cfg.Coalition] }

// IsHonest reports whether u is active and outside the coalition.
func (p *Protocol) IsHonest(u Agent) bool { return p.Color(u) != 0 && u >= p.active[p.cfg.Coalition] }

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
