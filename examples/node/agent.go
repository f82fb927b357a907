package main

// Setup is what an agent knows when an election starts.
type Setup struct {
	N        int      `json:"n"`
	Q        int      `json:"q"`
	M        uint64   `json:"m,string"`
	Colors   int      `json:"colors"`
	Label    int      `json:"agent"`
	Color    int      `json:"color"`
	Verify   []string `json:"verify"`
	Sealed   bool     `json:"sealed"`
	TieBreak bool     `json:"tie_break"`
	Alarm    bool     `json:"alarm"`
	Election Bytes    `json:"election"`
	Ballots  []Ballot `json:"ballots"`
}

// Agent takes part in one election. It trusts its transport to say who sent a
// message, and to deliver only what belongs to the round.
type Agent struct {
	Setup
	phase string
	round int

	ledger []Declaration // one for each pull in Commitment
	votes  []Vote        // that it has received

	own    Certificate
	held   Certificate // the lowest that it has seen
	shown  Certificate // what it held when this round began
	failed bool
}

// Declaration is what a peer answered. Its list is nil if the peer was silent.
type Declaration struct {
	Voter int
	List  []Entry
}

// BeginRound returns the one message that the agent sends in a round, and to whom.
func (a *Agent) BeginRound(phase string, round, peer int) (int, *Message) {
	a.phase, a.round = phase, round
	switch phase {
	case "commitment":
		a.ledger = append(a.ledger, Declaration{Voter: peer})
		return peer, &Message{Kind: "pull"}

	case "voting":
		ballot := a.Ballots[round-1]
		return ballot.To, &Message{Kind: "vote", Value: &ballot.Value, Salt: ballot.Salt}

	case "find-min":
		if round == 1 {
			a.certify()
		}
		a.shown = a.held
		return peer, &Message{Kind: "pull"}
	}

	// Nothing that the checks read changes in Coherence, so they can come first even with no alarm.
	if round == 1 {
		a.failed = !a.verify()
	}
	if a.Alarm && a.failed {
		return peer, &Message{Kind: "alarm"}
	}
	return peer, &Message{Kind: "certificate", Certificate: &a.held}
}

// Receive takes a message, and returns the answer if it is a pull.
func (a *Agent) Receive(from int, m Message) *Message {
	switch {
	case m.Kind == "pull" && a.phase == "commitment":
		return &Message{Kind: "list", List: a.declare()}

	case m.Kind == "pull":
		return &Message{Kind: "certificate", Certificate: &a.shown}

	case m.Kind == "list":
		if a.isWellFormedList(m.List) {
			a.ledger[len(a.ledger)-1].List = m.List
		}

	case m.Kind == "vote":
		a.votes = append(a.votes, Vote{Voter: from, Round: a.round, Value: *m.Value, Salt: m.Salt})

	case m.Kind == "alarm":
		a.failed = true

	case a.phase == "find-min":
		if a.prefers(*m.Certificate) {
			a.held = *m.Certificate
		}

	case !m.Certificate.Equal(a.held):
		a.failed = true
	}
	return nil
}

// Decide returns the winning colour, unless the agent has failed.
func (a *Agent) Decide() (color int, decided bool) { return a.held.Color, !a.failed }

func (a *Agent) declare() []Entry {
	list := make([]Entry, a.Q)
	for i, ballot := range a.Ballots {
		list[i].To = ballot.To
		if a.Sealed {
			vote := Vote{Voter: a.Label, Round: i + 1, Value: ballot.Value, Salt: ballot.Salt}
			list[i].Seal = Seal(a.Election, vote, ballot.To)
		} else {
			list[i].Value = &ballot.Value
		}
	}
	return list
}

func (a *Agent) isWellFormedList(list []Entry) bool {
	for _, entry := range list {
		if !a.isLabel(entry.To) || !a.Sealed && *entry.Value >= a.M {
			return false
		}
	}
	return len(list) == a.Q
}

func (a *Agent) isLabel(u int) bool { return 1 <= u && u <= a.N }

func (a *Agent) certify() {
	votes := append([]Vote{}, a.votes...) // never nil, which JSON would write as null
	a.own = Certificate{K: a.sum(votes), Color: a.Color, Owner: a.Label, Votes: votes}
	a.held = a.own
}

// sum reduces at each step. As m is at most 2^63, two values below it cannot overflow.
func (a *Agent) sum(votes []Vote) uint64 {
	var total uint64
	for _, vote := range votes {
		total = (total + vote.Value%a.M) % a.M
	}
	return total
}

func (a *Agent) prefers(offer Certificate) bool {
	if a.TieBreak && offer.K == a.held.K {
		return offer.Owner < a.held.Owner
	}
	return offer.K < a.held.K
}
