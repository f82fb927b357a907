// Package enumerate accounts for every execution of an instance. It gives each
// probability as an exact fraction, and each property a verdict. Call [Check].
//
// # Two engines
//
// The reduced engine runs no executions: at n = 6 there are 10^261. It groups
// those that must end alike, and counts each group by a formula. It reaches 16
// active agents. But it knows only some strategies and options, and its formulas
// assume things of the model and of the rules. These assumptions are the premises.
//
// The unreduced engine runs the model on every way to answer its random choices,
// and merges some executions that no rule can tell apart. It takes any rules and
// any strategy, but only tiny instances.
//
// # Why the reduction is exact
//
// Each phase makes its own random choices. So it is enough to carry the
// probability of each state from one phase to the next, and to keep in a state only
// what the later phases depend on.
//
//   - Voting is a ranking. Each vote goes into one sum only, so an agent that gets
//     any vote has a uniform k, independent of the rest. One that gets none has
//     k = 0. Later phases only compare k, so the order of the agents is all that matters.
//   - Labels do not matter in Find-Min. An agent adopts by k alone, and pulls each
//     peer equally often. So a state says only how many agents hold each
//     certificate, in order of k. By the same symmetry, the certificates that
//     survive belong to a uniform choice among the agents, which gives their colours.
//   - Coherence is a product. Nobody fails exactly when each agent pushes only to
//     holders of the same certificate, to members or to faulty agents, and the
//     agents choose independently.
//   - Commitment matters only to Verification, and only against a cheat. A holder
//     of a forgery fails if that is faulty in itself, or if the holder has pulled a
//     voter who objects. That is a product too.
//
// Nothing is dropped or rounded. The counts are integers, and those of each run
// must add up to its total, or the check ends with an error.
//
// # The steps of a check
//
// A run is the instance with one strategy or, in the cooperative run, with none.
// Start at checker.run in check.go, which takes these steps.
//
//  1. Examine the model (examine.go). Anyone can edit it, so the premises are tested
//     on the running code. A mismatch means that the model itself is not as assumed.
//     A broken premise means that a rule, such as one that the job changes, is not.
//  2. Cover the executions (cover.go). An engine computes the figures of each run,
//     and verdicts.go turns them into verdicts on all properties but forgery. The
//     reduced engine sees no execution, so violations are first hunted for among
//     skewed ones (hunt.go). If no engine applies, there are no figures, and what is
//     not found violated is unknown. One exception is in tally.go.
//  3. Decide forgery (forgery.go). It is about every strategy, so it is settled by
//     putting forged certificates to the checks, and not by an engine.
//  4. Save a trace for each risk that can happen (witnesses.go).
//  5. Decide the best cheat (bestcheat.go).
//
// The engines only compute: they examine nothing, give no verdict and save no
// trace. Each has a package under internal, with a comment of its own.
//
//   - reduced has the formulas, and leaves the Find-Min phase to findmin.
//   - unreduced runs the model.
//   - arith is the arithmetic that they are written in.
package enumerate
