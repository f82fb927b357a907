package model

import "github.com/fairgossip/fairgossip/internal/panics"

// Lists and votes are looked up only when they are read. So one that a strategy
// kept from an earlier execution would show it the secrets of this one.

// show notes that a certificate has reached a member.
func (c *cheats) show(cert Certificate) Certificate {
	if s := cert.votes; s != nil && s.x == c.x {
		c.shown[s.receiver] = true
	}
	return cert
}

// guardVotes stops a strategy that reads votes which no member was sent.
func (x *fast) guardVotes(receiver Agent) {
	if c := x.cheats; c != nil && c.turn != waiting && !c.shown[receiver] {
		panic(panics.Misuse("it uses a certificate that no member has received: keep none from one execution to the next"))
	}
}

// guardList stops a strategy that reads a list which no member has pulled.
func (x *fast) guardList(voter Agent) {
	if c := x.cheats; c != nil && c.turn != waiting && !c.exposed[voter] && !x.IsMember(voter) {
		panic(panics.Misuse("it uses a list that no member has pulled: keep none from one execution to the next"))
	}
}
