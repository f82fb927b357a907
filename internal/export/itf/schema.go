package itf

import "github.com/fairgossip/fairgossip/model"

type trace struct {
	Meta   meta     `json:"#meta"`
	Vars   []string `json:"vars"`
	States []state  `json:"states"`
}

type meta struct {
	Format      string            `json:"format"`
	Source      string            `json:"source"`
	Description string            `json:"description"`
	Status      string            `json:"status"`
	VarTypes    map[string]string `json:"varTypes"`
}

// instance is variables that never change. The format has parameters for those, but its readers refuse them.
type instance struct {
	N        integer     `json:"N"`
	Q        integer     `json:"Q"`
	M        modulus     `json:"M"`
	Checks   set[string] `json:"Checks"`
	Sealed   bool        `json:"Sealed"`
	TieBreak bool        `json:"TieBreak"`
	Loss     string      `json:"Loss"`
	// These are large, so they are empty after the first state.
	Declared  function[integer, list[ballot]] `json:"Declared"`
	Neighbors function[integer, set[integer]] `json:"Neighbors"`
}

type state struct {
	Meta struct {
		Index int `json:"index"`
	} `json:"#meta"`
	instance
	Phase        string                        `json:"phase"`
	Round        integer                       `json:"round"`
	Agents       function[integer, agent]      `json:"agents"`
	Messages     set[message]                  `json:"messages"`
	Deviations   list[string]                  `json:"deviations"`
	Certificates function[string, certificate] `json:"certificates"`
}

// varTypes is in Apalache's notation. Its reader of traces takes a record's type in brackets, and not in braces.
func varTypes(cfg model.Config) map[string]string {
	const (
		ballotsType = "Seq([ to: Int, vote: Int ])"
		votesType   = "Seq([ voter: Int, round: Int, vote: Int ])"
		agentType   = "[ role: Str, color: Str, heard: Set(Int), silent: Set(Int), tally: Int, " +
			"holds: Str, status: Str, decided: Str ]"
		messageType = "[ kind: Str, lost: Bool, from: Int, to: Int, intention: " + ballotsType +
			", votes: Seq(Int), certificate: Str ]"
		certificateType = "[ k: Int, color: Str, owner: Int, forged: Bool, votes: " + votesType + " ]"
	)
	modulusType := "Int"
	if modulus(cfg.M).isText() {
		modulusType = "Str"
	}
	return map[string]string{
		"N":            "Int",
		"Q":            "Int",
		"M":            modulusType,
		"Checks":       "Set(Str)",
		"Sealed":       "Bool",
		"TieBreak":     "Bool",
		"Loss":         "Str",
		"Declared":     "Int -> " + ballotsType,
		"Neighbors":    "Int -> Set(Int)",
		"phase":        "Str",
		"round":        "Int",
		"agents":       "Int -> " + agentType,
		"messages":     "Set(" + messageType + ")",
		"deviations":   "Seq(Str)",
		"certificates": "Str -> " + certificateType,
	}
}

type agent struct {
	Role    string       `json:"role"`
	Color   string       `json:"color"`
	Heard   set[integer] `json:"heard"`  // the peers whose lists are in its ledger
	Silent  set[integer] `json:"silent"` // those that it marked silent
	Tally   integer      `json:"tally"`
	Holds   string       `json:"holds"`
	Status  string       `json:"status"`
	Decided string       `json:"decided"`
}

type ballot struct {
	To   integer `json:"to"`
	Vote integer `json:"vote"`
}

type vote struct {
	Voter integer `json:"voter"`
	Round integer `json:"round"`
	Vote  integer `json:"vote"`
}

type certificate struct {
	K      integer    `json:"k"`
	Color  string     `json:"color"`
	Owner  integer    `json:"owner"`
	Forged bool       `json:"forged"`
	Votes  list[vote] `json:"votes"` // not a set, as a forgery may repeat one
}

// message has one type for all phases. The fields that do not apply are empty.
type message struct {
	Kind        string        `json:"kind"`
	Lost        bool          `json:"lost"`
	From        integer       `json:"from"`
	To          integer       `json:"to"`
	Intention   list[ballot]  `json:"intention"`
	Votes       list[integer] `json:"votes"`
	Certificate string        `json:"certificate"`
}
