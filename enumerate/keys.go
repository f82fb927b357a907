package enumerate

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// A key holds all that the later stages of merging can depend on, of the
// execution that a walker has just run. Equal keys are merged.

// end is all that is counted of an execution.
type end struct {
	facts  properties.Facts
	honest properties.Outcome // of those outside the coalition, in a cooperative run too
}

func (w *walker) end(f properties.Facts) end {
	return end{f, properties.OutcomeOf(w.x, w.protocol.Honest())}
}

func (w *walker) put(numbers ...int) {
	for _, number := range numbers {
		w.key = binary.AppendVarint(w.key, int64(number))
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// votingKey has no residue in it, but every answer that a rule can give about the certificates.
func (w *walker) votingKey(f properties.Facts) []byte {
	x, rules := w.x, w.x.Rules()
	w.key = w.key[:0]
	for _, u := range x.Active() {
		c := x.Held(u)
		w.put(int(c.Owner), int(c.Color), bit(x.Voted(u)), int(rules.Inspect(x.Protocol, &c)&w.Verify))
		if w.strategy != nil {
			w.put(int(properties.FlawsOf(x, c)))
		}
		declared := x.Declared(c.Owner)
		for voter := model.Agent(1); int(voter) <= w.N; voter++ {
			entry := model.Entry{Voter: voter, Silent: x.IsFaulty(voter), Declared: premises.VotesBy(declared, voter)}
			for entry.Round = 1; int(entry.Round) <= w.Q; entry.Round++ {
				if w.put(int(rules.Audit(&c, entry) & w.Verify)); w.Loss > 0 {
					w.put(int(rules.Audit(&c, model.Entry{Round: entry.Round, Voter: voter, Silent: true}) & w.Verify))
				}
			}
		}
		for _, v := range x.Active() {
			d := x.Held(v)
			color, decided := rules.Decide(&c, &d)
			w.put(cmp.Compare(c.K, d.K), bit(rules.Adopt(&c, &d)), bit(rules.Conflict(&c, &d)), int(color), bit(decided))
			// An agent's push to itself could then not stand for one that is still to be decided.
			w.restless = w.restless || u == v && rules.Conflict(&c, &d)
		}
		w.put(int(rules.Recognize(&c, &c) & w.Verify))
	}
	// Whether it is hidden, or good in spite of losses, depends on who voted for whom.
	unvoted := func(u model.Agent) bool { return !x.Voted(u) }
	if f.Hidden || w.Loss > 0 && w.strategy == nil && !slices.ContainsFunc(x.Active(), unvoted) {
		for _, u := range x.Honest() {
			for round := model.Round(1); int(round) <= w.Q; round++ {
				peer, arrived := x.Contact(model.Voting, round, u)
				w.put(int(peer), bit(arrived))
			}
		}
	}
	return w.key
}

// laterKey is within one class of Voting, where a label names a certificate.
func (w *walker) laterKey(f properties.Facts, decided []stage) []byte {
	x := w.x
	w.key = w.key[:0]
	w.put(bit(f.Good), bit(f.Hidden))
	for _, u := range x.Active() {
		w.put(int(x.Held(u).Owner), bit(f.Hidden && x.IsHonest(u) && x.Exposed(u)))
	}
	var audited []int
	for _, u := range x.Honest() {
		d, met := x.Decision(u), []int(nil) // those of another colour that it pushed to
		pulls := w.strategy != nil && auditable(w.Config) && slices.Contains(decided, stage{Phase: model.Commitment, Agent: u})
		for round := model.Round(1); int(round) <= w.Q; round++ {
			if v, answered := x.Contact(model.Commitment, round, u); pulls && (answered || x.IsFaulty(v)) {
				audited = append(audited, int(v))
			}
			v, arrived := x.Contact(model.Coherence, round, u)
			if arrived && d.Decided && x.IsHonest(v) && x.Decision(v).Decided && x.Decision(v).Color != d.Color {
				met = append(met, int(v))
			}
		}
		w.put(bit(d.Clashed), int(d.Caught))
		w.putSet(met)
	}
	w.putSet(audited)
	return w.key
}

func (w *walker) putSet(labels []int) {
	slices.Sort(labels)
	w.put(slices.Compact(labels)...)
	w.put(0)
}
