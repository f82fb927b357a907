package model

func (x *fast) voting(round Round, peers []Agent) {
	// The members go first and together, as the strategy may change their votes.
	t := x.cfg.Coalition
	if c := x.members; c != nil {
		values := x.drawValues(round, x.Members())
		c.castVotes(peers, values)
		x.pushVotes(round, 0, peers[:t], values)
	}
	for from := t; from < len(peers); from += batch {
		to := min(from+batch, len(peers))
		values := x.drawValues(round, x.active[from:to])
		x.pushVotes(round, from, peers[from:to], values)
	}
	if int(round) == x.cfg.Q {
		x.certify()
	}
}

// pushVotes sends the votes of the active agents from a given position on.
func (x *fast) pushVotes(round Round, from int, peers []Agent, values []Residue) {
	if x.cfg.N > fitsCache {
		prefetchSums(x.mail.sums, peers)
	}
	receivers := x.mail.votes[(int(round)-1)*len(x.active)+from:]
	addVotes(x.mail.sums, receivers, peers, values, x.cfg.M)
	if !x.listening {
		return
	}
	for i, peer := range peers {
		if peer != nobody {
			x.emit(Message{Phase: Voting, Round: round, Kind: Push, From: x.active[from+i], To: peer, Vote: values[i]})
		}
	}
}

// addVotes stays a function of its own so that its variables fit in registers.
//
//go:noinline
func addVotes(sums []Residue, receivers []int32, peers []Agent, values []Residue, m Residue) {
	// Equal lengths spare the loop two bounds checks.
	values = values[:len(peers)]
	receivers = receivers[:len(peers)]
	for i, peer := range peers {
		sums[peer] = add(sums[peer], values[i], m)
		receivers[i] = int32(peer)
	}
}

func (x *fast) certify() {
	for _, u := range x.active {
		x.certificates[u].K = x.rules.Tally(u, x.sum(u), x.cfg.M)
		x.held[u] = certID(u)
	}
	x.mail.closed = true
	x.settled = len(x.active) == 1
}
