package model

import "github.com/fairgossip/fairgossip/internal/panics"

// Lists and votes are looked up only when they are read. So one that a strategy
// kept from an earlier execution would show it the secrets of this one.
// These guards stop a strategy that reads such a thing, or passes it on.

const keepNone = "keep none from one execution to the next"

// show notes that a certificate has reached a member.
func (c *fastCoalition) show(cert Certificate) Certificate {
	if s := cert.votes; s != nil && s.fast == c.x {
		c.shown[s.receiver] = true
	}
	return cert
}

// guardVotes stops a strategy that reads votes which no member was sent.
func (x *fast) guardVotes(receiver Agent) {
	if c := x.members; c != nil && c.turn != waiting && !c.shown[receiver] {
		panic(panics.Misuse("it uses a certificate that no member has received: " + keepNone))
	}
}

// guardList stops a strategy that reads a list which no member has pulled.
func (x *fast) guardList(voter Agent) {
	if c := x.members; c != nil && c.turn != waiting && !c.exposed[voter] && !x.IsMember(voter) {
		panic(panics.Misuse("it uses a list that no member has pulled: " + keepNone))
	}
}

// guard stops a strategy that passes on a certificate which it may not read.
func (c Certificate) guard() {
	if s := c.votes; s != nil && s.fast != nil {
		s.fast.guardVotes(s.receiver)
	}
}

// guard stops a strategy that passes on a list which it may not read.
func (in Intention) guard() {
	if in.ballots != nil && in.fast != nil {
		in.fast.guardList(in.voter)
	}
}
