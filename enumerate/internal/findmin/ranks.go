package findmin

import "slices"

// Rank is the live certificates with one k.
type Rank struct {
	// Forged counts the holders of the coalition's certificate, members
	// included. That has k = 0, so it is in the lowest rank or nowhere.
	Forged int
	// Holders has the count for each other certificate, largest first.
	Holders []int
}

// Size returns the number of agents in r.
func (r Rank) Size() int {
	size := r.Forged
	for _, holders := range r.Holders {
		size += holders
	}
	return size
}

// State is the ranks, lowest k first.
type State []Rank

// rankCode identifies a rank, whatever the order in which its certificates are added.
type rankCode struct {
	forged int
	others uint64 // the product of primes[holders], over the other certificates
}

var emptyRank = rankCode{others: 1}

// primes starts with 1, so that a certificate without holders leaves no mark on a code.
var primes = [...]uint64{1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71}

// MaxAgents is the most active agents that a [Space] can have.
const MaxAgents = len(primes) - 1

// with returns the code of the rank with one more certificate.
func (c rankCode) with(holders int, forged bool) rankCode {
	if forged {
		c.forged = holders
	} else {
		c.others *= primes[holders]
	}
	return c
}

func (r Rank) code() rankCode {
	code := emptyRank.with(r.Forged, true)
	for _, holders := range r.Holders {
		code = code.with(holders, false)
	}
	return code
}

// rankList numbers some ranks.
type rankList struct {
	bySize [][]Rank
	ids    map[rankCode]rankID
}

// rankID says that a rank is at bySize[size][index].
type rankID struct{ size, index int }

// listRanks returns the ranks of up to so many agents in which the members, and
// perhaps others, hold the forgery. Without members, nobody does.
func listRanks(agents, members int) rankList {
	list := rankList{bySize: make([][]Rank, agents+1), ids: map[rankCode]rankID{}}
	if members == 0 {
		list.addWithExtensions(Rank{}, agents)
		return list
	}
	for forged := members; forged <= agents; forged++ {
		list.addWithExtensions(Rank{Forged: forged}, agents)
	}
	return list
}

// addWithExtensions adds r, and every rank that has further certificates with at most so many holders each.
func (l rankList) addWithExtensions(r Rank, mostHolders int) {
	size := r.Size()
	l.ids[r.code()] = rankID{size, len(l.bySize[size])}
	l.bySize[size] = append(l.bySize[size], r)

	room := len(l.bySize) - 1 - size
	for holders := 1; holders <= min(mostHolders, room); holders++ {
		longer := Rank{Forged: r.Forged, Holders: append(slices.Clone(r.Holders), holders)}
		l.addWithExtensions(longer, holders)
	}
}
