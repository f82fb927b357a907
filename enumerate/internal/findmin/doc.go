// Package findmin counts the ways for the Find-Min phase to go, from weighted
// starting states to the states after q rounds.
//
// In a round each agent pulls one of the n labels, and adopts what that peer held
// when the round began if it is lower. So an agent's label makes no difference,
// and a state need only say how many agents hold each certificate that is live,
// which means that someone still holds it. Certificates with equal k form a rank.
//
// # Two kinds of state
//
// [OverRanks] is for certificates that are all alike, apart from one forgery. Its
// states can be numbered in advance, so a round is arithmetic on one flat table.
// [OverLines] also tells certificates apart, and lets a forgery or a member stand
// anywhere. It has to discover its states, and is slower for its size.
//
// # A round
//
// To play all agents at once would give a state thousands of successors. So both
// play a round in turns, from the highest k down: one rank a turn, or one
// certificate a turn. In the middle of a round the agents are in three groups:
//
//   - The stack is the low end of the state, which has yet to play.
//   - The cap is the high end, which has played.
//   - The movers have pulled someone lower, and it is not yet settled whom.
//
// In its turn, the top of the stack joins the cap. Each of its holders either
// stays, with n − below peers to choose from, where below counts the agents with a
// lower k; or it leaves, and becomes a mover. Each mover either lands on a
// certificate, with as many peers to choose from as that had holders, or goes on
// moving. All who are left land in the last turn. Every pull is thus counted once:
// the turns only reorder the factors of a product.
//
// # Files
//
//   - phase.go: what both kinds of run take and return. Start here.
//   - ranks.go and space.go: the states of [OverRanks], and their numbers.
//   - ranks_round.go and ranks_run.go: one round over them, and the whole phase.
//   - lines.go, lines_round.go and lines_run.go: the same for [OverLines].
//   - modular.go: how weights of thousands of bits are computed a word at a time.
package findmin
