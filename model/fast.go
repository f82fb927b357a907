package model

import (
	"context"
	"slices"
)

// The files named fast*.go are an optimisation, and define nothing. They must
// give what algorithm.go gives, which every check tests as it runs.
// Config.HasFastPath names the options that they model.
//
// Choices have addresses, so any of them can be drawn late, twice or never.
// The fast path saves its time by that:
//
//   - No list is stored. A ballot is drawn whenever it is read.
//   - Voting keeps each agent's sum, and who got each vote. The votes of a
//     certificate are listed only if it is opened (fast_mail.go).
//   - An agent holds a certID, and not a certificate.
//   - Rounds that can change nothing are skipped: see canSkip.
//   - No ledger is stored. Each certificate that is left after Find-Min is audited
//     once against the few answers that bear on it. Only if one of them objects
//     are the pulls of Commitment drawn (fast_verification.go).

// fast keeps the state of all agents in tables, and draws a choice only when it matters.
type fast struct {
	*Execution
	members     *fastCoalition // nil in a cooperative run
	keptMembers *fastCoalition // so that its memory is used again
	listening   bool           // someone wants every message, so no round may be skipped

	mail  mail
	drawn []ballots // by label, once they are needed

	certificates []Certificate // by certID
	voteSets     []voteSet     // by label
	held         []certID      // by label
	settled      bool          // all active agents hold one certID
	survivors    []survivor
	decisions    []Decision // by label
	anyFailed    bool       // some agent may have failed

	// Scratch space.
	grouping grouping
	audit    auditState

	// The current round, by position among the active agents.
	peers   []Agent
	answers []certID
	values  []Residue // of the members, or of one batch
}

// certID is 0 for none, u for the certificate of agent u, and above n for one
// that the coalition made.
type certID int32

// alarmID is pushed in place of a certificate.
const alarmID certID = -1

func newFast(e *Execution) *fast {
	n, active := e.cfg.N, len(e.active)
	x := &fast{
		Execution:    e,
		mail:         mail{sums: make([]Residue, n+1), votes: make([]int32, e.cfg.Q*active)},
		certificates: make([]Certificate, n+1, n+2),
		voteSets:     make([]voteSet, n+1),
		held:         make([]certID, n+1),
		decisions:    make([]Decision, n+1),
		peers:        make([]Agent, active),
		values:       make([]Residue, max(e.cfg.Coalition, min(active, batch))),
		answers:      make([]certID, active),
	}
	for _, u := range e.active {
		x.voteSets[u] = voteSet{fast: x, receiver: u}
		x.certificates[u] = Certificate{Color: e.colors[u], Owner: u, votes: &x.voteSets[u]}
	}
	return x
}

func (x *fast) run(ctx context.Context) error {
	if x.coalition != nil {
		x.members = x.keptMembers
	} else {
		x.members = nil
	}
	x.certificates = x.certificates[:x.cfg.N+1] // without those that a coalition made
	x.emptyMail()
	clear(x.decisions)
	x.anyFailed = false
	if err := x.startCoalition(); err != nil {
		return err
	}
	x.listening = x.hasListener()
	needsEveryRound := x.members != nil || x.Observer.Round != nil
	for phase := Commitment; phase <= Coherence; phase++ {
		for round := Round(1); int(round) <= x.cfg.Q; round++ {
			if !needsEveryRound && x.canSkip(phase) {
				break
			}
			if err := x.play(ctx, phase, round); err != nil {
				return err
			}
		}
		if phase == FindMin {
			x.groupHolders()
		}
		if phase == x.lastBeforeVerification() {
			if err := x.verification(ctx); err != nil {
				return err
			}
		}
	}
	x.decide()
	return nil
}

func (x *fast) lastBeforeVerification() Phase {
	if x.cfg.Alarm {
		return FindMin
	}
	return Coherence
}

// canSkip reports whether the honest agents' part in the rest of a phase cannot
// change anything, so that their choices need not be drawn.
func (x *fast) canSkip(phase Phase) bool {
	c := x.members
	switch {
	case x.listening || phase == Voting:
		return false
	case phase == Commitment:
		// An honest voter always gives one answer, so ledgers can be drawn when needed.
		return c == nil || c.watching == 0
	case phase == FindMin:
		return x.settled && (c == nil || c.moves.Offer == nil)
	}
	if x.cfg.Alarm && x.anyFailed {
		return false
	}
	// In Coherence nobody fails if all hold one certificate, unless a changed rule says so.
	only := &x.certificates[x.survivors[0].id]
	return len(x.survivors) == 1 && !x.rules.Conflict(only, only)
}

// play plays one round.
func (x *fast) play(ctx context.Context, phase Phase, round Round) error {
	if err := x.interrupted(ctx); err != nil {
		return err
	}
	x.beforeRound(phase, round)
	agents := x.active
	if x.canSkip(phase) {
		agents = x.Members()
	}
	peers := x.peers[:len(agents)]
	x.drawPeers(peers, phase, round, agents)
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

// intention returns the list that active agent u drew.
func (x *fast) intention(u Agent) Intention {
	if x.drawn == nil {
		x.drawn = make([]ballots, x.cfg.N+1)
		for _, v := range x.active {
			x.drawn[v] = ballots{fast: x, voter: v}
		}
	}
	return Intention{ballots: &x.drawn[u]}
}

// The rest is how an [Execution] reads the fast path.

func (x *fast) ownOf(u Agent) Certificate   { return x.certificates[u] }
func (x *fast) heldBy(u Agent) Certificate  { return x.certificates[x.held[u]] }
func (x *fast) decisionOf(u Agent) Decision { return x.decisions[u] }
func (x *fast) audited(u Agent) bool        { return x.members.asked[u] }
func (x *fast) exposed(u Agent) bool        { return x.members.exposed[u] }

func (x *fast) contact(phase Phase, round Round, u Agent) (Agent, bool) {
	peer := x.drawPeer(phase, round, u)
	switch phase {
	case Commitment:
		_, in := x.answer(x.answerID(round, u, peer))
		return peer, in.Len() > 0
	case FindMin:
		ignored := x.members != nil && x.members.ignored[pullID{round, u}]
		return peer, !x.IsFaulty(peer) && !ignored
	}
	return peer, true
}

// declared does not use the claims that Verification works from. An honest voter sends what it declared.
func (x *fast) declared(label Agent) []Vote {
	var votes []Vote
	if c := x.members; c != nil {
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
