package model

import "slices"

// mail is what Voting leaves behind: each agent's sum, and who received each
// vote. Few certificates are ever opened, so their votes are looked up only
// then, and the values drawn again.
type mail struct {
	sums []Residue // by label. One stays at m, which adds as 0, until a vote comes.

	// votes is by round and then by position of the voter. It holds each vote's
	// receiver or, once chained, the place of the vote that it got before, from 1.
	votes   []int32
	inboxes []inbox // by label, once chained
	chained bool
	closed  bool // Voting has ended; until then no inbox can be opened

	listed []Vote  // backs the voteSets that have been listed
	opened []Agent // whose those are
}

type inbox struct{ last, count int32 }

func (x *fast) emptyMail() {
	mail := &x.mail
	for u := range mail.sums {
		mail.sums[u] = x.cfg.M
	}
	for _, u := range mail.opened {
		x.voteSets[u].list = nil
	}
	mail.closed, mail.chained, mail.listed, mail.opened = false, false, mail.listed[:0], mail.opened[:0]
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
	m.chained, m.inboxes = true, extend(m.inboxes, len(m.sums))
	votes, inboxes := m.votes, m.inboxes
	clear(inboxes)
	for i, receiver := range votes {
		in := &inboxes[receiver]
		votes[i], in.last = in.last, int32(i+1)
		in.count++
	}
}

func (x *fast) voters(u Agent, yield func(Agent, Round) bool) {
	for at := x.inbox(u).last; at != 0; at = x.mail.votes[at-1] {
		if !yield(x.origin(int(at - 1))) {
			return
		}
	}
}

func (x *fast) origin(place int) (Agent, Round) {
	i, a := uint32(place), uint32(len(x.active))
	return x.active[i%a], Round(i/a + 1)
}

func (x *fast) vote(voter Agent, round Round) Vote {
	if x.cheats != nil && x.IsMember(voter) {
		return Vote{voter, round, x.cheats.sentBy(voter, round)}
	}
	return Vote{voter, round, x.drawValue(round, voter)}
}

// received returns the votes pushed to u, which the caller must not change.
func (x *fast) received(u Agent) []Vote {
	mail, set := &x.mail, &x.voteSets[u]
	if set.list != nil || !mail.closed || !x.voted(u) {
		return set.list
	}
	start := len(mail.listed)
	if mail.chained || len(mail.opened) > 0 {
		mail.listed = x.appendChained(mail.listed, u)
	} else {
		// Most runs open only the winner's certificate, and one search is cheaper than chaining.
		for place := 0; ; place++ {
			ahead := slices.Index(mail.votes[place:], int32(u))
			if ahead < 0 {
				break
			}
			place += ahead
			mail.listed = append(mail.listed, x.vote(x.origin(place)))
		}
	}
	set.list, mail.opened = mail.listed[start:], append(mail.opened, u)
	return set.list
}

func (x *fast) appendChained(votes []Vote, u Agent) []Vote {
	count := int(x.inbox(u).count)
	votes = slices.Grow(votes, count+1)[:len(votes)+count] // with room for a forger to add one
	for i, at := len(votes)-1, x.inbox(u).last; at != 0; i, at = i-1, x.mail.votes[at-1] {
		votes[i] = x.vote(x.origin(int(at - 1)))
	}
	return votes
}
