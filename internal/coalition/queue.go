package coalition

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Nobody stands for no agent. Labels start at 1.
const Nobody model.Agent = 0

// Queue holds agents that are to be contacted once each, in order, by whichever member can.
type Queue struct {
	protocol *model.Protocol
	length   int

	// On the complete graph any member can take the head of the line, so a slice is enough.
	line []model.Agent
	// On any other graph a member looks among its peers. This is by label.
	slots []slot
}

type slot struct {
	place   int32
	waiting bool
}

// NewQueue returns a queue of the given agents. It does not change the slice.
func NewQueue(p *model.Protocol, agents []model.Agent) *Queue {
	q := &Queue{protocol: p, length: len(agents)}
	if p.Config().Graph == nil {
		q.line = agents
		return q
	}
	q.slots = make([]slot, p.Config().N+1)
	for i, u := range agents {
		q.slots[u] = slot{place: int32(i), waiting: true}
	}
	return q
}

// IsEmpty reports whether every agent has been taken.
func (q *Queue) IsEmpty() bool { return q.length == 0 }

// Take removes and returns the first agent that a member can contact, or else Nobody.
func (q *Queue) Take(member model.Agent) model.Agent {
	if q.IsEmpty() {
		return Nobody
	}
	if q.slots != nil {
		return q.takePeer(member)
	}
	head := q.line[0]
	q.line = q.line[1:]
	q.length--
	return head
}

func (q *Queue) takePeer(member model.Agent) model.Agent {
	first := Nobody
	for u := range q.protocol.Peers(member) {
		if q.slots[u].waiting && (first == Nobody || q.slots[u].place < q.slots[first].place) {
			first = u
		}
	}
	if first != Nobody {
		q.slots[first].waiting = false
		q.length--
	}
	return first
}

// PutBack returns agents to their places. They must have been taken since the
// last PutBack, and be in the order in which they were taken.
func (q *Queue) PutBack(agents []model.Agent) {
	if len(agents) == 0 {
		return
	}
	q.length += len(agents)
	if q.slots == nil {
		q.line = slices.Concat(agents, q.line)
		return
	}
	for _, u := range agents {
		q.slots[u].waiting = true
	}
}
