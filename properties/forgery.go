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
func FlawsOf(x *model.Execution, c model.Certificate) Flaws {
	votes, declared, m := c.Votes(), x.Declared(c.Owner), x.Config().M
	// Not by Equal, which the rules use: a fault in that must not hide itself.
	differs := func(own model.Certificate) bool {
		return own.K != c.K || own.Color != c.Color || !slices.Equal(own.Votes(), votes)
	}
	var flaws Flaws
	for i, found := range [...]bool{
		!x.WellFormed(c),
		x.WellFormed(c) && c.K != x.Rules().Tally(c.Owner, c.Sum(m), m),
		!subset(votes, declared),
		!subset(declared, votes),
		x.IsFaulty(c.Owner),
		x.IsHonest(c.Owner) && differs(x.Own(c.Owner)),
	} {
		if found {
			flaws |= 1 << i
		}
	}
	return flaws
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
