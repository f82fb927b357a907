// Package story replays a trace and keeps all that happened, to be told as text or drawn.
//
// Start with [Under] in story.go. It watches one run of the definition, and keeps
// each [Round]. To explain the outcome it also runs the same choices with one thing
// changed: with all checks on, with no coalition, with no loss, without a
// crash, or under the standard rules. The rest puts that into words:
//
//   - text.go is the page that check replay prints, and summary.go is its JSON.
//   - steps.go, events.go and certificates.go describe what happened, step by step.
//   - moments.go picks the few steps that decide the outcome. caught.go, forgery.go,
//     loss.go, crashes.go, alarm.go and theft.go each explain one kind of outcome.
//   - ending.go says how the agents and the election ended, and decisions.go who decided what.
//
// A story must be true, and two things can make its sentences false. One is a changed
// rule, so a sentence that explains a rule first asks whether that rule is standard.
// The other is an edited definition, whose rounds or messages are not those of
// Protocol P. shape.go checks for that, and such a story gives only its outcome.
package story
