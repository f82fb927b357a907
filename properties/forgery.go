package properties

import (
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/model"
)

// Flaws is the set of reasons for which a certificate is forged.
type Flaws uint8

// The flaws.
const (
	Malformed Flaws = 1 << iota
	WrongSum
	UndeclaredVote
	OmittedVote
	FaultyLabel
	Impersonation
)

var flawTexts = [...]string{
	"it is malformed",
	"k is not the sum of its votes",
	"it has a vote that was not declared",
	"it lacks a declared vote",
	"it bears a faulty agent's label",
	"it bears an honest agent's label but is not that agent's certificate",
}

func (f Flaws) String() string {
	var texts []string
	for i, text := range flawTexts {
		if f&(1<<i) != 0 {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, "; ")
}

// FlawsOf says why c would be forged in an execution that has run, or is 0. It
// knows everything that was declared, which no single agent does.
//
// The verifier is on trial, so nothing here calls it or its helpers: not
// WellFormed, Sum or Equal. Tally is not a check: it says what k is.
func FlawsOf(x *model.Execution, c model.Certificate) Flaws {
	m := x.Config().M
	votes := c.Votes()
	declared := x.Declared(c.Owner)
	var flaws Flaws
	if isMalformed(x.Protocol, c, votes) {
		flaws |= Malformed
	} else if c.K != x.Rules().Tally(c.Owner, total(votes, m), m) {
		flaws |= WrongSum
	}
	if !isSubset(votes, declared) {
		flaws |= UndeclaredVote
	}
	if !isSubset(declared, votes) {
		flaws |= OmittedVote
	}
	if x.IsFaulty(c.Owner) {
		flaws |= FaultyLabel
	}
	if x.IsHonest(c.Owner) && !sameCertificate(c, x.Own(c.Owner)) {
		flaws |= Impersonation
	}
	return flaws
}

func isMalformed(p *model.Protocol, c model.Certificate, votes []model.Vote) bool {
	cfg := p.Config()
	for i, v := range votes {
		if isOutside(v.Voter, cfg.N) || isOutside(v.Round, cfg.Q) || v.Value >= cfg.M {
			return true
		}
		// Votes come in order, so two with one voter and round are next to each other.
		if i > 0 && votes[i-1].Voter == v.Voter && votes[i-1].Round == v.Round {
			return true
		}
	}
	return c.K >= cfg.M || isOutside(c.Color, p.Colors()) || isOutside(c.Owner, cfg.N)
}

// isOutside reports whether x is not from 1 to most.
func isOutside[T model.Agent | model.Round | model.Color](x T, most int) bool {
	return x < 1 || int(x) > most
}

// total takes votes below m, which is at most 2^63.
func total(votes []model.Vote, m model.Residue) model.Residue {
	var sum model.Residue
	for _, v := range votes {
		sum = (sum + v.Value) % m
	}
	return sum
}

func sameCertificate(c, d model.Certificate) bool {
	if c == d {
		return true // without listing the votes
	}
	return c.K == d.K && c.Color == d.Color && c.Owner == d.Owner && slices.Equal(c.Votes(), d.Votes())
}

// isSubset takes two lists in the same order.
func isSubset(some, all []model.Vote) bool {
	for _, v := range some {
		i := slices.Index(all, v)
		if i < 0 {
			return false
		}
		all = all[i:]
	}
	return true
}
