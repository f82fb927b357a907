package findmin

// Space numbers the states of some agents, and the stacks and caps that arise in
// the middle of a round. A state is a stack of all the agents.
//
// The stacks of each size are numbered by their top rank and then by the stack
// below it, so those with one top rank are consecutive. Those that are only a
// lowest rank come first. Caps are numbered in the same way, from their bottom rank.
type Space struct {
	agents, members int

	lowest rankList // the ranks that can be the lowest, and so have the forgery if there is one
	upper  rankList // the ranks that can be above that

	stacks, caps []int   // how many there are, by size
	firstStack   [][]int // the first number, by size and by size of the top rank
	firstCap     [][]int // the first number, by size and by size of the bottom rank
}

// NewSpace returns the states of the active agents, of which the members insist on a forgery.
func NewSpace(agents, members int) *Space {
	s := &Space{
		agents:     agents,
		members:    members,
		lowest:     listRanks(agents, members),
		upper:      listRanks(agents, 0),
		stacks:     make([]int, agents+1),
		caps:       make([]int, agents+1),
		firstStack: make([][]int, agents+1),
		firstCap:   make([][]int, agents+1),
	}
	// stacks[size] = lowest ranks of that size + Σ (upper ranks of r agents) · stacks[size − r]
	// caps[size]   =                             Σ (upper ranks of r agents) · caps[size − r]
	s.caps[0] = 1 // a cap may be empty, and a stack may not
	for size := 1; size <= agents; size++ {
		s.firstStack[size] = make([]int, size+1)
		s.firstCap[size] = make([]int, size+1)
		s.stacks[size] = len(s.lowest.bySize[size])
		for rankSize := 1; rankSize <= size; rankSize++ {
			s.firstStack[size][rankSize] = s.stacks[size]
			s.firstCap[size][rankSize] = s.caps[size]
			ranks := len(s.upper.bySize[rankSize])
			s.stacks[size] += ranks * s.stacks[size-rankSize]
			s.caps[size] += ranks * s.caps[size-rankSize]
		}
	}
	return s
}

// States returns the number of states.
func (s *Space) States() int { return s.stacks[s.agents] }

// Cells returns the number of pairs of a stack and a cap. Time and memory go with it.
func (s *Space) Cells() int {
	cells := 0
	for stackSize := 1; stackSize <= s.agents; stackSize++ {
		for capSize := 0; stackSize+capSize <= s.agents; capSize++ {
			cells += s.stacks[stackSize] * s.caps[capSize]
		}
	}
	return cells
}

// isStart reports whether no certificate has spread yet.
func (s *Space) isStart(state State) bool {
	for _, r := range state {
		if len(r.Holders) > 0 && r.Holders[0] > 1 {
			return false
		}
	}
	return state[0].Forged == s.members
}

// firstStackWith returns the first number of the stacks made by putting a rank on a stack of some size.
func (s *Space) firstStackWith(top rankID, sizeBelow int) int {
	return s.firstStack[sizeBelow+top.size][top.size] + top.index*s.stacks[sizeBelow]
}

// firstCapWith returns the first number of the caps made by putting a rank under a cap of some size.
func (s *Space) firstCapWith(bottom rankID, sizeAbove int) int {
	if bottom.size == 0 {
		return 0 // the rank has died out, so each cap keeps its number
	}
	return s.firstCap[sizeAbove+bottom.size][bottom.size] + bottom.index*s.caps[sizeAbove]
}

// eachState visits every state with its number, in the order in which a round
// leaves them: by size of the lowest rank, then by that rank, then by the number
// of the cap above it. The state is valid only during the visit.
func (s *Space) eachState(visit func(state State, number int)) {
	var extend func(stack State, size, number int)
	extend = func(stack State, size, number int) {
		if size == s.agents {
			visit(stack, number)
		}
		for rankSize := 1; size+rankSize <= s.agents; rankSize++ {
			for i, r := range s.upper.bySize[rankSize] {
				extend(append(stack, r), size+rankSize, s.firstStackWith(rankID{rankSize, i}, size)+number)
			}
		}
	}
	empty := make(State, 0, s.agents)
	for size := 1; size <= s.agents; size++ {
		for i, r := range s.lowest.bySize[size] {
			extend(append(empty, r), size, i)
		}
	}
}
