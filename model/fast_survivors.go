package model

// survivor is a certificate that honest agents hold after Find-Min.
type survivor struct {
	id      certID
	holders []Agent
}

// census is scratch space for sorting the honest agents by what they hold.
type census struct {
	count   []int32 // by certID; all 0 between runs
	holders []Agent
}

func (x *fast) groupHolders() {
	honest, c := x.Honest(), &x.census
	x.survivors = x.survivors[:0]
	if x.settled {
		x.survivors = append(x.survivors, survivor{x.held[honest[0]], honest})
		return
	}
	c.count, c.holders = extend(c.count, len(x.certificates)), extend(c.holders, len(honest))
	for _, u := range honest {
		id := x.held[u]
		if c.count[id]++; c.count[id] == 1 {
			x.survivors = append(x.survivors, survivor{id: id})
		}
	}
	// Each count turns into the place for the certificate's next holder.
	start := int32(0)
	for i, s := range x.survivors {
		x.survivors[i].holders = c.holders[start:][:c.count[s.id]]
		start, c.count[s.id] = start+c.count[s.id], start
	}
	for _, u := range honest {
		c.holders[c.count[x.held[u]]] = u
		c.count[x.held[u]]++
	}
	for _, s := range x.survivors {
		c.count[s.id] = 0
	}
}

func (x *fast) surviving(yield func(Certificate) bool) {
	for _, s := range x.survivors {
		if !yield(x.certificates[s.id]) {
			return
		}
	}
}
