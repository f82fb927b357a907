package model

import "github.com/fairgossip/fairgossip/internal/chance"

// An agent crashes before one of the rounds, and from then on is as a faulty one.
// Each round has a choice of its own, so that a trace can keep or drop a crash as
// it does a lost message.

// crashes is when the honest agents of one run stop. All are drawn before it starts,
// since the record counts only the pulls of those that never will.
type crashes struct {
	// before is by label: the round, counted from 1 through all phases, or 0 for never.
	// It is nil if agents do not crash.
	before []int32
	now    int32 // the round that is being played, counted in the same way
}

func (c *crashes) ever(u Agent) bool { return c.before != nil && c.before[u] != 0 }

func (c *crashes) byNow(u Agent) bool { return c.ever(u) && c.before[u] <= c.now }

// scheduleStops draws the crashes of a run.
func (n *network) scheduleStops() {
	n.crashes.now = 0
	if n.cfg.Crash == 0 {
		return
	}
	before := extend(n.crashes.before, n.cfg.N+1)
	clear(before)
	n.crashes.before = before

	rounds := 0
	for phase := Commitment; phase <= Coherence; phase++ {
		rounds += int(n.roundsIn(phase))
	}
	earlier := 0
	for phase := Commitment; phase <= Coherence; phase++ {
		for round := Round(1); round <= n.roundsIn(phase); round++ {
			odds := chance.AtStep(n.cfg.Crash, earlier, rounds)
			earlier++
			for _, u := range n.Honest() {
				if before[u] == 0 && n.happens(Address{phase, round, u, CrashSlot}, odds) {
					before[u] = int32(earlier)
				}
			}
		}
	}
}

// stopAgents begins a round, and stops those that crash before it.
func (n *network) stopAgents() {
	n.crashes.now++
	for u, before := range n.crashes.before {
		if before == n.crashes.now {
			n.agents[u].decision = Decision{Crashed: true}
		}
	}
}

// staysUp reports whether u is honest, and never crashes.
func (n *network) staysUp(u Agent) bool { return n.IsHonest(u) && !n.crashes.ever(u) }
