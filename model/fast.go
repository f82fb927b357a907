package model

import (
	"context"
	"slices"
)

// The files named fast*.go are an optimisation, and define nothing. They must
// give what algorithm.go gives, which every check tests as it runs.
// Config.HasFastPath names the options that they model.

// fast keeps the state of all agents in tables, and draws a choice only when it matters.
type fast struct {
	*Execution
	cheats   *cheats // nil in a cooperative run
	reserve  *cheats
	thorough bool // someone is listening, so no round may be skipped

	mail  mail
	drawn []ballots // by label, once they are needed

	certificates []Certificate // by certID
	voteSets     []voteSet     // by label
	held         []certID      // by label
	settled      bool          // all active agents hold one certID
	survivors    []survivor
	census       census
	decisions    []Decision // by label
	ledgers      ledgers

	// The current round, by position among the active agents.
	peers   []Agent
	answers []certID
	values  []Residue // of the members, or of one batch
}

// certID is 0 for none, u for the certificate of agent u, and above n for one
// that the coalition made.
type certID int32

func newFast(e *Execution) *fast {
	n, a := e.cfg.N, len(e.active)
	x := &fast{
		Execution:    e,
		mail:         mail{sums: make([]Residue, n+1), votes: make([]int32, e.cfg.Q*a)},
		certificates: make([]Certificate, n+1, n+2),
		voteSets:     make([]voteSet, n+1),
		held:         make([]certID, n+1),
		decisions:    make([]Decision, n+1),
		peers:        make([]Agent, a),
		values:       make([]Residue, max(e.cfg.Coalition, min(a, batch))),
		answers:      make([]certID, a),
	}
	for _, u := range e.active {
		x.voteSets[u] = voteSet{x: x, receiver: u}
		x.certificates[u] = Certificate{Color: e.colors[u], Owner: u, votes: &x.voteSets[u]}
	}
	return x
}

func (x *fast) run(ctx context.Context) error {
	x.cheats, x.certificates = nil, x.certificates[:x.cfg.N+1]
	if x.coalition != nil {
		x.cheats = x.reserve
	}
	x.emptyMail()
	clear(x.decisions)
	if err := x.startCoalition(); err != nil {
		return err
	}
	x.thorough = x.hasListener()
	for phase := Commitment; phase <= Coherence; phase++ {
		for round := Round(1); int(round) <= x.cfg.Q; round++ {
			if x.cheats == nil && x.Observer.Round == nil && x.idle(phase) {
				break
			}
			if err := x.play(ctx, phase, round); err != nil {
				return err
			}
		}
		if phase == FindMin {
			x.groupHolders()
		}
	}
	return x.verification(ctx)
}

// idle reports whether the honest agents' part in the rest of a phase cannot
// change anything, so that their choices need not be drawn.
func (x *fast) idle(phase Phase) bool {
	c := x.cheats
	switch {
	case x.thorough || phase == Voting:
		return false
	case phase == Commitment:
		// An honest voter always gives one answer, so ledgers can be drawn when needed.
		return c == nil || c.watching == 0
	case phase == FindMin:
		return x.settled && (c == nil || c.moves.Offer == nil)
	}
	only := &x.certificates[x.survivors[0].id]
	return len(x.survivors) == 1 && !x.rules.Conflict(only, only)
}

func (x *fast) play(ctx context.Context, phase Phase, round Round) error {
	if err := x.interrupted(ctx); err != nil {
		return err
	}
	x.beforeRound(phase, round)
	agents := x.active
	if x.idle(phase) {
		agents = x.Members()
	}
	peers := x.peers[:len(agents)]
	fill(peers, &x.source, Address{Phase: phase, Round: round}, agents, 1, uint64(x.cfg.N))
	switch phase {
	case Commitment:
		x.commitment(round, peers)
	case Voting:
		x.voting(round, peers)
	case FindMin:
		x.findMin(round, peers)
	case Coherence:
		x.coherence(round, peers)
	}
	return x.afterRound(phase, round)
}

func (x *fast) drawPeer(phase Phase, round Round, u Agent) Agent {
	return 1 + Agent(x.source.choose(Address{phase, round, u, PeerSlot}, uint64(x.cfg.N)))
}

func (x *fast) drawValue(round Round, u Agent) Residue {
	return Residue(x.source.choose(Address{Voting, round, u, ValueSlot}, uint64(x.cfg.M)))
}

// intention returns the list that active agent u drew.
func (x *fast) intention(u Agent) Intention {
	if x.drawn == nil {
		x.drawn = make([]ballots, x.cfg.N+1)
		for _, v := range x.active {
			x.drawn[v] = ballots{x: x, voter: v}
		}
	}
	return Intention{ballots: &x.drawn[u]}
}

func (x *fast) ownOf(u Agent) Certificate   { return x.certificates[u] }
func (x *fast) heldBy(u Agent) Certificate  { return x.certificates[x.held[u]] }
func (x *fast) decisionOf(u Agent) Decision { return x.decisions[u] }
func (x *fast) audited(u Agent) bool        { return x.cheats.asked[u] }
func (x *fast) exposed(u Agent) bool        { return x.cheats.exposed[u] }

func (x *fast) contact(phase Phase, round Round, u Agent) (Agent, bool) {
	peer := x.drawPeer(phase, round, u)
	switch phase {
	case Commitment:
		_, in := x.answer(x.answerID(round, u, peer))
		return peer, in.Len() > 0
	case FindMin:
		return peer, !x.IsFaulty(peer) && (x.cheats == nil || !x.cheats.ignored[pull{round, u}])
	}
	return peer, true
}

// declared does not use the claims that Verification works from. An honest voter sends what it declared.
func (x *fast) declared(label Agent) (votes []Vote) {
	if c := x.cheats; c != nil {
		votes = x.declaredVotes.find(x.cfg, x.Members(), label, c.declaration)
	}
	for _, v := range x.received(label) {
		if x.IsHonest(v.Voter) {
			votes = append(votes, v)
		}
	}
	slices.SortFunc(votes, compareVotes)
	return votes
}
