// Package claims measures the paper's lemmas, theorems, claims and cost bounds
// over growing n, and gives each a verdict by a stated criterion. docs/claims.md
// explains the rows.
//
// Start at [Measure] in study.go. It works in three steps:
//
//  1. evidence.go lists the runs that the chosen claims need, under each preset of checks.
//  2. work.go samples them. Each run counts its executions by outcome (run.go).
//  3. Each claim of catalogue.go turns those counts into a [Finding]. theorems.go and
//     theorem7.go say which rates a claim is about, and compare.go tests them.
//     costs.go fits the growth of the costs.
//
// A rate is "shown" to be above or below a number when its Clopper-Pearson interval
// is. The chance of a false alarm is divided among all the rates of a row.
//
// # What is run
//
// The coalition's t = ⌊√a/4⌋ is o(n/log n). The members and t honest agents are red.
// The rest are green and blue, 1 to 2. A size k times smaller than the largest gets
// √k times as many trials. An execution with no Legitimate Winner is left out of
// Claims 1 to 3.
//
// The larger coalitions of Theorem 7's row alone are red. They play spoil, late-commit
// and drop-all, with a quarter of the trials.
//
// Costs are means of 8 executions a size, with no cheat. An election has 4q rounds by
// construction, and theorem-4 is what shows that they suffice. The size at which
// messages drop below n(n−1) comes from the formula for their mean.
//
// # The rule for each row
//
//   - Lemmas 3 and 6, and agreement in Theorem 4, are contradicted if the rate of exceptions
//     at the largest n is shown to be above 1/2. They are supported if it is shown to be
//     below 1/√n, under every strategy.
//   - Claim 1 is contradicted by one exception. Otherwise it is supported if its premise
//     held at the largest n.
//   - Claim 2, Claim 3 as worded and fairness in Theorem 4 are contradicted if a rate in any
//     run is shown to differ from its share. Claim 2 also has a χ² test over the agents.
//     Otherwise they are supported if some run at the largest n met the premise often
//     enough to expect 5 events.
//   - Claim 3 as needed, Claim 4 and Theorem 7 are contradicted if a rate in any run is
//     shown to be above its bound, and are supported likewise. Theorem 7's bound is red's
//     share plus 1/n², over all executions, with no penalty for a failed one. Its row
//     cannot be supported if spoil does not count at the largest n.
//   - Rounds, message size, total bits ÷ n and memory are contradicted if a least-squares
//     fit of c·(ln n)^p puts p at least 1/2 above the claimed power. Otherwise they are supported.
//   - The message count is contradicted if its ratio to n(n−1) does not halve over the
//     sizes. Otherwise it is supported if the ratio ends below 1.
//
// Anything else is unknown. After an interruption every row is unknown, except for a
// contradiction of Claim 1 or of a cost, which more trials could not undo.
package claims
