// Package program is the language of the strategies that the search tries.
// docs/strategies.md describes it for users. Start at [Program].
//
// The language:
//
//   - grammar.go has the verbs, and the words that each takes.
//   - file.go reads and writes a program, and sentences.go puts it in English.
//   - variants.go lists the programs near a given one, for the search.
//
// Playing a program:
//
//   - game.go takes the steps, round by round.
//   - knowledge.go is what the coalition can work out from what it has seen.
//   - ballots.go has the two steps that change votes, Address and Vote.
//   - The other files are the Forge step.
//
// # How Forge works
//
// The coalition knows the rules, so it can try a certificate before it offers
// one. No flaw is written into Forge: it learns what passes by calling the real
// Tally, Adopt, Inspect, Recognize, Audit and Decide. It has three layers, and
// each embeds the one before.
//
// A verifier (odds.go) gives the odds of a certificate: its chance of passing
// Verification. Inspect and Recognize say yes or no. So does Audit for a member's
// votes, as the coalition knows which answers it gave and in which rounds. It does
// not know who pulled any other voter. So it asks Audit in which rounds an entry
// for that voter would object, and takes the chance that no honest agent pulled
// the voter in any of them.
//
// A forger (forge.go) starts from each member's certificate, and perhaps from
// blank ones and from those of rivals. It keeps the certificate that is most
// likely both to pass and to be adopted. If no edit passes, that is an honest one,
// so a cheat that works in only some executions is used in just those.
//
// An editor (edits.go, tolerance.go, subsets.go) proposes changes to one
// certificate, one kind of edit at a time. Most of them aim at the sum of votes
// that gives the best k.
package program
