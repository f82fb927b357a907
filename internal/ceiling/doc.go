// Package ceiling bounds how often a member's colour can win, whatever the
// coalition does. docs/ceiling.md gives the argument, and its steps and symbols are
// the ones used here.
//
// Start at [Of] in ceiling.go, which adds up the terms of terms.go. [Confirmed] first
// checks that the running model is the one that the argument speaks of. [SafeCoalition]
// and [SafeRounds] look for the instances that are safe.
//
// On a graph or with loss the terms are those of network.go. Step 1 then needs the honest
// agents' graph (graph.go), its spanning trees (trees.go) and its eigenvalue (package subgraph).
// [Bound.EachAgent] bounds what a single agent decides under the alarm.
//
// # Rounding
//
// The excess of the ceiling over the share is computed on its own, from sums of
// positive terms, so a tiny excess keeps its digits. Each term is computed to the
// nearest, and roundUp then raises it past its error. No term that can be positive is 0.
//
// # How it is tested
//
//   - Steps 1 and 3, and that of the alarm, hold in each execution. Package ceilingtest
//     checks them, here and under the fuzzer. Flawed rules make each check fire.
//   - The chances of steps 1, 2, 4 and 5 are compared with samples, against a coalition
//     whose reading depends on what it has read.
//   - Each formula is compared with 400-bit arithmetic, the lottery by way of the full law of Y.
//   - No strategy beats the whole on a seeded grid with faults, red honest agents, small m,
//     sealing and the tie-break. Besides the catalogue, two cheats steer and spoil at once.
//     A ceiling without its lottery term is beaten there.
//   - On a seeded grid of networks, neither the catalogue nor a search beats the ceiling or the
//     bound for each agent. Each is beaten on a graph made for it if it lacks its term for
//     Coherence, and so is a ceiling without unaudited or ties.
package ceiling
