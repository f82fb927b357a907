// Package search looks for the strategy that wins most for the coalition, under
// any rules, checks and options. Start at [Best].
//
// The strategies that it tries are short programs of general steps, which act
// through [model.Coalition] alone. docs/strategies.md lists the steps. What it
// finds is a candidate: measure it on fresh trials with package sample. Finding
// nothing does not show that an instance is safe.
//
// # The algorithm
//
// It is hill climbing with noisy scores. A trial scores 1 if a member's colour
// wins, -χ if the election fails, and 0 otherwise. The budget is a number of
// trials, of which three quarters go to exploring and the rest to simplifying.
//
// Exploring (explore.go) starts from the steps read and forge. They do no harm,
// and most other steps need them. It then races variants of the best program so
// far against that program: with one more step, one fewer, or another word. If a
// race brings nothing better, the next has more variants with two new steps,
// since some steps pay only together. Exploring ends when its part of the budget
// is spent or the best program scores 0.99. At 0.9 it ends after a race that
// brings nothing better.
//
// A race (race.go) is successive halving, but by thirds. It runs in stages of
// about equal cost, and the best third of the programs go on from each to the
// next, where they get more trials. Wins can be too rare to rank programs on a few
// trials, so at first a lost trial earns some credit for a near miss: more, the
// fewer rivals were ahead of the coalition's certificate. But only real wins can
// put a program in the place of the best.
//
// Simplifying (simplify.go) takes out each step, edit and word in turn, on new
// trials. A part stays if the program is seen to lose more than about 0.5% of its
// wins without it.
//
// Programs that are compared meet the same random choices, trial by trial, so
// their differences stand out from the noise (evaluate.go, score.go). Those choices
// depend on the seed and not on the worker, so one seed always finds one program.
//
// # How it is tested
//
// flaws_test.go holds flawed rules, each with a cheat that the search is not told.
// Some more instances have a cheat in the catalogue. TestTable wants nine tenths
// of each cheat's wins, for four seeds in five, at the default budget.
// TestSafeInstances searches where no cheat pays, and wants each such instance
// to be called safe. In full they are too slow for every change:
//
//	go test ./search -run 'Table|Safe' -v -seeds 5 -timeout 1h
package search
