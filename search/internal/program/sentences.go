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
		unasked: "Throughout Commitment, until an honest agent asks for it",
		always:  "Throughout Commitment, whatever it has answered so far",
	},
	rounds: {all: "every round", first: "the first round", last: "the last round", later: "every round but the first"},
	to: {
		self:   "itself",
		first:  "the first member",
		rivals: "the rivals (the agents of other colours), one each and the most promising first",
		faulty: "the faulty agents, one each",
	},
	value: {
		more:  "one more than it declared",
		zero:  "0",
		best:  "the one that gives the receiver the best k, by the votes known so far",
		worst: "the one that gives the receiver the worst k, by the votes known so far",
	},
}

var editPhrases = [len(editNames)]string{
	"put the votes as they were declared",
	"claim a k that the votes do not give",
	"leave votes out",
	"invent votes in a member's name",
	"change the values of votes",
	"invent votes in a name outside the coalition",
	"count votes more than once",
	"move the sum in small steps, by changing votes or adding them",
	"change the colour",
	"use a label that no active agent has",
	"take a rival's certificate, pulled in Find-Min, and give it their own colour",
}

func (s Step) phrase(f field) string { return phrases[f][s.Words[f]] }

func (s Step) sentence() string {
	who := s.phrase(by)
	switch s.Verb {
	case Address:
		return fmt.Sprintf("%s, %s rewrites its list of votes for %s.%s", s.phrase(when), who, s.phrase(rounds), s.ballots())
	case Read:
		return fmt.Sprintf("In Commitment, %s pulls honest agents whose lists of votes the coalition has not yet read.", who)
	case Hush:
		return fmt.Sprintf("In %s of Commitment, %s stays silent when it is asked for its list of votes.", s.phrase(rounds), who)
	case Vote:
		if s.Words[to] == nobody {
			return fmt.Sprintf("In %s of Voting, %s withholds the vote that it declared.", s.phrase(rounds), who)
		}
		return fmt.Sprintf("In %s of Voting, %s departs from its list.%s", s.phrase(rounds), who, s.ballots())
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
		text = " It addresses the votes to " + whom + "."
	}
	if which := s.phrase(value); which != "" {
		text += " Each value is " + which + "."
	}
	return text
}

func (s Step) forgery() string {
	text := "After Voting, the members all hold the best certificate they have that can pass Verification."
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
		return strings.Join(items[:last], ", ") + " or " + items[last]
	}
	return items[0]
}
