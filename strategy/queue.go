package strategy

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// queue is agents that the members are to contact once each, in order.
type queue struct {
	c       *model.Coalition
	waiting []model.Agent
	place   map[model.Agent]int // on a graph, of those that are waiting
}

func newQueue(c *model.Coalition, agents []model.Agent) *queue {
	if c.Config().Graph == nil {
		return &queue{c: c, waiting: agents}
	}
	q := &queue{c: c, place: map[model.Agent]int{}}
	for i, u := range agents {
		q.place[u] = i
	}
	return q
}

func (q *queue) isEmpty() bool { return len(q.waiting)+len(q.place) == 0 }

// deal gives each member, in label order, the first waiting agent that it can contact, if any.
func (q *queue) deal(contact func(member, peer model.Agent)) {
	for _, member := range q.c.Members() {
		switch {
		case q.isEmpty():
			return
		case q.place == nil:
			contact(member, q.waiting[0])
			q.waiting = q.waiting[1:]
		default:
			near := slices.DeleteFunc(slices.Collect(q.c.Peers(member)), func(u model.Agent) bool { _, waits := q.place[u]; return !waits })
			if len(near) > 0 {
				first := slices.MinFunc(near, func(u, v model.Agent) int { return q.place[u] - q.place[v] })
				delete(q.place, first)
				contact(member, first)
			}
		}
	}
}

// honestPeer returns the i-th honest agent that a member can contact, counting round and round.
func honestPeer(c *model.Coalition, member model.Agent, i int) (peer model.Agent, found bool) {
	peers := c.Honest()
	if c.Config().Graph != nil {
		peers = slices.DeleteFunc(slices.Collect(c.Peers(member)), func(u model.Agent) bool { return !c.IsHonest(u) })
	}
	if len(peers) == 0 {
		return 0, false
	}
	return peers[i%len(peers)], true
}
