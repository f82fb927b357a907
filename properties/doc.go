// Package properties says what is checked of Protocol P: the facts of one
// execution, the properties and risks that rest on them, the job that an engine
// is given and the result that it returns.
//
// Start at [Facts]. A [Judge] works them out from an execution that has run
// (judge.go), and [Facts.Shows] says which property or risk they are a case of.
// The protocol's own checks are what is being tested, so the judge shares no code
// with them: it reads what was delivered and declared, and has its own test of a
// forgery (forgery.go).
package properties

// Name is that of a property or a risk.
type Name string

// The properties. A violation is a bug in the protocol under test.
const (
	// Termination: after 4q rounds every honest agent has decided or failed.
	Termination Name = "termination"
	// Agreement: a good execution ends in consensus on the minimum's colour, and
	// in any execution two honest agents that decide differently never met in Coherence.
	Agreement Name = "agreement"
	// Validity: with no coalition, every decided colour is an active agent's.
	Validity Name = "validity"
	// Fairness: given a good execution, each colour wins with its share of the active agents.
	Fairness Name = "fairness"
	// Forgery: in an audited, coherent execution no forgery is accepted.
	Forgery Name = "forgery"
	// Equilibrium: for each strategy tried, some member gains at most ε.
	Equilibrium Name = "equilibrium"
)

// Invariants lists the properties that one execution can violate.
func Invariants() []Name { return []Name{Termination, Agreement, Validity, Forgery} }

// The risks: things that the protocol allows, rarely.
const (
	// Failure: an honest agent fails.
	Failure Name = "failure"
	// Split: none fails, and they support different colours.
	Split Name = "split"
	// ForgeryAccepted: none fails, and one ends holding a forged certificate.
	ForgeryAccepted Name = "forgery_accepted"
)

// What single agents do, whether or not some other has failed. No agent sees the outcome.
const (
	// Misled: some honest agent decides, although the outcome is not a consensus.
	Misled Name = "misled"
	// Disagreement: two honest agents decide on different colours.
	Disagreement Name = "disagreement"
)

// Stolen is what the trace of a cheat shows: a member's colour wins an election
// that, on the same choices, it loses if the members follow the protocol.
const Stolen Name = "stolen"
