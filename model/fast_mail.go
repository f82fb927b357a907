package model

import "slices"

// mail is what Voting leaves behind: each agent's sum, and who received each
// vote. Few certificates are ever opened, so their votes are looked up only
// then, and the values drawn again.
type mail struct {
	sums []Residue // by label. One stays at m, which adds as 0, until a vote comes.

	// votes has a cell for each round and active voter. At first it holds the vote's
	// receiver. Chaining turns it, in place, into a linked list for each receiver:
	// a link is a cell plus one, and 0 ends the list.
	votes   []int32
	inboxes []inbox // by label, once chained
	chained bool
	closed  bool // Voting has ended; until then no inbox can be opened

	listed []Vote  // backs the voteSets that have been listed
	opened []Agent // whose those are
}

type inbox struct {
	last  int32 // the link to the latest vote
	count int32
}

func (x *fast) emptyMail() {
	mail := &x.mail
	for u := range mail.sums {
		mail.sums[u] = x.cfg.M
	}
	for _, u := range mail.opened {
		x.voteSets[u].list = nil
	}
	mail.closed = false
	mail.chained = false
	mail.listed = mail.listed[:0]
	mail.opened = mail.opened[:0]
}

func (x *fast) voted(u Agent) bool { return x.mail.sums[u] != x.cfg.M }

func (x *fast) sum(u Agent) Residue {
	if !x.voted(u) {
		return 0
	}
	return x.mail.sums[u]
}

func (x *fast) inbox(u Agent) inbox {
	if !x.mail.closed {
		return inbox{}
	}
	if !x.mail.chained {
		x.mail.chain()
	}
	return x.mail.inboxes[u]
}

func (m *mail) chain() {
	m.chained = true
	m.inboxes = extend(m.inboxes, len(m.sums))
	votes := m.votes
	inboxes := m.inboxes
	clear(inboxes)
	for cell, receiver := range votes {
		in := &inboxes[receiver]
		votes[cell] = in.last
		in.last = int32(cell + 1)
		in.count++
	}
}

func (x *fast) voters(u Agent, yield func(Agent, Round) bool) {
	for link := x.inbox(u).last; link != 0; link = x.mail.votes[link-1] {
		if !yield(x.origin(int(link - 1))) {
			return
		}
	}
}

// origin returns the voter and the round of a cell. It divides in 32 bits, which is faster.
func (x *fast) origin(cell int) (Agent, Round) {
	i := uint32(cell)
	active := uint32(len(x.active))
	return x.active[i%active], Round(i/active + 1)
}

func (x *fast) vote(voter Agent, round Round) Vote {
	if x.members != nil && x.IsMember(voter) {
		return Vote{voter, round, x.members.sentBy(voter, round)}
	}
	return Vote{voter, round, x.drawValue(round, voter)}
}

// received returns the votes pushed to u, which the caller must not change.
func (x *fast) received(u Agent) []Vote {
	mail := &x.mail
	set := &x.voteSets[u]
	if set.list != nil || !mail.closed || !x.voted(u) {
		return set.list
	}
	start := len(mail.listed)
	if mail.chained || len(mail.opened) > 0 {
		mail.listed = x.appendChained(mail.listed, u)
	} else {
		// Most runs open only the winner's certificate, and one search is cheaper than chaining.
		mail.listed = x.appendSearched(mail.listed, u)
	}
	set.list = mail.listed[start:]
	mail.opened = append(mail.opened, u)
	return set.list
}

// appendSearched adds the votes pushed to u, from mail that is not chained yet.
func (x *fast) appendSearched(votes []Vote, u Agent) []Vote {
	for cell := 0; ; cell++ {
		ahead := slices.Index(x.mail.votes[cell:], int32(u))
		if ahead < 0 {
			return votes
		}
		cell += ahead
		votes = append(votes, x.vote(x.origin(cell)))
	}
}

// appendChained adds the votes pushed to u, and chains the mail if need be.
func (x *fast) appendChained(votes []Vote, u Agent) []Vote {
	in := x.inbox(u)
	votes = slices.Grow(votes, int(in.count)+1) // with room for a forger to add one
	votes = votes[:len(votes)+int(in.count)]
	i := len(votes) // the chain starts at the latest, so they are filled in from the end
	for link := in.last; link != 0; link = x.mail.votes[link-1] {
		i--
		votes[i] = x.vote(x.origin(int(link - 1)))
	}
	return votes
}
