// Package odds computes the chances that decide an election among honest agents:
// that two of them tie for the lowest k, and that Find-Min does not bring a
// certificate to them all. It samples nothing and runs no model, so it serves any n.
//
// Start at [Bounds], which is how a chance is given when it must be certain, and
// at its arithmetic in arithmetic.go. Then:
//
//   - [Missed], [Miss], [Avoid] and [HitAll] give the chances that random peers leave labels out.
//   - [Tie] and [TieFloor] bound the chance of a tie.
//   - [Spread] bounds the chance that a certificate fails to reach some agent.
//   - [Reach] gives the chance that it reaches them all, for when that is the rare event.
//   - [Holders] bounds the chance of each number of agents that it reaches.
//   - [Lowest] bounds the chance that a given agent has the lowest k.
//   - [Failure] bounds the chance that an election fails.
//   - [Network] bounds the same chances under loss or on a graph, and that of failing by a loss.
//
// Throughout, n is the number of labels, a of active agents, q of rounds in a phase,
// and m is the modulus of the votes.
//
// # Rounding
//
// A function that returns Bounds rounds outwards, so the true chance lies between
// them. One that returns a float64 rounds to the nearest, and its caller must widen
// the result, as [Near] does. A small chance is carried as itself and never as 1
// minus something, which would lose its digits.
package odds
