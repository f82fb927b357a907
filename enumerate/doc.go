// Package enumerate accounts for every execution of an instance. It gives each
// probability as an exact fraction or between certain bounds, and each property
// a verdict. Call [Check].
//
// Package model explains the protocol, with its four phases and the number k that
// each agent draws. The members are the agents of the coalition, which may cheat.
//
// # Three engines
//
// The reduced engine runs no executions: at n = 6 there are 10^261. It groups
// those that must end alike, and counts each group by a formula. It reaches 16
// active agents. But it knows only some strategies and options, and its formulas
// assume things of the model and of the rules. These assumptions are the premises.
//
// The bounded engine goes on from there to 10,000 agents, on the same premises. It
// leaves out the one part that takes exponential time, and so gives bounds.
//
// The unreduced engine runs the model on every way to answer its random choices,
// and merges some executions that no rule can tell apart. It takes any rules and
// any strategy, but only tiny instances.
//
// docs/method.md says why the reduction is exact.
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
//     formulas see no execution, so violations are first hunted for among
//     executions that are skewed towards rare events (hunt.go). If no engine applies,
//     there are no figures, and what is not found violated is unknown. One exception
//     is in tally.go. Local figures that the engine lacks are in local.go.
//  3. Decide forgery (forgery.go). It is about every strategy, so it is settled by
//     putting forged certificates to the checks, and not by an engine.
//  4. Save a trace for each risk that can happen, and one with two leaders (witnesses.go).
//  5. Decide the best cheat (bestcheat.go).
//
// The engines only compute: they examine nothing, give no verdict and save no
// trace. Each has a package under internal, with a comment of its own.
//
//   - reduced has the formulas, and leaves the Find-Min phase to findmin.
//   - bounded has the bounds, in the arithmetic of package odds.
//   - inbox tells both how the checks receive a forgery.
//   - unreduced runs the model.
//   - arith is the arithmetic of the fractions.
package enumerate
