// Package reduced computes the exact figures of an instance without running its
// executions. It gives no verdict, and takes on trust that the model and the rules
// meet the premises. Package enumerate examines that first, and docs/method.md
// says why the reduction is exact.
//
// # Ways and weights
//
// Nothing here is a fraction. The ways for something to happen are the number of
// equally likely choices that lead to it. Phases choose independently, so their
// ways multiply. A weight is the ways for a whole run, and its probability is that
// weight over the run's Total. Each kind of run writes its Total out factor by factor.
//
// The comments use the paper's n, q, m and k, and:
//
//	a        the number of active agents
//	t        the number of members of the coalition
//	h        a − t, the number of honest agents
//	z        the number of agents with k = 0
//	C(x, y)  the ways to pick y of x things
//
// Find-Min forgets who owns which certificate, and the colours are put back by
// averaging over the possible owners. So that those averages are whole numbers,
// weights are multiplied by a!, which is called the scale.
//
// # The steps of every run
//
//  1. Voting gives a weight to each order of the agents by k (voting.go).
//  2. Package findmin carries those weights through Find-Min.
//  3. Each final state is cut down to an ending: all that the rest depends on (ending.go).
//  4. Coherence gives each ending the ways in which nobody fails (coherence.go).
//  5. Verification does the same, where there is a cheat to catch.
//  6. What is left goes to a colour's wins or to the splits. All else is failure.
//
// # Files
//
// Start at [Engine.Weigh] in engine.go, then read cooperative.go: it is the simplest run.
//
//   - limits.go: the jobs that the engine declines.
//   - cooperative.go: the run in which all follow the protocol.
//   - local.go and failing.go: who decides in that run. Only these figures feel the alarm.
//   - forger.go, inbox.go and verification.go: a run against a single forger.
//   - tiebreak.go and placing.go: what changes in those runs where labels break ties.
//   - spoil.go and spoil_voting.go: the run against a lone member that plays spoil.
package reduced
