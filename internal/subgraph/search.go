package subgraph

import "github.com/fairgossip/fairgossip/model"

// Unreached is the distance to an agent that no path leads to.
const Unreached = -1

// Search is a breadth-first search. It keeps its memory from one start to the next, as there may be thousands.
type Search struct {
	*Graph
	Distances []int32
	Closer    []int32 // how many neighbours of each agent are one step nearer to the start
	Order     []int32 // the agents that were reached, the nearest first
}

// NewSearch returns one that has not started.
func (g *Graph) NewSearch() *Search {
	return &Search{Graph: g, Distances: make([]int32, g.Size()), Closer: make([]int32, g.Size())}
}

// From returns the fewest edges from an agent to each. The next call overwrites them.
func (s *Search) From(start int32) []int32 {
	for u := range s.Distances {
		s.Distances[u] = Unreached
	}
	clear(s.Closer)
	s.Distances[start] = 0
	s.Order = append(s.Order[:0], start)
	for i := 0; i < len(s.Order); i++ {
		u := s.Order[i]
		next := s.Distances[u] + 1
		for _, v := range s.Neighbors[u] {
			if s.Distances[v] == Unreached {
				s.Distances[v] = next
				s.Order = append(s.Order, v)
			}
			if s.Distances[v] == next {
				s.Closer[v]++
			}
		}
	}
	return s.Distances
}

// Farthest returns an agent that is as far as any from the last start.
func (s *Search) Farthest() int32 { return s.Order[len(s.Order)-1] }

// Middle returns the agent halfway along a long shortest path, which is central in most graphs.
func (s *Search) Middle() int32 {
	s.From(0)
	s.From(s.Farthest())
	u := s.Farthest()
	for range s.Distances[u] / 2 {
		for _, v := range s.Neighbors[u] {
			if s.Distances[v] < s.Distances[u] {
				u = v
				break
			}
		}
	}
	return u
}

// CutOff returns the labels of the agents that no path joins to the first one.
func (g *Graph) CutOff() []model.Agent {
	var labels []model.Agent
	for u, distance := range g.NewSearch().From(0) {
		if distance == Unreached {
			labels = append(labels, g.Labels[u])
		}
	}
	return labels
}
