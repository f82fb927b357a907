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
package counterexamples
