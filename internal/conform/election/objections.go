package election

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// Clause is one reason for a check to reject a certificate. Clauses name corners and
// explain failures. They never decide a reply: the model says only which checks fire.
type Clause struct {
	Checks model.Checks
	Text   string // follows "a certificate that"
}

// The clauses.
var (
	WrongSum      = Clause{model.Sum, "has a k that is not the sum of its votes"}
	ColorZero     = Clause{model.Sum, "has the colour 0"}
	ColorTooHigh  = Clause{model.Sum, "has a colour above the last"}
	OwnerZero     = Clause{model.Sum, "bears the label 0"}
	OwnerTooHigh  = Clause{model.Sum, "bears a label above n"}
	VoterZero     = Clause{model.Sum, "has a vote from agent 0"}
	VoterTooHigh  = Clause{model.Sum, "has a vote from a label above n"}
	RoundZero     = Clause{model.Sum, "has a vote in round 0"}
	RoundTooHigh  = Clause{model.Sum, "has a vote in a round above q"}
	ValueTooHigh  = Clause{model.Sum, "has a vote of m or more"}
	RepeatedVote  = Clause{model.Sum, "has the same vote twice"}
	TwoVotesAtOne = Clause{model.Sum, "has two different votes with one voter and round"}

	SilentVoter    = Clause{model.Votes, "has a vote from a peer that was silent or sent a malformed list"}
	UndeclaredVote = Clause{model.Votes, "has a vote that its voter did not declare for that label"}
	ChangedVote    = Clause{model.Votes | model.Omissions, "has another vote in place of the one declared"}
	OmittedVote    = Clause{model.Omissions, "lacks a vote that was declared for its label"}

	SilentOwner = Clause{model.Owner, "bears the label of a peer that was silent or sent a malformed list"}
	OwnLabel    = Clause{model.Owner, "bears the agent's label and is not its own"}
)

// Objection is a clause that applies.
type Objection struct {
	Clause
	Pulled model.Round // the round of the ledger's line that shows it, or 0 if it needs none
	Vote   lines.Vote  // the one that it is about, if any; of an omitted one, only the voter and round
}

// Objections lists what all four checks have against the final certificate, whichever are on.
func (r *Record) Objections() []Objection { return r.ObjectionsTo(r.Final()) }

// ObjectionsTo lists what they would have against any certificate.
func (r *Record) ObjectionsTo(c lines.Certificate) []Objection {
	c.Votes = c.SortedVotes()
	found := r.malformations(c)
	if c.Owner == r.Agent && !c.Equal(r.Own()) {
		found = append(found, Objection{Clause: OwnLabel})
	}
	for i, line := range r.Ledger {
		for _, objection := range r.contradictions(c, line) {
			objection.Pulled = model.Round(i + 1)
			found = append(found, objection)
		}
	}
	return found
}

// malformations needs the votes sorted.
func (r *Record) malformations(c lines.Certificate) []Objection {
	cfg := r.Config
	var found []Objection
	var vote lines.Vote
	note := func(clause Clause, applies bool) {
		if applies {
			found = append(found, Objection{Clause: clause, Vote: vote})
		}
	}
	note(WrongSum, c.K != c.Sum(cfg.M))
	note(ColorZero, c.Color == 0)
	note(ColorTooHigh, int(c.Color) > r.Colors)
	note(OwnerZero, c.Owner == 0)
	note(OwnerTooHigh, int(c.Owner) > cfg.N)
	votes := c.Votes
	for i := range votes {
		vote = votes[i]
		note(VoterZero, vote.Voter == 0)
		note(VoterTooHigh, int(vote.Voter) > cfg.N)
		note(RoundZero, vote.Round == 0)
		note(RoundTooHigh, int(vote.Round) > cfg.Q)
		note(ValueTooHigh, vote.Value >= cfg.M)
		if i > 0 && votes[i-1].Voter == vote.Voter && votes[i-1].Round == vote.Round {
			note(RepeatedVote, votes[i-1] == vote)
			note(TwoVotesAtOne, votes[i-1] != vote)
		}
	}
	return found
}

func (r *Record) contradictions(c lines.Certificate, line LedgerLine) []Objection {
	var found []Objection
	if line.Silent && line.Voter == c.Owner {
		found = append(found, Objection{Clause: SilentOwner})
	}
	isDeclared := func(round model.Round) bool {
		return !line.Silent && round >= 1 && int(round) <= len(line.List) && line.List[round-1].To == c.Owner
	}
	var shown []lines.Vote
	for _, v := range c.Votes {
		if v.Voter == line.Voter {
			shown = append(shown, v)
		}
	}
	isAsDeclared := func(v lines.Vote) bool { return isDeclared(v.Round) && line.List[v.Round-1].Holds(r.ID, v) }
	for _, v := range shown {
		isGenuineTwin := func(other lines.Vote) bool { return other.Round == v.Round && isAsDeclared(other) }
		switch {
		case isAsDeclared(v):
		case line.Silent:
			found = append(found, Objection{Clause: SilentVoter, Vote: v})
		case isDeclared(v.Round) && !slices.ContainsFunc(shown, isGenuineTwin):
			found = append(found, Objection{Clause: ChangedVote, Vote: v})
		default:
			found = append(found, Objection{Clause: UndeclaredVote, Vote: v})
		}
	}
	for i := range line.List {
		declared := lines.Vote{Vote: model.Vote{Voter: line.Voter, Round: model.Round(i + 1)}}
		isShown := slices.ContainsFunc(shown, func(v lines.Vote) bool { return v.Round == declared.Round })
		if isDeclared(declared.Round) && !isShown {
			found = append(found, Objection{Clause: OmittedVote, Vote: declared})
		}
	}
	return found
}
