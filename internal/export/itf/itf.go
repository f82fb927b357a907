// Package itf writes a replayed trace in the Informal Trace Format of Apalache's ADR-015.
package itf

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Every state repeats every ledger, so a file grows with n·q².
const (
	maxAgents = 2000
	maxSize   = 250_000
)

// Fits fails if an instance is too large to export.
func Fits(cfg model.Config) error {
	if declined := options.Declined(cfg, options.Sealed, options.TieBreak, options.Loss, options.Graph); len(declined) > 0 {
		return fmt.Errorf("an ITF trace cannot show %s: use check replay", strings.Join(declined, " or "))
	}
	if cfg.N > maxAgents || cfg.N*cfg.Q*cfg.Q > maxSize {
		return fmt.Errorf("an ITF trace holds at most %s agents and n·q² = %s: export a smaller trace, or use check replay",
			words.Commas(maxAgents), words.Commas(maxSize))
	}
	return nil
}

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
func varTypes() map[string]string {
	return map[string]string{
		"N": "Int", "Q": "Int", "M": "Int", "Checks": "Set(Str)", "Sealed": "Bool", "TieBreak": "Bool", "Loss": "Str",
		"Declared":     "Int -> Seq([ to: Int, vote: Int ])",
		"Neighbors":    "Int -> Set(Int)",
		"phase":        "Str",
		"round":        "Int",
		"agents":       "Int -> [ role: Str, color: Str, heard: Set(Int), silent: Set(Int), tally: Int, holds: Str, status: Str, decided: Str ]",
		"messages":     "Set([ kind: Str, lost: Bool, from: Int, to: Int, intention: Seq([ to: Int, vote: Int ]), votes: Seq(Int), certificate: Str ])",
		"deviations":   "Seq(Str)",
		"certificates": "Str -> [ k: Int, color: Str, owner: Int, forged: Bool, votes: Seq([ voter: Int, round: Int, vote: Int ]) ]",
	}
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

// Encode returns the initial state, then one for each step. The source names the trace's file.
func Encode(s *story.Story, source string) ([]byte, error) {
	t := trace{
		Meta: meta{Format: "ITF", Source: source, Description: s.Title() + " " + s.Moral(), Status: "ok", VarTypes: varTypes()},
		Vars: slices.Sorted(maps.Keys(varTypes())),
	}
	if len(s.Facts.Violated()) > 0 {
		t.Meta.Status = "violation"
	} else if s.Verdict() == properties.Unknown {
		t.Meta.Status = "unknown"
	}
	w := newWalk(s)
	if w.instance.M.isText {
		t.Meta.VarTypes["M"] = "Str"
	}
	for i, step := range slices.Concat([]story.Step{{Stage: "Start"}}, s.Steps()) {
		t.States = append(t.States, w.after(step))
		t.States[i].Meta.Index = i
	}
	t.States[0].Declared, t.States[0].Neighbors = w.declared(), w.neighbors()
	data, err := json.Marshal(t)
	return append(data, '\n'), err
}

func ballots(all []model.Ballot) (l list[ballot]) {
	for _, b := range all {
		l = append(l, ballot{big(b.To), big(b.Value)})
	}
	return l
}

func certificateOf(x *model.Execution, c model.Certificate) certificate {
	out := certificate{K: big(c.K), Color: colorName(x, c.Color), Owner: big(c.Owner), Forged: properties.FlawsOf(x, c) != 0}
	for _, v := range c.Votes() {
		out.Votes = append(out.Votes, vote{big(v.Voter), big(v.Round), big(v.Value)})
	}
	return out
}
