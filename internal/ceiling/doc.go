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
// # The lottery and the reach
//
// In step 6, a/(a − Y) is the sum over k ≥ 0 of (Y)ₖ/(a − 1)ₖ. And k given rivals all
// get no ballot with chance (1 − k/n)^d(q). That gives the closed form of E[R/(a − Y)].
//
// A member may wait to see a round's messages before it sends its own. Step 5 takes all
// that is read in round J to be known in that round, and step 6 uses only votes that no
// member sees.
//
// For the reach, all t members offer their colour from the start, and whoever pulls it
// passes it on. A round then takes i holders to i + Binomial(a − i, i/n). The chance of
// reaching all a in q rounds is computed when h ≤ 1,024 and qh² ≤ 10⁸.
//
// # The terms on a network
//
// Let p be the loss that is left after resending, and d(u) the number of neighbours of u.
// One draw of u is a given neighbour, and j messages then get through, with chance
// (1 − p)^j/(d(u) + 1). An agent draws itself with chance 1/(d(u) + 1), and loses nothing
// that way. So no honest draw of a phase reaches v with chance
//
//	miss_j(v) = Π over honest u that are v or its neighbours of (1 − the chance for one draw of u)^q
//
// The terms follow from that:
//
//   - unaudited is the sum of miss_2(v) over all labels, as the pull and its answer must
//     arrive. A faulty label has miss_0, as silence needs neither.
//   - steered is the sum of miss_0(v) over red labels. One honest ballot makes a declared
//     sum uniform, even if the vote is lost.
//   - lottery is R/a · Σ for k = 1 … B of (B)ₖ/(a − 1)ₖ · μ^k, where μ is the rivals' mean
//     miss_1(v). A rival's actual k needs a vote that arrives.
//   - ties is R/m under the tie-break, as before.
//
// For the lottery, Y is now the rivals that no honest vote reaches. A vote reaches at most
// one, so k given rivals are all missed with at most the product of their chances. By
// Maclaurin's inequality, the mean of that product over all sets of k is at most μ^k.
//
// If the degrees are bounded and p is below 1, O(log n) rounds bring all terms but ties
// below 1/n². Find-Min needs more to succeed, in step with the diameter.
//
// # Apart, on a graph
//
// Give each edge between two honest agents u and v a strength:
//
//	strength = −ln(1 − (1 − p)/(d(u) + 1)) − ln(1 − (1 − p)/(d(v) + 1))
//
// A cut divides the honest agents in two, and its strength is the sum over the edges that
// cross it. An agent with c such edges, each of chance x, uses none in a round with chance
// 1 − cx ≤ (1 − x)^c. So no push crosses the cut with chance at most e^(−q · strength).
// The agents are apart only if that happens to some cut. The lowest of three bounds is used.
//
// One tree: if the honest agents are apart, some edge of a spanning tree carried no push.
// So add up e^(−q · strength) over the strongest spanning tree. This suits rings and other
// thin graphs.
//
// Many trees: take T spanning trees, and let ρ be the least of an edge's strength divided
// by the number of trees that use it. A cut crosses some tree least, in j edges. Those
// edges determine the cut, and its strength is at least jTρ. So
//
//	apart ≤ T · ((1 + e^(−qTρ))^(h − 1) − 1)
//
// Each tree is built from the edges that the earlier ones use least, and the best T up to
// 128 is taken. This suits sparse graphs of any size, such as a torus or a hypercube.
//
// The eigenvalue: let λ be the second eigenvalue of the Laplacian whose weights are the
// strengths. A cut that parts s agents from the rest has a strength of at least λs(h − s)/h. So
//
//	apart ≤ Σ for s = 1 … ⌊h/2⌋ of C(h, s) · e^(−qλs(h − s)/h)
//
// λ is estimated, and a value just below is proved by a Cholesky factorisation that allows
// for its own rounding. This suits dense graphs, and is used up to h = 2,048.
//
// The complete graph with loss takes the lower of one tree and step 1's own sum, with
// n/(1 − p) in place of n.
//
// # Unheard
//
// On the complete graph, run time backwards from the last round. If u hears i agents through
// the later rounds, each of the others pushes to one of them with chance i/n. So i becomes
// i + Binomial(h − i, i/n), from i = 1, and unheard is the chance of staying below h for q
// rounds. With loss, ⌈n/(1 − p)⌉ stands for n.
//
// On another graph, follow one shortest honest path from v to u. Each round takes its next
// edge with chance at least x = (1 − p)/(Δ + 1), where Δ is the most neighbours that an honest
// agent has. So unheard is at most the sum over v of P(Binomial(q, x) < the length of that
// path), for the worst u. On a large graph every path goes by way of the first honest agent.
//
// # What a check confirms
//
// [Confirmed] examines the model's rounds and messages, and that forgery holds. Under a seal,
// spoil also tries it in 100 elections of eight agents. The examination knows neither graphs
// nor loss, so those are sampled on a fixed network of five agents. In 2,000 elections, lists
// must be read and pushes must arrive as often as the formulas say. In 100 more, a forger must
// violate no property. The ceiling behind a remedy is confirmed in the same way.
//
// # Rounding
//
// The excess of the ceiling over the share is computed on its own, from sums of
// positive terms, so a tiny excess keeps its digits. Each term is computed to the
// nearest, and roundUp then raises it past its error: by one part in 10⁷, and up to
// six digits. No term that can be positive is 0.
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
