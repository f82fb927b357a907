// Package render turns the result of each command into a [document.Document], which
// packages document and page then draw as text or HTML. It judges nothing: every
// verdict and figure comes from the result.
//
// Start at [Check]. [Search], [Plan], [Sweep] and [Claims] have the same shape. Each
// builds the sections of the full text. The files named screen build the short answer
// that is printed by default. The sentences that give a verdict are in conclusion.go,
// and both forms use them. local.go says what single agents do, and safe.go qualifies
// the verdict safe.
//
// A screen has no Greek letter, and no technical term that the README does not explain.
// Text that comes from a result passes through plain.go on its way there.
package render
