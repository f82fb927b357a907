// Package bounded encloses the figures of an instance between bounds that are certain,
// in time that is polynomial in n. It takes over where package reduced, which gives
// fractions, is too slow. It rests on the same premises, and like that it gives no verdict.
//
// The comments use the paper's n, q, m and k, and a, t and h for the numbers of active
// agents, of members and of honest agents. All arithmetic is that of package odds:
// it rounds outwards, and an upper bound is 0 only for what cannot happen.
//
// # The idea
//
// Only one thing needs the exponential chain over every rank: who holds what when the
// agents are divided, that is, when they do not all end Find-Min on one certificate.
// But someone then fails, unless no push of Coherence crosses the divide. That has a
// tiny chance however they are divided. So this engine computes how often they are
// not divided, and adds that tiny part to the upper bound of whatever it could go to.
//
// # The cooperative run (cooperative.go)
//
// All end on one certificate exactly when one agent comes first, by the lowest k or by
// the tie-break, and Find-Min brings its certificate to all. The first depends on Voting
// alone. The second depends on the pulls alone, and has the same chance whoever is first.
// So the two multiply, for the consensus, for each colour's wins and for good executions.
//
// # A single forger (forger.go, verification.go)
//
// The members insist on one certificate with k = 0. Its rivals are the honest agents
// that would not adopt it if their own k were 0: all of them or, with the tie-break,
// those of lower labels. It sweeps, so that all hold it, exactly when no rival has k = 0
// and it spreads from the t members to everyone. Nobody then fails in Coherence, and each
// honest agent passes Verification unless it has pulled a label whose list objects.
//
// The number of those labels depends on the votes for the forgery's label. So does the
// chance that every rival gets a vote, and inclusion and exclusion take the two together.
//
// # Single agents (local.go)
//
// Two agents with different certificates both decide only if every agent's pushes miss
// one of them: the one whose certificate is not its own. That has chance (1 − 1/n)^(a·q) at most.
//
// With the alarm, say that v reaches u if honest pushes in rising rounds lead from v to u.
// Then u decides exactly when all who reach it hold its certificate and have passed
// Verification. With time run backwards, those who reach u grow just as the holders of a
// pulled certificate do, so the chain of Find-Min also gives their number.
package bounded
