package program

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
	numVerbs
)

// field is a setting of a step, such as by=.
type field uint8

const (
	by     field = iota // which members take the step
	when                // how late a list may still be rewritten
	rounds              // the rounds in which it is taken, or whose votes it changes
	to                  // whom the votes go to
	value               // what the votes are
	numFields
)

// Word is the value of a field.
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
	fieldNames = [numFields]string{"by", "when", "rounds", "to", "value"}
	anyMembers = []Word{all, first, others}
	anyRounds  = []Word{all, first, last, later}
)

// grammar lists the words that each verb takes. The first is the default, and the plainest.
var grammar = [numVerbs]struct {
	name  string
	words [numFields][]Word
}{
	Address: {"address", [numFields][]Word{
		by: anyMembers, when: {start, unasked, always}, rounds: anyRounds,
		to: {same, self, first, rivals, faulty}, value: {same, zero, best, worst},
	}},
	Read: {"read", [numFields][]Word{by: anyMembers}},
	Hush: {"hush", [numFields][]Word{by: anyMembers, rounds: anyRounds}},
	Vote: {"vote", [numFields][]Word{
		by: anyMembers, rounds: anyRounds,
		to: {same, self, first, rivals, nobody}, value: {same, more, zero, best, worst},
	}},
	Forge:   {name: "forge"},
	Revisit: {"revisit", [numFields][]Word{by: anyMembers}},
	Insist:  {"insist", [numFields][]Word{by: anyMembers}},
	Rest:    {"rest", [numFields][]Word{by: anyMembers}},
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

// editNames are in the order of the bits.
var editNames = [...]string{
	"restore", "claim", "drop", "invent", "alter", "ascribe", "repeat", "nudge", "recolor", "relabel", "borrow",
}

// has reports whether e has any of the given edits.
func (e Edits) has(edits Edits) bool { return e&edits != 0 }

// pick returns, from a text for each edit, those of the edits in e.
func (e Edits) pick(texts [len(editNames)]string) []string {
	var picked []string
	for i, text := range texts {
		if e.has(1 << i) {
			picked = append(picked, text)
		}
	}
	return picked
}
