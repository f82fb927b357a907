package premises

import (
	"encoding/binary"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// editor makes the edits that a forger can. It takes one agent of each role,
// and the values that matter: the verifier only adds values and compares them.
type editor struct {
	*model.Protocol
	agents   []model.Agent
	withheld model.Residue // the value of a vote that was declared and not sent
}

// within returns the certificates within two edits of c, each with k as edited
// and with k tallied afresh. Each comes once, and the least edited come first.
func (e editor) within(c model.Certificate) []model.Certificate {
	var all []model.Certificate
	var key []byte
	seen := map[string]bool{}
	keep := func(d draft) {
		if key = d.appendKey(key[:0]); !seen[string(key)] {
			seen[string(key)] = true
			all = append(all, d.certificate())
		}
	}
	var once []draft
	tally, m := e.Rules().Tally, e.Config().M
	add := func(d draft) {
		keep(d)
		if k := tally(d.owner, d.sum(m), m); k != d.k {
			d.k = k
			keep(d)
		}
	}
	genuine := *draftOf(c)
	add(genuine)
	e.edit(genuine, func(d draft) { once = append(once, d); add(d) })
	for _, d := range once {
		e.edit(d, add)
	}
	return all
}

func (d *draft) appendKey(key []byte) []byte {
	votes := append(make([]model.Vote, 0, 16), d.votes...)
	slices.SortFunc(votes, compareVotes)
	for _, v := range append(votes, model.Vote{Voter: d.owner, Round: model.Round(d.color), Value: d.k}) {
		key = binary.AppendUvarint(binary.AppendUvarint(binary.AppendUvarint(key, uint64(v.Voter)), uint64(v.Round)), uint64(v.Value))
	}
	return key
}

// edit visits everything that is one edit from d. Each field also gets a value out of range.
func (e editor) edit(d draft, visit func(draft)) {
	cfg := e.Config()
	agents := append(slices.Clone(e.agents), model.Agent(cfg.N+1))
	rounds := slices.Compact([]model.Round{1, model.Round(cfg.Q), model.Round(cfg.Q + 1)})
	toZero := (cfg.M - d.sum(cfg.M)) % cfg.M
	replace := func(i, j int, votes ...model.Vote) {
		visit(draft{d.k, d.color, d.owner, slices.Concat(d.votes[:i], votes, d.votes[j:])})
	}
	for i, v := range d.votes {
		replace(i, i+1)
		replace(i, i, v)
		for _, value := range []model.Residue{(v.Value%cfg.M + toZero) % cfg.M, (v.Value + 1) % cfg.M, cfg.M} {
			replace(i, i+1, model.Vote{Voter: v.Voter, Round: v.Round, Value: value})
		}
		for _, voter := range agents {
			replace(i, i+1, model.Vote{Voter: voter, Round: v.Round, Value: v.Value})
		}
		for _, round := range rounds {
			replace(i, i+1, model.Vote{Voter: v.Voter, Round: round, Value: v.Value})
		}
	}
	for _, voter := range agents {
		for _, round := range rounds {
			for _, value := range slices.Compact([]model.Residue{toZero, e.withheld, 0}) {
				replace(0, 0, model.Vote{Voter: voter, Round: round, Value: value})
			}
		}
		visit(draft{d.k, d.color, voter, d.votes})
	}
	for _, k := range []model.Residue{0, (d.k + cfg.M - 1) % cfg.M, cfg.M} {
		visit(draft{k, d.color, d.owner, d.votes})
	}
	for _, color := range []model.Color{1, model.Color(e.Colors()), model.Color(e.Colors() + 1)} {
		visit(draft{d.k, color, d.owner, d.votes})
	}
}
