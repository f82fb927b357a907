// Package counterexamples records, shrinks, saves and replays executions.
//
// A [Case] is an execution that can be run, and may hold code: a strategy and
// rules. A [Trace] is the same execution as plain data: every random choice, and
// every action by which the coalition left the protocol. [Record] turns a case
// into a trace as it is, and [Shrink] finds a small trace that shows the same
// thing. [Trace.Save] and [Load] write and read the file that docs/traces.md
// describes.
//
// Start reading at trace.go. Shrinking has two halves: shrink.go finds a small
// instance, and simplify.go makes one execution of it plain. choices.go says how
// a trace keeps each slot of choice, events.go is for losses and crashes, and the
// files named file*.go are the format.
//
// # Where the known traces come from
//
//   - drop-all, impersonate and ghost were shrunk by -n 6 -exhaustive, with the checks
//     and faults that docs/findings.md gives.
//   - failure, split, two-leaders and unaudited were shrunk by -n 6 -exhaustive.
//   - crash and crash-forgery were shrunk from sampled executions with -crash 10%.
//   - tie, abort and late-commit are sampled executions of two agents, picked because
//     they are easy to follow. So is alarm, of four agents under invent.
//   - honest, spoil, spoil-sealed and lost-vote are likewise of three agents. The first
//     three share their random choices.
package counterexamples
