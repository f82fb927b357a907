package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/model"
)

// requirements are what each standard check asks of a certificate.
var requirements = []struct {
	check model.Checks
	text  string
}{
	{model.Sum, "k must be the sum of well-formed votes"},
	{model.Votes, "each vote must be one that its voter declared"},
	{model.Omissions, "no declared vote may be missing"},
	{model.Owner, "the agent named in a certificate must not be silent, and must know it as its own"},
}

// describeChecks names some checks, and explains those that are standard.
func (s *Story) describeChecks(checks model.Checks) string {
	var parts []string
	for _, r := range requirements {
		if checks&r.check == 0 {
			continue
		}
		part := fmt.Sprintf("the check “%v”", r.check)
		isChanged := s.changesChecks() || (r.check == model.Sum && s.Changes("Tally"))
		if !isChanged {
			part += " (" + r.text + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " and ")
}

// catchers are the honest agents that a check makes fail.
func (s *Story) catchers() []model.Agent {
	return lists.Filter(s.End.Honest(), func(u model.Agent) bool { return s.End.Decision(u).Caught != 0 })
}

// Objections returns the checks, on or off, that c fails against the answer to a pull in a round of Commitment.
func (s *Story) Objections(c model.Certificate, round model.Round, pull Exchange) model.Checks {
	return s.End.Rules().Audit(&c, ledgerEntry(c.Owner, round, pull))
}

// ledgerEntry is what a pull in Commitment tells of the votes for a label.
func ledgerEntry(label model.Agent, round model.Round, pull Exchange) model.Entry {
	entry := model.Entry{Round: round, Voter: pull.To, Silent: pull.Content == nil}
	if entry.Silent {
		return entry
	}
	for voteRound, value := range pull.Content.Intention.For(label) {
		entry.Declared = append(entry.Declared, model.Vote{Voter: pull.To, Round: voteRound, Value: value})
	}
	return entry
}

// objection is a pull in Commitment by which a check that is on rejects the puller's last certificate.
type objection struct {
	Exchange
	round model.Round
}

// firstObjection returns that of agent u, or nil if its ledger has none.
func (s *Story) firstObjection(u model.Agent) *objection {
	held := s.End.Held(u)
	for _, r := range s.roundsOf(model.Commitment) {
		for _, pull := range r.Exchanges() {
			if pull.From == u && s.Objections(held, r.Number, pull)&s.End.Config().Verify != 0 {
				return &objection{Exchange: pull, round: r.Number}
			}
		}
	}
	return nil
}

// whoCatchesWhat says which certificate is caught, by whom and why.
func (s *Story) whoCatchesWhat() string {
	catchers := s.catchers()
	u := catchers[0]
	c := s.End.Held(u)
	checks := s.describeChecks(s.End.Decision(u).Caught)
	text := fmt.Sprintf("Agent %d catches %s by %s. %s", u, s.Name(c), checks, s.evidence(u, c))

	others := lists.Filter(catchers[1:], func(v model.Agent) bool { return s.End.Held(v).Equal(c) })
	if len(others) > 0 {
		text += fmt.Sprintf(" It is also caught by %s.", agents(others))
	}
	return text
}

// evidence is what agent u knows against c, which it has caught.
func (s *Story) evidence(u model.Agent, c model.Certificate) string {
	if o := s.firstObjection(u); o != nil {
		return s.ledgerEvidence(o, c)
	}
	switch {
	case s.changesChecks():
		return "That is the finding of the changed checks."
	case s.End.Decision(u).Caught&model.Sum == 0:
		return s.Name(c) + " is in its own name, but is not the certificate that it made."
	case !s.End.WellFormed(c):
		return s.Name(c) + " is malformed."
	}
	return fmt.Sprintf("%s claims k = %d, but its votes give %d.", s.Name(c), c.K, s.tally(c))
}

// ledgerEvidence sets what a voter said in Commitment against what c says of that voter.
func (s *Story) ledgerEvidence(o *objection, c model.Certificate) string {
	voter := o.To
	isSilent := o.Content == nil

	var said string
	switch {
	case s.roundsOf(model.Commitment)[o.round-1].Stopped[voter]:
		said = "gave it no answer, having crashed"
	case o.Lost != nil:
		said = "seemed silent to it, as a message was lost"
	case isSilent:
		said = "gave it no answer"
	default:
		declared := ledgerEntry(c.Owner, o.round, o.Exchange).Declared
		said = fmt.Sprintf("showed it a list that gives agent %d %s", c.Owner, votesOfOne(declared))
	}

	var claimed string
	if isSilent && voter == c.Owner {
		claimed = "is in that agent's name"
	} else {
		claimed = fmt.Sprintf("has %s from agent %d", votesOfOne(votesBy(voter, c.Votes())), voter)
	}

	text := fmt.Sprintf("In Commitment agent %d %s, and %s %s.", voter, said, s.Name(c), claimed)
	if !isSilent && !slices.Equal(o.Content.Intention.Ballots(), s.Declarations()[voter]) {
		text += fmt.Sprintf(" Agent %d had given a different answer before.", voter)
	}
	return text
}

func votesBy(voter model.Agent, all []model.Vote) []model.Vote {
	return lists.Filter(all, func(v model.Vote) bool { return v.Voter == voter })
}
