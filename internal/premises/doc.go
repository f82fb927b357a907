// Package premises is the examination: it tests that the running model does what
// the exact method and the ceiling assume.
//
// The reduced engine of package enumerate, and package ceiling, get their numbers
// from formulas and never run the protocol. If someone edits package model or
// changes a rule, the formulas still give the old numbers. So they call this
// package first, and give no result if it finds a mismatch.
//
// Start at [Examine] in examine.go. Then read predict.go, which says what is
// assumed, and run.go, which holds the model to it.
//
// docs/examination.md gives the premises on the rules, and what the tests cannot catch.
//
// # The tests, in order
//
//  1. checkRoles: the agents have the roles and colours that the instance gives them.
//     All the other tests rely on this one (roles.go).
//  2. checkRandom: [model.Random] draws evenly and independently (random.go).
//  3. checkTally: Tally keeps a uniform sum uniform (rules.go).
//  4. checkStandardRules: Adopt, Conflict and Decide meet their premises (rules.go, pairs.go).
//  5. checkVerifier: Inspect, Recognize and Audit reject just what they should (verifier.go).
//  6. runCases: an execution goes as the formulas suppose. The next section explains how.
//  7. checkJudge: [properties.Judge] sees violations that are planted (judge.go).
//  8. checkCoalition: a coalition can do and hear no more than its members could (coalition.go).
//
// Tests 3 and 4 are repeated on any rules that a user has changed. One that fails them
// is not a mismatch, as the model is still right: it only rules out the reduced engine.
//
// # Test cases
//
// A test case is an execution in which every random choice is fixed, as is what the
// coalition does. Gossip is so redundant that one lost message seldom changes how a
// random execution ends. So in most cases the agents contact only themselves, except
// in the one step under test, and a fault in that step cannot be made up for.
//
// Each case is worked out twice. The prediction is this package's own small
// implementation of the protocol, over plain data. The model then runs the case on
// both of its backends, the definition and the fast path, with an observer and
// without. Certificates, decisions and the judge's facts must all be as predicted.
//
//	testcase.go       a test case, and the ways to set its choices
//	choices.go        how a backend is given those choices
//	members.go        how the coalition plays its part
//	cases.go          the cases for Voting, Find-Min and Coherence
//	cases_forgery.go  the cases for Verification
//	cases_couples.go  cases that test all agents at once, and those for the alarm
//	cases_large.go    what takes the place of cases.go and cases_forgery.go above 16 agents
//	cases_random.go   random cases, for what nobody thought of
//	certificate.go    a certificate as plain data
//	assumed.go        the rules, as they are assumed to be
//	predict.go        how a case should go, phase by phase
//	predict_facts.go  what the judge should say of it
//	run.go            runs the cases on the backends, in parallel
//	compare.go        compares one run with its prediction
//
// The prediction repeats the model on purpose. Do not make it call the model's own
// code: a fault there would then be on both sides of the comparison. It takes only
// Tally and the roles from the model, and each of those has a test of its own.
//
// # What is tried, with up to 16 active agents
//
//   - Voting: every agent votes for every label in every round, and gets every sum.
//   - Find-Min: every agent pulls every other in every round, with a lower, an equal and a higher k.
//   - Coherence: every agent pushes a different certificate to every other in every round,
//     and then an equal one.
//   - Verification: every honest agent pulls every label in every round, and holds a forgery
//     to which only that pull objects. Each is also offered a forgery under its own label.
//   - The alarm: every agent fails just before every round, and then just in it, and must push
//     an alarm only in the first case. Every agent receives one in every round. An agent that
//     fails Verification must raise it, and a member must not.
//   - The four checks are called on certificates with each kind of edit, for every voter and round.
//   - The coalition: Find-Min and Coherence are tried again with a forger. Members must see only
//     the lists that they pulled, and no value under a seal. A second operation in a round must
//     be refused.
//   - 240 random executions, most of them skewed towards ties and stalled gossip.
//   - End to end: the formulas must give the same fractions as running every execution, on an
//     instance of two active agents.
//
// Above m = 4,096, about 256 sums stand for all. With more than 40 agents, four faulty ones
// stand for the rest. With far more rounds than the default, only some rounds are tried.
//
// Tally is called on every sum of every agent. Adopt, Conflict and Decide are called on every
// pair of certificates that can meet. Above n = 8, a standard rule gets about 20 million pairs.
//
// A violation that only the definition shows is saved without being shrunk.
//
// # What is tried, from 17 to 10,000 agents
//
// The examination runs on the real instance, with all its faulty agents. cases_large.go says
// how each missed step shows. These are tried on every agent and in every round, but not on
// each agent in each round:
//
//   - ties in k, and the steps of a run with a forger;
//   - a forgery under an agent's own label, and under every label;
//   - an alarm that Verification raises, or that is raised long after the failure;
//   - the rules, called directly, and the evenness of the random choices.
//
// Each agent gets a few dozen sums, and at least 12 executions are random. If q is far above
// the default, each agent is tested in only some of the rounds. If the members outnumber the
// honest agents by more than q to 1, only some of them play the forger.
//
// # What is tried, with very many rounds
//
// Past the limits of [Affordable], the bounded engine calls [ExamineInParts] (parts.go):
//
//   - All of the above is done on the same agents, at the default q.
//   - The roles, the random choices and the four checks are tested directly, on the real instance.
//   - At the real q, every vote must arrive, and one execution is random. Up to eight staggers then have
//     some agent take each step in as many rounds as they reach, with a forger and without. The
//     other variations are left out. This is on fewer agents if the real ones are too many.
//
// # The survey of forgeries
//
//   - The genuine certificate is that of the first or last member, or of the first honest agent.
//     It has votes or none, and follows a withheld vote, a silent Commitment or neither.
//   - Voters and labels are the first and last member and honest agent, the first faulty agent,
//     and a label out of range. Rounds are 1, q and q + 1.
//   - Values are those that make the sum 0, restore the withheld vote, are off by one, or are
//     out of range. Each result is tried with k as it is, and with k summed afresh.
//
// A forgery that gets through is turned into an execution, and replayed, before it counts.
//
// # The other entry points
//
// [ExamineQuickly] is the same examination with a small budget, on a small instance.
// budget.go says how much each does, and cache.go keeps them from doing it twice.
//
// [ExamineSpoil] tests what the formula for the strategy spoil assumes (spoil.go).
//
// [NewSurvey] is the evidence for the property forgery, which is about every
// strategy. It puts all forgeries within two edits of a genuine certificate to the
// checks. [ExamineForgeries] does that on a small instance. survey.go has the argument.
//
// # Changing the protocol
//
// If you change the protocol on purpose, every check reports a mismatch. That is
// right until the formulas model the change. Then make it in predict.go too, and add
// a family of cases for any new step.
package premises
