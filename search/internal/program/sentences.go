package program

import (
	"fmt"
	"strings"
)

// String tells p in plain sentences, a step to a line.
func (p Program) String() string {
	if len(p) == 0 {
		return "The members follow the protocol."
	}
	lines := make([]string, len(p))
	for i, s := range p {
		lines[i] = s.sentence()
	}
	return strings.Join(lines, "\n")
}

var phrases = [numFields]map[Word]string{
	by: {all: "each member", first: "the first member", others: "each member but the first"},
	when: {
		start:   "Before Commitment",
		unasked: "Throughout Commitment, until an honest agent asks for its list",
		always:  "Throughout Commitment, whatever it has answered so far",
	},
	rounds: {all: "every round", first: "the first round", last: "the last round", later: "every round but the first"},
	to: {
		self:   "the member itself",
		first:  "the first member",
		rivals: "a different rival (an agent whose colour no member has)",
		faulty: "a different faulty agent",
	},
	value: {
		more:  "is one more than was declared",
		zero:  "is 0",
		best:  "gives the receiver the best k, as far as the coalition knows the other votes",
		worst: "gives the receiver the worst k, as far as the coalition knows the other votes",
	},
}

// whichVotes words the rounds of an Address step, which are those of its votes.
var whichVotes = map[Word]string{
	all:   "all the votes",
	first: "the first vote",
	last:  "the last vote",
	later: "all votes but the first",
}

var editPhrases = [len(editNames)]string{
	"put back the votes that were declared",
	"claim a k that the votes do not give",
	"leave votes out",
	"invent votes in a member's name",
	"change the values of votes",
	"invent votes in a name outside the coalition",
	"count votes more than once",
	"move the sum in small steps, by changing votes or adding them",
	"change the colour",
	"use a label that no active agent has",
	"put their own colour on a rival's certificate when it reaches them in Find-Min",
}

func (s Step) phrase(f field) string { return phrases[f][s.Words[f]] }

func (s Step) sentence() string {
	who := s.phrase(by)
	during := s.phrase(rounds)
	switch s.Verb {
	case Address:
		votes := whichVotes[s.Words[rounds]]
		return fmt.Sprintf("%s, %s rewrites %s in its list.%s", s.phrase(when), who, votes, s.ballotSentences())
	case Read:
		return "In Commitment, " + who + " pulls honest agents whose lists of votes the coalition has not yet read."
	case Hush:
		return fmt.Sprintf("In %s of Commitment, %s stays silent when it is asked for its list of votes.", during, who)
	case Vote:
		if s.Words[to] == nobody {
			return fmt.Sprintf("In %s of Voting, %s withholds the vote that it declared.", during, who)
		}
		return fmt.Sprintf("In %s of Voting, %s pushes a vote that it did not declare.%s",
			during, who, s.ballotSentences())
	case Forge:
		return s.forgeSentences()
	case Revisit:
		return "In Find-Min, " + who + " first pulls the honest agents that did not get the votes it declared for them."
	case Insist:
		return "In Find-Min, " + who + " keeps the coalition's certificate and adopts no other."
	default: // Rest
		return "In Coherence, " + who + " pushes nothing."
	}
}

// ballotSentences says how the receiver and the value of a vote change, if they do.
func (s Step) ballotSentences() string {
	text := ""
	if s.Words[to] != same {
		text += " Each such vote goes to " + s.phrase(to) + "."
	}
	if s.Words[value] != same {
		text += " The value " + s.phrase(value) + "."
	}
	return text
}

func (s Step) forgeSentences() string {
	text := "After Voting, the members offer the best certificate that they can get past the checks."
	if s.Edits != 0 {
		text += " To make one, they may " + either(s.Edits.pick(editPhrases)) + "."
	}
	if s.Sure > 0 {
		text += fmt.Sprintf(" They want it to pass with a chance above %d%%.", s.Sure)
	}
	return text
}

// either joins one or more items, as in "a, b, or c".
func either(items []string) string {
	end := len(items) - 1
	if end == 0 {
		return items[0]
	}
	return strings.Join(items[:end], ", ") + ", or " + items[end]
}
