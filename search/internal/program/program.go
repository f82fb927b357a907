// Package program is the language of the strategies that the search tries: its
// grammar, its file, its sentences, and the player that runs it.
package program

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
)

// Program is a strategy as data. Members follow the protocol wherever no step
// says otherwise. Its steps are in the order of their verbs, and never change.
type Program []Step

// Step is one part of a program. No step is a whole attack.
type Step struct {
	Verb  Verb
	Words [fields]Word // "" in a field that the verb lacks

	// These belong to Forge.
	Edits Edits
	Sure  int // the least chance of passing Verification, in percent
}

// Verb is what a step does.
type Verb uint8

// The verbs, in the order in which they come into play.
const (
	Address Verb = iota // Commitment: change ballots in a member's list
	Read                // Commitment: pull lists that are still unread
	Hush                // Commitment: give no answer
	Vote                // Voting: push something other than the ballot
	Forge               // after Voting: hold the best certificate that passes
	Revisit             // Find-Min: pull those who got other votes than were declared
	Insist              // Find-Min: adopt nothing
	Rest                // Coherence: push nothing
	verbs
)

// field is a blank that a word fills.
type field uint8

const (
	by field = iota
	when
	rounds
	to
	value
	fields
)

// Word fills a field.
type Word string

const (
	all    Word = "all"
	first  Word = "first"
	others Word = "others"
	last   Word = "last"
	later  Word = "later"

	start   Word = "start"
	unasked Word = "unasked"
	always  Word = "always"

	same   Word = "same"
	self   Word = "self"
	rivals Word = "rivals"
	faulty Word = "faulty"
	nobody Word = "nobody"

	more  Word = "more"
	zero  Word = "zero"
	best  Word = "best"
	worst Word = "worst"
)

var (
	fieldNames = [fields]string{"by", "when", "rounds", "to", "value"}
	anyMembers = []Word{all, first, others}
	anyRounds  = []Word{all, first, last, later}
)

// grammar lists the words that each verb takes. The first is the default, and the plainest.
var grammar = [verbs]struct {
	name  string
	words [fields][]Word
}{
	Address: {"address", [fields][]Word{
		by: anyMembers, when: {start, unasked, always}, rounds: anyRounds,
		to: {same, self, first, rivals, faulty}, value: {same, zero, best, worst},
	}},
	Read: {"read", [fields][]Word{by: anyMembers}},
	Hush: {"hush", [fields][]Word{by: anyMembers, rounds: anyRounds}},
	Vote: {"vote", [fields][]Word{
		by: anyMembers, rounds: anyRounds,
		to: {same, self, first, rivals, nobody}, value: {same, more, zero, best, worst},
	}},
	Forge:   {name: "forge"},
	Revisit: {"revisit", [fields][]Word{by: anyMembers}},
	Insist:  {"insist", [fields][]Word{by: anyMembers}},
	Rest:    {"rest", [fields][]Word{by: anyMembers}},
}

// Edits is a set of the ways in which Forge may change a certificate.
type Edits uint16

const (
	restore Edits = 1 << iota // put the votes as they were declared
	claim                     // state a k that is not the tally
	drop                      // leave votes out
	invent                    // add votes in a member's name
	alter                     // change the values of votes
	ascribe                   // add votes in any other name
	repeat                    // count votes again
	nudge                     // move the sum in many small steps, by changing votes or adding them
	recolor                   // change the colour
	relabel                   // use a label that no active agent has
	borrow                    // start from a rival's certificate, in a member's colour

	// AllEdits is every one of them.
	AllEdits Edits = 1<<iota - 1
)

var editNames = [...]string{"restore", "claim", "drop", "invent", "alter", "ascribe", "repeat", "nudge", "recolor", "relabel", "borrow"}

// maxSteps limits a program.
const maxSteps = 16

// New returns a step with its defaults.
func New(verb Verb) Step {
	s := Step{Verb: verb}
	for f, words := range grammar[verb].words {
		if len(words) > 0 {
			s.Words[f] = words[0]
		}
	}
	return s
}

// With returns p and more steps, as far as there is room. Each stands once.
func (p Program) With(steps ...Step) Program {
	p = slices.Clone(p)
	for _, s := range steps {
		if len(p) < maxSteps && !slices.Contains(p, s) {
			p = append(p, s)
		}
	}
	slices.SortStableFunc(p, func(a, b Step) int { return cmp.Compare(a.Verb, b.Verb) })
	return p
}

// Edits returns those that p may make.
func (p Program) Edits() Edits {
	if i := p.find(Forge); i >= 0 {
		return p[i].Edits
	}
	return 0
}

// WithEdits returns p with other edits, if it forges.
func (p Program) WithEdits(edits Edits) Program {
	if i := p.find(Forge); i >= 0 {
		p = slices.Clone(p)
		p[i].Edits = edits
	}
	return p
}

func (p Program) find(verb Verb) int {
	return slices.IndexFunc(p, func(s Step) bool { return s.Verb == verb })
}

// Name carries a digest of the steps, so that a result cannot be continued with an edited file.
func (p Program) Name() string {
	digest := sha256.New()
	for _, s := range p {
		fmt.Fprintln(digest, s.line())
	}
	return fmt.Sprintf("program-%x", digest.Sum(nil)[:4])
}
