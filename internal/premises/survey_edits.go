package premises

import (
	"encoding/binary"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// editor makes the edits that a forger can. It takes only the labels, rounds and
// values that matter: the standard checks treat the agents of one role alike, and
// only add values and compare them. Each list ends with one that is out of range.
type editor struct {
	m      model.Residue
	tally  func(owner model.Agent, sum, m model.Residue) model.Residue
	labels []model.Agent
	rounds []model.Round
	colors []model.Color
}

func newEditor(p *model.Protocol) editor {
	cfg := p.Config()
	return editor{
		m:      cfg.M,
		tally:  p.Rules().Tally,
		labels: append(representatives(p), model.Agent(cfg.N+1)),
		rounds: slices.Compact([]model.Round{1, model.Round(cfg.Q), model.Round(cfg.Q + 1)}),
		colors: []model.Color{1, model.Color(p.Colors()), model.Color(p.Colors() + 1)},
	}
}

// withinTwoEdits returns the certificates within two edits of a genuine one, each with k
// as edited and with k tallied afresh. Each comes once, and the least edited come first.
func (e editor) withinTwoEdits(genuine model.Certificate) []model.Certificate {
	found := certificateSet{seen: map[string]bool{}}
	add := func(c plainCert) {
		found.add(c)
		tallied := e.tally(c.owner, c.sum(e.m), e.m)
		if tallied != c.k {
			found.add(*c.withK(tallied))
		}
	}
	unedited := *plain(genuine)
	add(unedited)
	var editedOnce []plainCert
	e.forEachEdit(unedited, func(c plainCert) {
		editedOnce = append(editedOnce, c)
		add(c)
	})
	for _, c := range editedOnce {
		e.forEachEdit(c, add)
	}
	return found.list
}

// forEachEdit visits everything that is one edit from c. The votes may be left out of order.
func (e editor) forEachEdit(c plainCert, visit func(plainCert)) {
	toZero := (e.m - c.sum(e.m)) % e.m // adding this makes the sum 0
	for i := range c.votes {
		e.forEachEditOfVote(c, i, toZero, visit)
	}
	inventedValues := slices.Compact([]model.Residue{toZero, withheldValue(e.m), 0})
	for _, label := range e.labels {
		for _, round := range e.rounds {
			for _, value := range inventedValues {
				edited := c
				edited.votes = slices.Concat([]model.Vote{{Voter: label, Round: round, Value: value}}, c.votes)
				visit(edited)
			}
		}
		visit(*c.withOwner(label))
	}
	for _, k := range []model.Residue{0, (c.k + e.m - 1) % e.m, e.m} {
		visit(*c.withK(k))
	}
	for _, color := range e.colors {
		visit(*c.withColor(color))
	}
}

// forEachEditOfVote drops the vote at an index, repeats it, and changes its value, voter and round.
func (e editor) forEachEditOfVote(c plainCert, index int, toZero model.Residue, visit func(plainCert)) {
	replaceVote := func(by ...model.Vote) {
		edited := c
		edited.votes = slices.Concat(c.votes[:index], by, c.votes[index+1:])
		visit(edited)
	}
	v := c.votes[index]
	replaceVote()
	replaceVote(v, v)
	for _, value := range []model.Residue{(v.Value%e.m + toZero) % e.m, (v.Value + 1) % e.m, e.m} {
		replaceVote(model.Vote{Voter: v.Voter, Round: v.Round, Value: value})
	}
	for _, voter := range e.labels {
		replaceVote(model.Vote{Voter: voter, Round: v.Round, Value: v.Value})
	}
	for _, round := range e.rounds {
		replaceVote(model.Vote{Voter: v.Voter, Round: round, Value: v.Value})
	}
}

// certificateSet lists certificates in the order in which they are added, each once.
type certificateSet struct {
	list []model.Certificate
	seen map[string]bool // by key

	// These are reused, to spare allocations.
	key    []byte
	sorted []model.Vote
}

func (s *certificateSet) add(c plainCert) {
	s.sorted = append(s.sorted[:0], c.votes...)
	slices.SortFunc(s.sorted, compareVotes)
	s.key = appendNumbers(s.key[:0], uint64(c.k), uint64(c.color), uint64(c.owner))
	for _, v := range s.sorted {
		s.key = appendNumbers(s.key, uint64(v.Value), uint64(v.Round), uint64(v.Voter))
	}
	if !s.seen[string(s.key)] {
		s.seen[string(s.key)] = true
		s.list = append(s.list, c.toModel())
	}
}

func appendNumbers(key []byte, numbers ...uint64) []byte {
	for _, number := range numbers {
		key = binary.AppendUvarint(key, number)
	}
	return key
}
