// Package fuzz searches for violations with generated instances, choices and
// coalitions. It exports nothing: its tests are the tool, which keeps rapid and
// gofuzz out of the check command.
//
//	go test -fuzz=Fuzz ./fuzz
//	go test ./fuzz -run TestProperties -rapid.checks=100000
//
// FAIRGOSSIP_VERIFY selects the checks under test. See docs/sampling.md.
//
// # Where to start
//
// An input (input_test.go) describes one execution. Two generators make inputs:
// rapid (rapid_test.go), and Go's fuzzer, whose bytes gofuzz turns into the same
// structure (bytes_test.go). A checker (checker_test.go) runs an input, and saves
// a shrunk trace if it violates a property. The tests in reach_test.go show that
// the generators get as far as the flaws that they are to find.
//
// # What is generated
//
//   - The instance (instance_test.go) has 2 to 200 agents, and mostly at most 8,
//     where a flaw is cheapest to find. q is from 1 to the default, and m is the
//     default or any from 1 to 2⁶³. Any agents may be faulty, the colours are
//     divided in any way, and the coalition is from none to all but one active agent.
//   - Its options are any of the switches, a loss of up to 1, up to 3 tries for each
//     message, a crash rate of up to 1, and a named or random graph, which need not be
//     connected. With FAIRGOSSIP_OPTIONS=deployed each has the alarm, resending or crashes.
//   - The agents' choices are random, but up to 3 pins fix some of them, to force
//     a tie or to leave an agent unpulled.
//   - The coalition's plan (plan_test.go) has up to 6 steps. A step is any one thing
//     that a member can do, in one round or in all. It may first make up to 4 edits
//     (edits_test.go) to a list, or to a certificate that the members have seen. An
//     edit changes one field or one vote, perhaps to a value out of range.
//
// No step or edit is a whole attack, and a plan knows no more than the members do.
// Nearly every field of an input is a number that is read modulo whatever exists.
// So every input is legal, and the shrinker can play a plan on a smaller instance.
//
// # What is checked
//
// Each execution is checked for termination, agreement, validity and forgery, for
// steps 1 and 3 of the ceiling's argument, and for the same result on the definition
// and on the fast path. Fairness and equilibrium are about many executions, so they
// are left to the check command.
//
// Both generators find each planted bug that one execution can show. Of 10,000 cases
// with no option, rapid and random bytes give 4,994 and 4,862 that are audited and
// coherent. In 1,165 and 1,434 of those an honest agent ends up holding a forgery.
// In 499 and 609 only Verification stops it, and these include every kind of forgery.
// To print the counts:
//
//	go test -v ./fuzz -run ManyCases
//
// # What is set aside
//
// Only an agent itself can tell that a certificate in its name has another colour. So
// once it has crashed, a member can have such a certificate accepted, which violates
// forgery under any checks. A check reports that. The fuzzer would stop there every time,
// so it passes over an execution in which that is the only flaw of what is accepted.
package fuzz
