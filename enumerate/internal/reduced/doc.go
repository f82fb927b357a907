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
// # A single forger
//
// In Verification a holder of the forgery fails if it is faulty in itself, or if the holder
// has pulled a voter that objects. That depends on how many agents voted for the forger's
// label, on whether those votes add up to 0, and on whether the forger voted for that label
// in every round.
//
// # What single agents do
//
// An agent decides exactly when nobody with another certificate pushes to it. That a given
// set of agents is spared is a product, and inclusion and exclusion give the chance that all
// holders of some certificates fail. Both misled and disagreement follow from that.
//
// The alarm changes no outcome. An agent that has failed then fails whomever it pushes to.
// So Coherence is taken a round at a time, and a state says how many holders of each
// certificate have not yet failed. The figures are then bounds that differ only by rounding.
// If Conflict lets different certificates pass, they are known only to lie between the
// chance of a split and that of no consensus.
//
// # The tie-break
//
// Voting then puts the certificates in a strict order. What happens to each place in that
// order is the same whoever stands there. So Find-Min is counted on the places, and Voting
// only says how likely each agent is to stand where. In leader election only the first place
// matters. With shared colours the engine goes through every order, hence its limit of 8
// agents. Fairness still holds, because a good execution has no ties.
//
// # Spoil
//
// A lone member can read every list if q ≥ h. It then leaves each agent of another colour with
// k = m − 1, while its own k is uniform. Find-Min is counted from those states. An agent that
// ends up with a spoilt certificate fails if it has pulled the member, because it then sees
// the undeclared vote. This covers any faults, any m and a tie-break.
//
// # The gain
//
// A gain is measured against what the member wins by following the protocol, as judged by
// the honest agents alone. Those wins are at least the member's wins with no coalition. They
// exceed those by at most the splits, and the executions in which only members fail.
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
