package page

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The viewer has a button for each agent, and the page holds every message.
const (
	maxAgents = 2000
	maxVotes  = 65_000
)

// Fits fails if a trace of an instance is too large for the viewer.
func Fits(cfg model.Config) error {
	if cfg.N > maxAgents || cfg.N*cfg.Q > maxVotes {
		return fmt.Errorf("the viewer draws at most %s agents and n·q = %s votes: replay the trace without -html",
			words.Commas(maxAgents), words.Commas(maxVotes))
	}
	return nil
}

// Replay returns the page of one trace, which was read from path.
func Replay(s *story.Story, path string) ([]byte, error) {
	return page{Document: &document.Document{Kind: "Replay", Title: s.Headline()}, Shelf: &shelf{Traces: []*trace{traceOf(s, "", path)}}}.html()
}

// trace is all that the viewer's script knows. It only draws: every judgement
// is made here. Residues are strings, since they can pass 2⁵³.
type trace struct {
	Name         string                 `json:"name"`
	Headline     string                 `json:"headline"`
	Badge        string                 `json:"badge"`
	Tone         string                 `json:"tone"`
	Setting      string                 `json:"setting"`
	Caveat       string                 `json:"caveat"`
	Moral        string                 `json:"moral"`
	Command      string                 `json:"command"`
	Q            int                    `json:"q"`
	Tally        string                 `json:"tally"` // how k follows from the votes
	Sealed       bool                   `json:"sealed"`
	Lossy        bool                   `json:"lossy"`
	Graph        bool                   `json:"graph"`
	Moments      []story.Moment         `json:"moments"`
	Agents       []agent                `json:"agents"` // from label 1
	Steps        []step                 `json:"steps"`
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
}

// arrow is a push, or a pull with its answer.
type arrow struct {
	From       model.Agent `json:"from"`
	To         model.Agent `json:"to"`
	Pull       bool        `json:"pull,omitempty"`
	Carries    string      `json:"carries,omitempty"`    // "list", a vote or a certificate's name; "" for silence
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

func traceOf(s *story.Story, name, path string) *trace {
	x, cfg := s.End, s.End.Config()
	t := &trace{
		Name: name, Headline: s.Headline(), Moral: s.Moral(),
		Setting: terms.Instance(cfg) + " " + s.Cast() + " " + terms.Parameters(cfg),
		Caveat:  s.Caveat(), Sealed: cfg.Sealed, Lossy: cfg.Loss > 0, Graph: s.HasGraph(),
		Q: cfg.Q, Tally: "k (sum mod m)", Moments: s.Moments(), Certificates: map[string]certificate{},
	}
	if len(s.Changed) == 0 && path != "" {
		t.Command = "check replay -verify " + cfg.Verify.String() + " " + words.Safe(words.Shell(path))
	}
	if t.Badge, t.Tone = badge(s); slices.Contains(s.Changed, "Tally") {
		t.Tally = "k (by the changed Tally)"
	} else if cfg.M < 1e7 {
		t.Tally = fmt.Sprintf("k (sum mod %d)", cfg.M)
	}
	declared := s.Declarations()
	for u := model.Agent(1); int(u) <= cfg.N; u++ {
		a := agent{Role: s.Role(u), Declared: declared[u]}
		if t.Graph {
			if a.Neighbors = s.Neighbors(u); len(cfg.Graph.Names) > 0 {
				a.Name = words.Safe(cfg.Graph.Names[u-1])
			}
		}
		if !x.IsFaulty(u) {
			a.Color = words.Safe(x.ColorName(x.Color(u)))
		}
		if d := x.Decision(u); x.IsHonest(u) {
			if a.Ending = s.Ending(u); d.Decided {
				a.Decided = words.Safe(x.ColorName(d.Color))
			}
		}
		t.Agents = append(t.Agents, a)
	}
	for _, st := range s.Steps() {
		t.Steps = append(t.Steps, stepOf(s, st, declared))
	}
	for _, c := range s.Made {
		t.Certificates[s.Name(c)] = certificateOf(s, c, true)
	}
	_, lowest := s.Draw()
	for _, u := range x.Active() {
		c := certificateOf(s, x.Own(u), false)
		c.Lowest = c.K == lowest
		t.Certificates[s.Name(x.Own(u))] = c
	}
	return t
}

// badge is the verdict in a few words. It is never green, as one execution proves nothing.
func badge(s *story.Story) (text, tone string) {
	var violated []string
	for _, name := range s.Facts.Violated() {
		violated = append(violated, string(name))
	}
	switch {
	case violated != nil:
		return "violates " + words.And(violated), document.Bad.String()
	case s.Verdict() == properties.Unknown:
		return "unknown: its changed rules were not run", document.Doubt.String()
	case s.Stolen():
		return "stolen", document.Bad.String()
	}
	return "no property is violated", document.Neutral.String()
}

func stepOf(s *story.Story, st story.Step, declared [][]model.Ballot) step {
	out := step{Stage: st.Stage, Round: st.Number, Title: st.Title(), Purpose: s.Purpose(st.Stage), Arrows: arrowsOf(s, st, declared)}
	for _, a := range st.Actions {
		out.Deviations = append(out.Deviations, s.Deviation(a))
	}
	if st.Held != nil {
		out.Held = make([]string, len(st.Held)-1)
		for _, u := range s.End.Active() {
			out.Held[u-1] = s.Name(st.Held[u])
		}
	}
	for _, u := range s.End.Honest() {
		if st.Clashed[u] || st.Stage == story.Verification && !s.End.Decision(u).Decided {
			out.Failed = append(out.Failed, u)
		}
	}
	return out
}

func arrowsOf(s *story.Story, st story.Step, declared [][]model.Ballot) (arrows []arrow) {
	events := s.Events(st.Round)
	for i, e := range st.Exchanges() {
		a := arrow{From: e.From, To: e.To, Pull: e.Pull, Text: events[i]}
		if e.Lost != nil {
			a.Lost = [...]string{model.Pull: "pull", model.Answer: "answer", model.Push: "push"}[e.Lost.Kind]
		}
		switch {
		case e.Lost != nil && st.Phase == model.Voting:
			a.Carries = fmt.Sprint(e.Lost.Vote)
		case e.Content == nil:
		case st.Phase == model.Commitment:
			a.Carries = "list"
			if answer := e.Content.Intention.Ballots(); !slices.Equal(answer, declared[e.To]) {
				a.Answer = answer
			}
		case st.Phase == model.Voting:
			list := declared[e.From]
			a.Carries, a.Undeclared = fmt.Sprint(e.Content.Vote), list == nil || list[st.Number-1] != model.Ballot{To: e.To, Value: e.Content.Vote}
		default:
			a.Carries = s.Name(e.Content.Certificate)
		}
		if st.Phase == model.Commitment && s.End.IsHonest(e.From) {
			a.Objections = s.Objections(s.End.Held(e.From), st.Number, e)
		}
		arrows = append(arrows, a)
	}
	return arrows
}

func certificateOf(s *story.Story, c model.Certificate, made bool) certificate {
	x, declared := s.End, s.End.Declared(c.Owner)
	out := certificate{
		K: c.K, Color: words.Safe(x.ColorName(c.Color)), Owner: c.Owner, Made: made, Flaws: s.Flaws(c),
		Declared: s.Owed(c.Owner),
	}
	var received []model.Vote
	if made && x.Color(c.Owner) != 0 {
		out.Real, received = s.Name(x.Own(c.Owner)), x.Own(c.Owner).Votes()
	}
	out.Votes = voteLines(declared, received, c.Votes())
	return out
}

// voteLines sets three sets of votes side by side.
func voteLines(declared, received, counted []model.Vote) (lines []voteLine) {
	columns := map[model.Vote][3][]string{} // by voter and round
	for i, votes := range [...][]model.Vote{declared, received, counted} {
		for _, v := range votes {
			key := model.Vote{Voter: v.Voter, Round: v.Round}
			cells := columns[key]
			cells[i] = append(cells[i], fmt.Sprint(v.Value))
			columns[key] = cells
		}
	}
	for _, v := range slices.SortedFunc(maps.Keys(columns), func(a, b model.Vote) int {
		return cmp.Or(cmp.Compare(a.Round, b.Round), cmp.Compare(a.Voter, b.Voter))
	}) {
		cell := func(i int) string { return strings.Join(columns[v][i], " and ") }
		lines = append(lines, voteLine{v.Voter, v.Round, cell(0), cell(1), cell(2)})
	}
	return lines
}
