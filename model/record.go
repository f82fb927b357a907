package model

import (
	"iter"
	"slices"
)

// record is what the delivery saw. The judge reads this, and not what the
// agents made of it, so that a fault in an agent cannot hide itself.
type record struct {
	n, q int
	// contacts is by phase, round and sender: the peer, negated until the push or the answer has arrived.
	contacts []Agent
	votes    chains      // those that arrived, by receiver
	answered []bool      // by label: an honest agent has its answer, or knows that it gave none
	first    []Intention // by label: that answer
	pulled   []bool      // by label: by a member
}

func newRecord(cfg Config) record {
	labels := cfg.N + 1
	return record{
		n: cfg.N, q: cfg.Q, contacts: make([]Agent, 4*cfg.Q*cfg.N),
		answered: make([]bool, labels), first: make([]Intention, labels), pulled: make([]bool, labels),
	}
}

func (r *record) clear() {
	clear(r.contacts)
	clear(r.answered)
	clear(r.first)
	clear(r.pulled)
	r.votes.reset(r.n, r.n, r.q)
}

func (r *record) contact(phase Phase, round Round, u Agent) *Agent {
	return &r.contacts[(int(phase)*r.q+int(round)-1)*r.n+int(u)-1]
}

func (r *record) note(p *Protocol, m *Message) {
	switch {
	case m.Kind == Pull:
		*r.contact(m.Phase, m.Round, m.From) = -m.To
		if m.Phase == Commitment && p.IsMember(m.From) {
			r.pulled[m.To] = true
		} else if m.Phase == Commitment && p.IsFaulty(m.To) {
			r.answered[m.To] = true
		}
	case m.Kind == Push && m.Lost:
		*r.contact(m.Phase, m.Round, m.From) = -m.To
	case m.Kind == Push:
		*r.contact(m.Phase, m.Round, m.From) = m.To
		if m.Phase == Voting {
			r.votes.add(m.To, int(m.From)-1, m.Round)
		}
	case !m.Lost:
		if !m.isSilence() {
			*r.contact(m.Phase, m.Round, m.To) = m.From
		}
		if m.Phase == Commitment && !r.answered[m.From] && p.IsHonest(m.To) {
			r.answered[m.From], r.first[m.From] = true, m.Intention
		}
	}
}

func (n *network) ownOf(u Agent) Certificate   { return n.agents[u].own }
func (n *network) heldBy(u Agent) Certificate  { return n.agents[u].min }
func (n *network) decisionOf(u Agent) Decision { return n.agents[u].decision }
func (n *network) voted(u Agent) bool          { return n.record.votes.last[u] != 0 }
func (n *network) audited(u Agent) bool        { return n.record.answered[u] }
func (n *network) exposed(u Agent) bool        { return n.record.pulled[u] }

func (n *network) contact(phase Phase, round Round, u Agent) (Agent, bool) {
	peer := *n.record.contact(phase, round, u)
	return max(peer, -peer), peer > 0
}

func (n *network) voters(u Agent, yield func(Agent, Round) bool) {
	for i, round := range n.record.votes.of(u) {
		if !yield(Agent(i+1), round) {
			return
		}
	}
}

func (n *network) surviving(yield func(Certificate) bool) {
	seen, last := map[Certificate]bool{}, Certificate{}
	for i, u := range n.Honest() {
		if held := n.agents[u].min; i == 0 || held != last && !seen[held] {
			if !yield(held) {
				return
			}
			seen[held], last = true, held
		}
	}
}

func (n *network) declared(label Agent) []Vote {
	return n.index.declared(n.cfg, n.active, label, func(u Agent) Intention {
		if n.record.answered[u] {
			return n.record.first[u]
		}
		return Intention{ballots: n.agents[u].H}
	})
}

// index finds the votes that were declared for a label. It is built when first
// asked, apart from any ledger.
type index struct {
	built   bool
	ballots chains
}

func (ix *index) declared(cfg Config, voters []Agent, label Agent, declaration func(Agent) Intention) (votes []Vote) {
	if !ix.built {
		ix.built = true
		ix.ballots.reset(cfg.N, len(voters), cfg.Q)
		for i, u := range voters {
			in := declaration(u)
			for round, q := Round(1), Round(in.Len()); round <= q; round++ {
				ix.ballots.add(in.target(round), i, round)
			}
		}
	}
	for i, round := range ix.ballots.of(label) {
		votes = append(votes, Vote{voters[i], round, declaration(voters[i]).vote(round)})
	}
	slices.SortFunc(votes, compareVotes)
	return votes
}

// chains sorts votes by the label that they are for, in four bytes each. A vote
// is named by its voter's place, from 0, and its round.
type chains struct {
	voters  int
	last    []int32 // by label: its latest vote, from 1
	earlier []int32 // by vote, from 0: the one before it
}

func (c *chains) reset(n, voters, q int) {
	c.voters, c.last, c.earlier = voters, extend(c.last, n+1), extend(c.earlier, voters*q)
	clear(c.last)
}

func (c *chains) add(label Agent, voter int, round Round) {
	at := (int(round)-1)*c.voters + voter
	c.earlier[at], c.last[label] = c.last[label], int32(at+1)
}

// of yields the votes for a label, latest first.
func (c *chains) of(label Agent) iter.Seq2[int, Round] {
	return func(yield func(int, Round) bool) {
		for at := int(c.last[label]) - 1; at >= 0; at = int(c.earlier[at]) - 1 {
			if !yield(at%c.voters, Round(at/c.voters+1)) {
				return
			}
		}
	}
}

// extend returns s with at least n elements, the new ones zero.
func extend[T any](s []T, n int) []T {
	if len(s) >= n {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}
