package counterexamples

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// actionRow is a [model.Action] in a file.
type actionRow struct {
	Phase       string           `json:"phase"`
	Round       model.Round      `json:"round"`
	After       bool             `json:"after,omitempty"`
	Member      model.Agent      `json:"member"`
	Do          model.ActionKind `json:"do"`
	Peer        model.Agent      `json:"peer,omitempty"`
	Value       model.Residue    `json:"value,string,omitempty"`
	Intention   []model.Ballot   `json:"intention,omitempty"`
	Certificate *certificate     `json:"certificate,omitempty"`
}

type certificate struct {
	K     model.Residue `json:"k,string"`
	Votes []model.Vote  `json:"votes"`
	Color model.Color   `json:"color"`
	Owner model.Agent   `json:"owner"`
}

// actionNeeds is what the row of an action must have. The model enforces the rest
// when it is replayed, but would never come to an answer that is out of place.
type actionNeeds struct {
	certificate bool
	answersIn   string // the phase, for an answer to an honest pull
}

var actionKinds = map[model.ActionKind]actionNeeds{
	model.DoIntend:  {},
	model.DoDeclare: {answersIn: "commitment"},
	model.DoPull:    {},
	model.DoVote:    {},
	model.DoIdle:    {},
	model.DoHold:    {certificate: true},
	model.DoInsist:  {certificate: true},
	model.DoOffer:   {certificate: true, answersIn: "find_min"},
	model.DoIgnore:  {answersIn: "find_min"},
	model.DoPush:    {certificate: true},
}

func actionRows(actions []model.Action) []actionRow {
	var rows []actionRow
	for _, a := range actions {
		row := actionRow{
			Phase: phaseName(a.Phase), Round: a.Round, After: a.After, Member: a.Member,
			Do: a.Kind, Peer: a.Peer, Value: a.Value, Intention: a.Intention.Ballots(),
		}
		if actionKinds[a.Kind].certificate {
			c := a.Certificate
			listed := append([]model.Vote{}, c.Votes()...) // no votes are written as [], not null
			row.Certificate = &certificate{K: c.K, Votes: listed, Color: c.Color, Owner: c.Owner}
		}
		rows = append(rows, row)
	}
	return rows
}

func (r *reader) readAction(row actionRow) error {
	needs, isKnown := actionKinds[row.Do]
	if !isKnown {
		return fmt.Errorf("unknown action %q: use one of %v", row.Do, slices.Sorted(maps.Keys(actionKinds)))
	}
	phase, err := parsePhase(row.Phase)
	if err != nil {
		return err
	}
	if err := r.checkRound(phase, row.Round, 1); err != nil {
		return err
	}
	isAnswer := needs.answersIn != ""
	switch {
	case !r.p.IsMember(row.Member):
		return fmt.Errorf("agent %d is not in the coalition of %d: name a member", row.Member, len(r.p.Members()))
	case isAnswer && (row.Phase != needs.answersIn || !r.p.IsHonest(row.Peer)):
		return fmt.Errorf("%s is out of place: use it in %s, with an honest peer", row.Do, needs.answersIn)
	case needs.certificate && row.Certificate == nil:
		return fmt.Errorf("%s has no certificate: add one", row.Do)
	}

	a := model.Action{
		Phase: phase, Round: row.Round, After: row.After, Member: row.Member,
		Kind: row.Do, Peer: row.Peer, Value: row.Value, Intention: model.NewIntention(row.Intention),
	}
	if c := row.Certificate; c != nil {
		a.Certificate = model.Certificate{K: c.K, Color: c.Color, Owner: c.Owner}.WithVotes(c.Votes)
	}
	r.trace.Actions = append(r.trace.Actions, a)
	return nil
}
