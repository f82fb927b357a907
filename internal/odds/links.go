package odds

import (
	"context"

	"github.com/fairgossip/fairgossip/model"
)

// links is the graph among the active agents, which it numbers from 0.
type links struct {
	labels    []model.Agent
	neighbors [][]int32
	peers     []float64 // how many each draws from: itself and all its neighbours, faulty or not
	count     int       // of all the neighbours' entries
}

// activeLinks makes the graph of cfg.
func activeLinks(ctx context.Context, cfg model.Config) (*links, error) {
	cfg.Q = 1 // lifts the limit on n·q
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return nil, err
	}
	return await(ctx, func() *links { return linksOf(p) })
}

// await does work that cannot be interrupted, and stops waiting for it when ctx ends.
func await[T any](ctx context.Context, work func() T) (result T, err error) {
	done := make(chan T, 1)
	go func() { done <- work() }()
	select {
	case result = <-done:
	case <-ctx.Done():
	}
	return result, ctx.Err()
}

func linksOf(p *model.Protocol) *links {
	active := p.Active()
	numbers := make([]int32, p.Config().N+1)
	for i, u := range active {
		numbers[u] = int32(i)
	}
	l := &links{labels: active, neighbors: make([][]int32, len(active)), peers: make([]float64, len(active))}
	for i, u := range active {
		for v := range p.Peers(u) {
			l.peers[i]++
			if v != u && !p.IsFaulty(v) {
				l.neighbors[i] = append(l.neighbors[i], numbers[v])
			}
		}
		l.count += len(l.neighbors[i])
	}
	return l
}

// unreached is the distance to an agent that no path leads to.
const unreached = -1

// search is a breadth-first search that also counts shortest ways back. It keeps its
// memory from one start to the next, as there may be thousands.
type search struct {
	*links
	distances []int32
	closer    []int32 // how many neighbours of each agent are one step nearer to the start
	order     []int32 // the agents that were reached, the nearest first
}

func (l *links) newSearch() *search {
	agents := len(l.labels)
	return &search{links: l, distances: make([]int32, agents), closer: make([]int32, agents)}
}

// from returns the distances from an agent. The next call overwrites them.
func (s *search) from(start int32) []int32 {
	for u := range s.distances {
		s.distances[u] = unreached
	}
	clear(s.closer)
	s.distances[start] = 0
	s.order = append(s.order[:0], start)
	for i := 0; i < len(s.order); i++ {
		u := s.order[i]
		next := s.distances[u] + 1
		for _, v := range s.neighbors[u] {
			if s.distances[v] == unreached {
				s.distances[v] = next
				s.order = append(s.order, v)
			}
			if s.distances[v] == next {
				s.closer[v]++
			}
		}
	}
	return s.distances
}

// farthest returns an agent that is as far as any from the last start.
func (s *search) farthest() int32 { return s.order[len(s.order)-1] }

// middle returns the agent halfway along a long shortest path, which is central in most graphs.
func (s *search) middle() int32 {
	s.from(0)
	s.from(s.farthest())
	u := s.farthest()
	for range s.distances[u] / 2 {
		for _, v := range s.neighbors[u] {
			if s.distances[v] < s.distances[u] {
				u = v
				break
			}
		}
	}
	return u
}
