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
package claims
