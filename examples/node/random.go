package main

import (
	"crypto/rand"
	mathrand "math/rand/v2"
)

// A deployed agent makes its ballots and picks its peers with these. Under test the
// checker supplies those choices, and calls these on their own.

// generator cannot be foretold from what it has given, as a cheater sees much of that.
var generator = mathrand.New(mathrand.NewChaCha8(RandomSalt()))

// RandomBelow returns a vote. Uint64N draws again where a remainder would favour low values.
func RandomBelow(m uint64) uint64 { return generator.Uint64N(m) }

// RandomPeer returns any of the n labels. The agent's own is as likely as the others.
func RandomPeer(n int) int { return 1 + generator.IntN(n) }

// RandomSalt returns fresh bytes from the operating system.
func RandomSalt() Bytes {
	var salt Bytes
	_, _ = rand.Read(salt[:]) // it never fails
	return salt
}
