package model

func (x *fast) voting(round Round, peers []Agent) {
	// The members go first and together, as the strategy may change their votes.
	t := x.cfg.Coalition
	if c := x.cheats; c != nil {
		values := x.drawValues(round, 0, t)
		c.castVotes(peers, values)
		x.pushVotes(round, 0, peers[:t], values)
	}
	for from := t; from < len(peers); from += batch {
		to := min(from+batch, len(peers))
		x.pushVotes(round, from, peers[from:to], x.drawValues(round, from, to))
	}
	if int(round) == x.cfg.Q {
		x.certify()
	}
}

func (x *fast) drawValues(round Round, from, to int) []Residue {
	values := x.values[:to-from]
	fill(values, &x.source, Address{Phase: Voting, Round: round, Slot: ValueSlot}, x.active[from:to], 0, uint64(x.cfg.M))
	return values
}

// pushVotes sends the votes of the active agents from a given position on.
func (x *fast) pushVotes(round Round, from int, peers []Agent, values []Residue) {
	if x.cfg.N > fitsCache {
		prefetchSums(x.mail.sums, peers)
	}
	deliver(x.mail.sums, x.mail.votes[(int(round)-1)*len(x.active)+from:], peers, values, x.cfg.M)
	for i := 0; x.thorough && i < len(peers); i++ {
		if peers[i] != nobody {
			x.emit(Message{Phase: Voting, Round: round, Kind: Push, From: x.active[from+i], To: peers[i], Vote: values[i]})
		}
	}
}

// deliver stays a function of its own so that its variables fit in registers.
//
//go:noinline
func deliver(sums []Residue, receivers []int32, peers []Agent, values []Residue, m Residue) {
	values, receivers = values[:len(peers)], receivers[:len(peers)]
	for i, peer := range peers {
		sums[peer], receivers[i] = add(sums[peer], values[i], m), int32(peer)
	}
}

func (x *fast) certify() {
	for _, u := range x.active {
		x.certificates[u].K = x.rules.Tally(u, x.sum(u), x.cfg.M)
		x.held[u] = certID(u)
	}
	x.mail.closed, x.settled = true, len(x.active) == 1
}
