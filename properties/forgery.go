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
	votes, declared, m := c.Votes(), x.Declared(c.Owner), x.Config().M
	malformed := isMalformed(x.Protocol, c, votes)
	var flaws Flaws
	for i, found := range [...]bool{
		malformed,
		!malformed && c.K != x.Rules().Tally(c.Owner, total(votes, m), m),
		!subset(votes, declared),
		!subset(declared, votes),
		x.IsFaulty(c.Owner),
		x.IsHonest(c.Owner) && !same(c, x.Own(c.Owner)),
	} {
		if found {
			flaws |= 1 << i
		}
	}
	return flaws
}

func isMalformed(p *model.Protocol, c model.Certificate, votes []model.Vote) bool {
	cfg := p.Config()
	outside := func(x int32, most int) bool { return x < 1 || int(x) > most }
	for i, v := range votes {
		twin := func(w model.Vote) bool { return w.Voter == v.Voter && w.Round == v.Round }
		// Votes come in order, so a twin is next to it.
		if outside(int32(v.Voter), cfg.N) || outside(int32(v.Round), cfg.Q) || v.Value >= cfg.M || i > 0 && twin(votes[i-1]) {
			return true
		}
	}
	return c.K >= cfg.M || outside(int32(c.Color), p.Colors()) || outside(int32(c.Owner), cfg.N)
}

// total takes votes below m, which is at most 2^63.
func total(votes []model.Vote, m model.Residue) (sum model.Residue) {
	for _, v := range votes {
		sum = (sum + v.Value) % m
	}
	return sum
}

func same(c, d model.Certificate) bool {
	return c == d || c.K == d.K && c.Color == d.Color && c.Owner == d.Owner && slices.Equal(c.Votes(), d.Votes())
}

// subset takes two lists in the same order.
func subset(some, all []model.Vote) bool {
	for _, v := range some {
		i := slices.Index(all, v)
		if i < 0 {
			return false
		}
		all = all[i:]
	}
	return true
}
