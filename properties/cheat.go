package properties

// BestCheat says, from both sides, how often some member's colour can win: the
// best strategy known, and a ceiling that no strategy can pass.
type BestCheat struct {
	Verdict Safety   `json:"verdict"`
	Share   float64  `json:"share"`   // of the members' colours
	Ceiling *float64 `json:"ceiling"` // nil where none is known
	Detail  string   `json:"detail"`  // the reason for the verdict, and the remedy

	// EachAgent is an upper bound on the chance that a given honest agent decides on a member's
	// colour, whatever the others do. It is nil where none is known, as without the alarm.
	EachAgent *float64 `json:"each_agent"`

	// These are zero unless a strategy is shown to beat the share.
	Strategy string       `json:"strategy,omitempty"`
	Wins     *Probability `json:"wins,omitempty"`
	Trace    string       `json:"trace,omitempty"` // in which it steals the election
}

// Safety is the verdict on the best cheat.
type Safety string

// The verdicts on the best cheat.
const (
	Safe    Safety = "safe"    // the ceiling is at most the share plus ε
	Exposed Safety = "exposed" // a strategy is shown to win more than that
	Open    Safety = "open"    // neither
)
