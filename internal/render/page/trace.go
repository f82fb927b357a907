package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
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
	p := page{
		Document: &document.Document{Kind: "Replay", Title: s.Headline()},
		Shelf:    &shelf{Traces: []*trace{traceOf(s, "", path)}},
	}
	return p.html()
}

// traceOf returns what the viewer needs of a story. The name labels it among a page's traces.
func traceOf(s *story.Story, name, path string) *trace {
	t := &trace{
		Name:       name,
		Headline:   s.Headline(),
		Setting:    strings.Join(s.Setting(), " "),
		Caveat:     s.Caveat(),
		Conclusion: s.Conclusion(),
		Command:    replayCommand(s, path),
	}
	text, tone := verdictBadge(s)
	t.Badge = text
	t.Tone = tone.String()
	if s.Untellable != nil {
		return t
	}

	t.Q = s.End.Config().Q
	t.Tally = tallyLabel(s)
	t.Sealed = s.Sealed()
	t.Lossy = s.Lossy()
	t.Resent = s.Lossy() && s.Tries() > 1
	t.Alarm = s.HasAlarm()
	t.MayStop = s.MayStop()
	t.Graph = s.HasGraph()
	t.Moments = s.Moments()
	t.Certificates = certificatesOf(s)
	declared := s.Declarations()
	for _, u := range s.Labels() {
		t.Agents = append(t.Agents, agentOf(s, u, declared[u]))
	}
	if t.Graph {
		t.Drawings = drawingsOf(t.Agents)
	}
	for _, st := range s.Steps() {
		t.Steps = append(t.Steps, stepOf(s, st, declared))
	}
	t.Start = openingStep(s, t.Moments)
	return t
}

// openingStep is that of the key moment, unless the election just goes well. That is best watched from the start.
func openingStep(s *story.Story, moments []story.Moment) int {
	key := moments[slices.IndexFunc(moments, func(m story.Moment) bool { return m.Key })]
	isOnlyTheEnding := key == moments[len(moments)-1] && key.Step == len(s.Steps())-1
	if isOnlyTheEnding && s.Facts.Consensus() && s.Facts.Accepted == 0 && s.Verdict() != properties.Violated {
		return 0
	}
	return key.Step
}

// replayCommand is "" if no command can tell the same story.
func replayCommand(s *story.Story, path string) string {
	if len(s.Changed) > 0 || path == "" {
		return ""
	}
	return "check replay -verify " + s.End.Config().Verify.String() + " " + words.Safe(words.Shell(path))
}

// verdictBadge is the verdict in a few words. It is never green, as one execution proves nothing.
func verdictBadge(s *story.Story) (string, document.Tone) {
	switch {
	case s.Verdict() == properties.Violated:
		return "violates " + words.And(s.Violated()), document.Bad
	case s.Verdict() == properties.Unknown:
		return "unknown: its changed rules were not run", document.Doubt
	case s.Stolen():
		return "stolen", document.Bad
	}
	return "no property is violated", document.Neutral
}

func tallyLabel(s *story.Story) string {
	const tooWideToShow = 1e7
	m := s.End.Config().M
	switch {
	case s.Changes("Tally"):
		return "k (by the changed Tally)"
	case m >= tooWideToShow:
		return "k (sum mod m)"
	}
	return fmt.Sprintf("k (sum mod %d)", m)
}

func agentOf(s *story.Story, u model.Agent, declared []model.Ballot) agent {
	x := s.End
	a := agent{Role: s.Role(u), Name: words.Safe(s.NameInGraph(u)), Declared: declared}
	if s.HasGraph() {
		a.Neighbors = s.Neighbors(u)
	}
	if !x.IsFaulty(u) {
		a.Color = words.Safe(x.ColorName(x.Color(u)))
	}
	if x.IsHonest(u) {
		a.Ending = s.Ending(u)
		if d := x.Decision(u); d.Decided {
			a.Decided = words.Safe(x.ColorName(d.Color))
		}
	}
	return a
}

func stepOf(s *story.Story, st story.Step, declared [][]model.Ballot) step {
	out := step{Stage: st.Stage, Round: st.Number, Title: st.Title(), Purpose: s.Purpose(st.Stage)}
	events := s.Events(st.Round)
	for i, e := range st.Exchanges() {
		a := arrowOf(s, st, e, declared)
		a.Text = events[i]
		out.Arrows = append(out.Arrows, a)
	}
	for _, a := range st.Actions {
		out.Deviations = append(out.Deviations, s.Deviation(a))
	}
	if st.Held != nil {
		out.Held = make([]string, s.End.Config().N)
		for _, u := range s.End.Active() {
			if !st.Stopped[u] {
				out.Held[u-1] = s.Name(st.Held[u])
			}
		}
	}
	for _, u := range s.End.Honest() {
		endsUndecided := st.Stage == s.LastStage() && !s.End.Decision(u).Decided
		if st.Stopped[u] {
			out.Stopped = append(out.Stopped, u)
		} else if st.HasFailed(u) || endsUndecided {
			out.Failed = append(out.Failed, u)
		}
	}
	return out
}

func arrowOf(s *story.Story, st story.Step, e story.Exchange, declared [][]model.Ballot) arrow {
	a := arrow{From: e.From, To: e.To, Pull: e.Pull}
	if e.Lost != nil {
		a.Lost = story.KindName(e.Lost.Kind)
	}
	if st.Phase == model.Commitment && s.StaysUp(e.From) {
		a.Objections = s.Objections(s.End.Held(e.From), st.Number, e)
	}
	switch {
	case e.Lost != nil && st.Phase == model.Voting:
		a.Carries = fmt.Sprint(e.Lost.Vote)
	case e.Content == nil: // it carries nothing
	case st.Phase == model.Commitment:
		a.Carries = "list"
		if answer := e.Content.Intention.Ballots(); !slices.Equal(answer, declared[e.To]) {
			a.Answer = answer
		}
	case st.Phase == model.Voting:
		sent := model.Ballot{To: e.To, Value: e.Content.Vote}
		list := declared[e.From]
		a.Carries = fmt.Sprint(sent.Value)
		a.Undeclared = list == nil || list[st.Number-1] != sent
	case e.Content.Alarm:
		a.Carries = "alarm"
	default:
		a.Carries = s.Name(e.Content.Certificate)
	}
	return a
}

// certificatesOf returns, by name, those that the coalition made and the agents' own.
func certificatesOf(s *story.Story) map[string]certificate {
	x := s.End
	all := map[string]certificate{}
	for _, c := range s.Made {
		made := certificateOf(s, c)
		made.Made = true
		var received []model.Vote
		if s.HasCertified(c.Owner) {
			made.Real = s.Name(x.Own(c.Owner))
			received = x.Own(c.Owner).Votes()
		}
		made.Votes = voteLines(x.Declared(c.Owner), received, c.Votes())
		all[s.Name(c)] = made
	}
	_, lowest := s.LowestK()
	for _, u := range x.Active() {
		if !s.HasCertified(u) {
			continue
		}
		c := x.Own(u)
		own := certificateOf(s, c)
		own.Lowest = c.K == lowest
		own.Votes = voteLines(x.Declared(c.Owner), nil, c.Votes())
		all[s.Name(c)] = own
	}
	return all
}

// certificateOf fills in what does not depend on who made c.
func certificateOf(s *story.Story, c model.Certificate) certificate {
	return certificate{
		K:        c.K,
		Color:    words.Safe(s.End.ColorName(c.Color)),
		Owner:    c.Owner,
		Flaws:    s.Flaws(c),
		Declared: s.DeclaredK(c.Owner),
	}
}

// voteLines sets three sets of votes side by side, by round and then by voter.
func voteLines(declared, received, counted []model.Vote) []voteLine {
	var lines []voteLine
	for _, v := range slices.Concat(declared, received, counted) {
		lines = append(lines, voteLine{Voter: v.Voter, Round: v.Round})
	}
	slices.SortFunc(lines, func(a, b voteLine) int {
		return cmp.Or(cmp.Compare(a.Round, b.Round), cmp.Compare(a.Voter, b.Voter))
	})
	lines = slices.Compact(lines)
	declaredValues := valuesByLine(declared)
	receivedValues := valuesByLine(received)
	countedValues := valuesByLine(counted)
	for i, line := range lines {
		lines[i].Declared = declaredValues[line]
		lines[i].Real = receivedValues[line]
		lines[i].Counted = countedValues[line]
	}
	return lines
}

// valuesByLine returns the values of some votes, by voter and round. A forgery may have several for one.
func valuesByLine(votes []model.Vote) map[voteLine]string {
	values := map[voteLine]string{}
	for _, v := range votes {
		line := voteLine{Voter: v.Voter, Round: v.Round}
		if values[line] != "" {
			values[line] += " and "
		}
		values[line] += fmt.Sprint(v.Value)
	}
	return values
}
