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

var phrases = [fields]map[Word]string{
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

var whichVotes = map[Word]string{all: "all the votes", first: "the first vote", last: "the last vote", later: "all votes but the first"}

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
	switch s.Verb {
	case Address:
		return fmt.Sprintf("%s, %s rewrites %s in its list.%s", s.phrase(when), who, whichVotes[s.Words[rounds]], s.ballots())
	case Read:
		return fmt.Sprintf("In Commitment, %s pulls honest agents whose lists of votes the coalition has not yet read.", who)
	case Hush:
		return fmt.Sprintf("In %s of Commitment, %s stays silent when it is asked for its list of votes.", s.phrase(rounds), who)
	case Vote:
		if s.Words[to] == nobody {
			return fmt.Sprintf("In %s of Voting, %s withholds the vote that it declared.", s.phrase(rounds), who)
		}
		return fmt.Sprintf("In %s of Voting, %s pushes a vote that it did not declare.%s", s.phrase(rounds), who, s.ballots())
	case Forge:
		return s.forgery()
	case Revisit:
		return fmt.Sprintf("In Find-Min, %s first pulls the honest agents that did not get the votes it declared for them.", who)
	case Insist:
		return fmt.Sprintf("In Find-Min, %s keeps the coalition's certificate and adopts no other.", who)
	}
	return fmt.Sprintf("In Coherence, %s pushes nothing.", who)
}

func (s Step) ballots() (text string) {
	if whom := s.phrase(to); whom != "" {
		text = " Each such vote goes to " + whom + "."
	}
	if which := s.phrase(value); which != "" {
		text += " The value " + which + "."
	}
	return text
}

func (s Step) forgery() string {
	text := "After Voting, the members offer the best certificate that they can get past the checks."
	if s.Edits != 0 {
		text += " To make one, they may " + either(s.Edits.pick(editPhrases)) + "."
	}
	if s.Sure > 0 {
		text += fmt.Sprintf(" They want it to pass with a chance above %d%%.", s.Sure)
	}
	return text
}

func either(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + ", or " + items[last]
	}
	return items[0]
}
