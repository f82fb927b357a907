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
// # The risk of a plan
//
// All agents end on one certificate exactly when one alone has the lowest k, and Find-Min
// brings its certificate to the rest. Let T be the chance of a tie, and S the chance that
// the lowest k misses an agent. The two are independent, so the risk is T + (1 − T)·S.
//
// Above 2,048 active agents, [Spread] may skip some counts of holders. At a million agents,
// with up to a fifth of them faulty, its two bounds are within 0.3%. They widen as more are
// faulty, to 4% at 97%:
//
//	go test -run '^$' -bench Search -benchtime 1x ./internal/plan
//
// Let p be the loss that is left after resending, and L the chance that the winner's
// certificate fails a check. The risk is then at most U + (1 − U)·S, where U = T + L. In S,
// the chance of a pull is scaled by (1 − p)², since the pull and its answer must both arrive.
// On the complete graph (loss.go), the tests hold the two bounds within 20% of each other
// wherever the risk is between 0.001 and 0.05.
//
// On a graph, L is at most the mean number of lost votes and silent entries that bear on the
// winner (graph.go). S is at most the lower of two bounds: by paths (route.go) and, up to
// 2,048 active agents, by expansion (expansion.go).
//
// # Rounding
//
// A function that returns Bounds rounds outwards, so the true chance lies between
// them. One that returns a float64 rounds to the nearest, and its caller must widen
// the result, as [Near] does. A small chance is carried as itself and never as 1
// minus something, which would lose its digits.
package odds
