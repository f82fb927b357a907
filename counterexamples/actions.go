package counterexamples

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// actionRow is a model.Action in a file.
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

var phaseNames = []string{"commitment", "voting", "find_min", "coherence"}

// momentOf checks when a row says that something happened.
func momentOf(p *model.Protocol, name string, round model.Round) (model.Phase, error) {
	phase := slices.Index(phaseNames, name)
	switch {
	case phase < 0:
		return 0, fmt.Errorf("unknown phase %q: use one of %v", name, phaseNames)
	case round < 1 || int(round) > p.Config().Q:
		return 0, fmt.Errorf("round %d is out of range: use 1 to %d", round, p.Config().Q)
	}
	return model.Phase(phase), nil
}

// shape is what a row must have. The model enforces the rest when it is replayed,
// but would never come to an answer that is out of place.
type shape struct {
	certificate bool
	answersIn   string // the phase, for an answer
}

var shapes = map[model.ActionKind]shape{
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

func rowOfAction(a model.Action) actionRow {
	row := actionRow{
		Round: a.Round, After: a.After, Member: a.Member,
		Do: a.Kind, Peer: a.Peer, Value: a.Value, Intention: a.Intention.Ballots(),
	}
	if int(a.Phase) < len(phaseNames) {
		row.Phase = phaseNames[a.Phase]
	}
	if c := a.Certificate; shapes[a.Kind].certificate {
		row.Certificate = &certificate{c.K, append([]model.Vote{}, c.Votes()...), c.Color, c.Owner}
	}
	return row
}

func (row actionRow) action(p *model.Protocol) (model.Action, error) {
	phase, err := momentOf(p, row.Phase, row.Round)
	a := model.Action{
		Phase: phase, Round: row.Round, After: row.After, Member: row.Member,
		Kind: row.Do, Peer: row.Peer, Value: row.Value, Intention: model.NewIntention(row.Intention),
	}
	shape, known := shapes[row.Do]
	switch {
	case !known:
		return a, fmt.Errorf("unknown action %q: use one of %v", row.Do, slices.Sorted(maps.Keys(shapes)))
	case err != nil:
		return a, err
	case !p.IsMember(row.Member):
		return a, fmt.Errorf("agent %d is not in the coalition of %d: name a member", row.Member, len(p.Members()))
	case shape.answersIn != "" && (row.Phase != shape.answersIn || !p.IsHonest(row.Peer)):
		return a, fmt.Errorf("%s is out of place: use it in %s, with an honest peer", row.Do, shape.answersIn)
	case shape.certificate && row.Certificate == nil:
		return a, fmt.Errorf("%s has no certificate: add one", row.Do)
	}
	if c := row.Certificate; c != nil {
		a.Certificate = model.Certificate{K: c.K, Color: c.Color, Owner: c.Owner}.WithVotes(c.Votes)
	}
	return a, nil
}
