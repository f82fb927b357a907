package document

// Screen is the short answer. To add to it, append a [Line] to an [Answer].
// Drawing keeps it within 24 lines of 80 columns, whatever it holds.
type Screen struct {
	Title   string // who takes part
	Setting string // the other parameters, and how the executions were covered

	// Table has the rows of a sweep, which may go beyond the screen, and Legend explains
	// its columns. A page leaves both out, as its sections have the rows in full.
	Table  Table
	Legend string

	Answers []Answer
}

// Answer settles one question, such as whether anyone can cheat.
type Answer struct {
	Headline string
	Tone     Tone
	Lines    []Line
}

// Line is one thing that an answer adds to its headline: some Text, a Trace or a Command.
type Line struct {
	Name, Verdict string // of a property, to stand before Text
	Text          string
	Trace         string // a path
	Command       Command
	Rank          Rank
}

// Tone returns that of the line's verdict.
func (l Line) Tone() Tone { return ToneOf(l.Verdict) }

// Rank says how soon a line gives way when the screen is full.
type Rank int

// The ranks, from the last to give way to the first.
const (
	Essential Rank = iota // a verdict, what limits it, or what to do about it
	Useful
	spacing // the empty lines between answers
	Extra
)

// Say adds a line of text, unless it is empty.
func (a *Answer) Say(rank Rank, text string) {
	if text != "" {
		a.Lines = append(a.Lines, Line{Text: text, Rank: rank})
	}
}

// Watch adds the way to replay a trace, unless its path is empty.
func (a *Answer) Watch(rank Rank, path string) {
	if path != "" {
		a.Lines = append(a.Lines, Line{Trace: path, Rank: rank})
	}
}

// Suggest adds a command, unless its line is empty.
func (a *Answer) Suggest(rank Rank, c Command) {
	if c.Line != "" {
		a.Lines = append(a.Lines, Line{Command: c, Rank: rank})
	}
}
