// Package unreduced computes the exact figures of a tiny instance by running the
// model on its random choices. It needs no premise on the rules, takes any
// strategy, and gives no verdict.
//
// A sequence is one value for every choice of an execution. The engine accounts
// for all sequences, in one of three ways:
//
//   - The plain walk runs the definition on each. It assumes nothing.
//   - The fast walk runs the fast path, which never asks for a choice that cannot
//     matter. One run then stands for all values of those choices. Some runs are
//     repeated on the definition, and must end alike.
//   - Merging decides the choices a stage at a time. After each stage, sequences
//     that no rule can tell apart are merged, and one goes on for all. Random whole
//     sequences must then end as the ones that stand for them do.
//
// The last two are shortcuts. They are taken only if the model has passed its
// examination. If one fails its own test, the plain walk takes over.
//
// Merging serves the cooperative run and the single forgers. It takes up to four active
// agents, a million ways for Voting to go, and 2,500 for Find-Min. The fast walk serves
// other strategies, without loss or a graph, and repeats one run in 23 on the definition.
//
// # Files
//
//   - weigh.go: the choice among the three. Start at [Weigh].
//   - size.go: how many sequences there are, and the jobs that are refused.
//   - path.go: stepping through the sequences, and the probability of each.
//   - loss.go: a lost message, as a choice with two outcomes.
//   - walk.go: both walks.
//   - merge.go: merging. It has its stages in stages.go, what it tells apart in
//     keys.go, and its test in retrace.go.
package unreduced
