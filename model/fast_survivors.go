package model

// survivor is a certificate that honest agents hold after Find-Min.
type survivor struct {
	id      certID
	holders []Agent
}

// grouping is scratch space for groupHolders.
type grouping struct {
	count   []int32 // by certID; all 0 between runs
	holders []Agent // backs the holders of all survivors
}

// groupHolders finds the survivors, by a counting sort of the honest agents on what they hold.
func (x *fast) groupHolders() {
	honest := x.Honest()
	x.survivors = x.survivors[:0]
	if x.settled {
		x.survivors = append(x.survivors, survivor{id: x.held[honest[0]], holders: honest})
		return
	}
	g := &x.grouping
	g.count = extend(g.count, len(x.certificates))
	g.holders = extend(g.holders, len(honest))
	for _, u := range honest {
		id := x.held[u]
		if g.count[id] == 0 {
			x.survivors = append(x.survivors, survivor{id: id})
		}
		g.count[id]++
	}

	// Each count now turns into the place of the certificate's next holder.
	next := g.count
	start := int32(0)
	for i, s := range x.survivors {
		end := start + g.count[s.id]
		x.survivors[i].holders = g.holders[start:end]
		next[s.id] = start
		start = end
	}
	for _, u := range honest {
		id := x.held[u]
		g.holders[next[id]] = u
		next[id]++
	}
	for _, s := range x.survivors {
		g.count[s.id] = 0
	}
}

func (x *fast) surviving(yield func(Certificate) bool) {
	for _, s := range x.survivors {
		if !yield(x.certificates[s.id]) {
			return
		}
	}
}
