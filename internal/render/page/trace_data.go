package page

import (
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

// trace is all that the viewer's script knows. It only draws: every judgement
// is made here. Residues are strings, since they can pass 2⁵³.
type trace struct {
	Name         string                 `json:"name"`
	Headline     string                 `json:"headline"`
	Badge        string                 `json:"badge"`
	Tone         string                 `json:"tone"`
	Setting      string                 `json:"setting"`
	Caveat       string                 `json:"caveat"`
	Conclusion   string                 `json:"conclusion"`
	Command      string                 `json:"command"`
	Q            int                    `json:"q"`
	Tally        string                 `json:"tally"` // how k follows from the votes
	Sealed       bool                   `json:"sealed"`
	Lossy        bool                   `json:"lossy"`
	Resent       bool                   `json:"resent"`
	Alarm        bool                   `json:"alarm"`
	MayStop      bool                   `json:"crashing"`
	Graph        bool                   `json:"graph"`
	Moments      []story.Moment         `json:"moments"`
	Start        int                    `json:"start"`              // the index of the step to open on
	Drawings     []drawing              `json:"drawings,omitempty"` // of a graph
	Agents       []agent                `json:"agents"`             // from label 1
	Steps        []step                 `json:"steps"`              // none if the story cannot be told
	Certificates map[string]certificate `json:"certificates"`
}

type agent struct {
	Role      string         `json:"role"`
	Name      string         `json:"name,omitempty"` // in an edge list
	Neighbors []model.Agent  `json:"neighbors,omitempty"`
	Color     string         `json:"color,omitempty"`
	Declared  []model.Ballot `json:"declared,omitempty"`
	Ending    string         `json:"ending,omitempty"`
	Decided   string         `json:"decided,omitempty"`
}

type step struct {
	Stage      string        `json:"stage"`
	Round      model.Round   `json:"round"`
	Title      string        `json:"title"`
	Purpose    string        `json:"purpose"`
	Arrows     []arrow       `json:"arrows,omitempty"`
	Deviations []string      `json:"deviations,omitempty"`
	Held       []string      `json:"held,omitempty"` // names, from label 1
	Failed     []model.Agent `json:"failed,omitempty"`
	Stopped    []model.Agent `json:"crashed,omitempty"` // by now
}

// arrow is a push, or a pull with its answer.
type arrow struct {
	From       model.Agent `json:"from"`
	To         model.Agent `json:"to"`
	Pull       bool        `json:"pull,omitempty"`
	Carries    string      `json:"carries,omitempty"`    // "list", "alarm", a vote, a certificate's name or ""
	Lost       string      `json:"lost,omitempty"`       // "pull", "answer" or "push"
	Undeclared bool        `json:"undeclared,omitempty"` // a vote that is not on its voter's list
	Text       string      `json:"text"`
	// In Commitment: the answer, if it is not the peer's declaration, and the
	// checks by which it contradicts the certificate that the puller ends with.
	Answer     []model.Ballot `json:"answer,omitempty"`
	Objections model.Checks   `json:"objections,omitempty"`
}

type certificate struct {
	K        model.Residue `json:"k,string"`
	Color    string        `json:"color"`
	Owner    model.Agent   `json:"owner"`
	Made     bool          `json:"made,omitempty"`   // by the coalition
	Lowest   bool          `json:"lowest,omitempty"` // it is an agent's own, and no other own one has a lower k
	Flaws    string        `json:"flaws,omitempty"`  // "" unless it is forged
	Real     string        `json:"real,omitempty"`   // the own certificate of its label, if that is another
	Declared model.Residue `json:"declared,string"`  // the k that the declared votes give
	Votes    []voteLine    `json:"votes,omitempty"`
}

// voteLine is one voter and round: as declared, in the real certificate, and in this one.
type voteLine struct {
	Voter    model.Agent `json:"voter"`
	Round    model.Round `json:"round"`
	Declared string      `json:"declared,omitempty"`
	Real     string      `json:"real,omitempty"`
	Counted  string      `json:"counted,omitempty"`
}
