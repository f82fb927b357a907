package model

func (x *fast) drawPeer(phase Phase, round Round, u Agent) Agent {
	return 1 + Agent(x.source.choose(Address{phase, round, u, PeerSlot}, uint64(x.cfg.N)))
}

func (x *fast) drawValue(round Round, u Agent) Residue {
	return Residue(x.source.choose(Address{Voting, round, u, ValueSlot}, uint64(x.cfg.M)))
}

// drawPeers is drawPeer for many agents.
func (x *fast) drawPeers(peers []Agent, phase Phase, round Round, agents []Agent) {
	fill(peers, &x.source, Address{Phase: phase, Round: round, Slot: PeerSlot}, agents, 1, uint64(x.cfg.N))
}

// drawValues is drawValue for many agents. Its result lasts until the next call.
func (x *fast) drawValues(round Round, agents []Agent) []Residue {
	values := x.values[:len(agents)]
	fill(values, &x.source, Address{Phase: Voting, Round: round, Slot: ValueSlot}, agents, 0, uint64(x.cfg.M))
	return values
}

// fill sets out[i] to base plus the choice of agents[i] at the address.
func fill[T Agent | Residue](out []T, s *source, at Address, agents []Agent, base T, bound uint64) {
	out = out[:len(agents)]
	if s.other != nil {
		for i, u := range agents {
			at.Agent = u
			out[i] = base + T(s.choose(at, bound))
		}
		return
	}
	row := rowOf(s.key, at.Phase, at.Round, at.Slot)
	for i := 0; i < len(agents); i++ {
		i += fillUntilBiased(out[i:], row, agents[i:], base, bound)
		if i < len(agents) {
			out[i] = base + T(draw(row, agents[i], bound))
		}
	}
}

// fillUntilBiased stops at the first choice that may need the rejection step, and returns its place.
// It is the hottest loop, and makes no call so that it all stays in registers.
//
//go:noinline
func fillUntilBiased[T Agent | Residue](out []T, row uint64, agents []Agent, base T, bound uint64) int {
	out = out[:len(agents)]
	for i, u := range agents {
		high, low := scale(row, u, bound)
		if low < bound {
			return i
		}
		out[i] = base + T(high)
	}
	return len(agents)
}

// drawBallot is drawPeer and drawValue in one call. A strategy may read every list, so this is hot too.
func (x *fast) drawBallot(round Round, voter Agent) Ballot {
	key := x.source.key
	n, m := uint64(x.cfg.N), uint64(x.cfg.M)
	to, lowTo := scale(rowOf(key, Voting, round, PeerSlot), voter, n)
	value, lowValue := scale(rowOf(key, Voting, round, ValueSlot), voter, m)
	if x.source.other != nil || lowTo < n || lowValue < m {
		return Ballot{x.drawPeer(Voting, round, voter), x.drawValue(round, voter)}
	}
	return Ballot{Agent(to + 1), Residue(value)}
}
