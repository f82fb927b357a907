// Package measure is the arithmetic that all engines share: it counts events,
// and turns the counts into rates and gains.
//
// Start at [Events]. [Count] adds one execution to them. An exhaustive check
// gives each execution its exact weight, and a sample gives each the weight 1.
// [Rates] turns those weights into the probabilities and gains of a result.
package measure

import (
	"math/big"
	"reflect"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Events are how much of a run had each thing happen: a count of executions,
// or an exact weight. Saved results hold them under these names.
//
// A new count needs a field of type T here, and a line in [Count]. It is then
// added up, weighed, saved and validated with the rest.
//
// A result that was saved before the field existed reads it as 0. So tag new fields
// omitzero, and let one of them count every execution, as in [LocalEvents]. Where that one
// is below Total, some executions were not counted, and the new rates must be left out.
type Events[T int64 | *big.Int] struct {
	Total     T `json:"total"`
	Consensus T `json:"consensus"`
	Failure   T `json:"failure"`
	Split     T `json:"split"`
	Good      T `json:"good"`
	Accepted  T `json:"forgery_accepted"`

	Audited  T `json:"audited"`
	Coherent T `json:"coherent"`
	Hidden   T `json:"hidden"`
	Premise  T `json:"audited_and_coherent"` // the premise of the forgery property
	AllThree T `json:"all_three"`

	Clashed T             `json:"failed_in_coherence"`
	Caught  [checkCount]T `json:"failed_by_check"` // by the check's bit in [model.Checks]

	// FollowFailure is failure among the agents outside the coalition, in the
	// cooperative run: what members are up against when they follow the protocol.
	FollowFailure T `json:"follow_failure"`

	Wins       map[model.Color]T `json:"wins"`
	GoodWins   map[model.Color]T `json:"good_wins"`
	FollowWins map[model.Color]T `json:"follow_wins"` // of the members' colours

	Local LocalEvents[T] `json:"local,omitzero"`
}

// checkCount is the number of checks in Verification.
const checkCount = 4

// Counts are numbers of executions.
type Counts = Events[int64]

// Weights are probabilities over the common denominator Total.
type Weights = Events[*big.Int]

// Scalars lists every count that is not by colour, in the order of the fields.
// It finds them by their type, so that a new field cannot be forgotten.
func (e *Events[T]) Scalars() []*T {
	return appendScalars[T](nil, reflect.ValueOf(e).Elem())
}

func appendScalars[T int64 | *big.Int](all []*T, fields reflect.Value) []*T {
	for i := range fields.NumField() {
		switch field := fields.Field(i).Addr().Interface().(type) {
		case *T:
			all = append(all, field)
		case *[checkCount]T:
			for check := range field {
				all = append(all, &field[check])
			}
		case *LocalEvents[T]:
			all = appendScalars(all, fields.Field(i))
		}
	}
	return all
}

// Tables lists the counts that are by colour. Those of a damaged file can be nil.
func (e *Events[T]) Tables() [3]map[model.Color]T {
	return [...]map[model.Color]T{e.Wins, e.GoodWins, e.FollowWins}
}

func newEvents[T int64 | *big.Int]() *Events[T] {
	return &Events[T]{Wins: map[model.Color]T{}, GoodWins: map[model.Color]T{}, FollowWins: map[model.Color]T{}}
}

// NewCounts returns counts of no executions.
func NewCounts() *Counts { return newEvents[int64]() }

// NewWeights returns weights that are all 0.
func NewWeights() *Weights {
	w := newEvents[*big.Int]()
	for _, scalar := range w.Scalars() {
		*scalar = new(big.Int)
	}
	return w
}

// Count adds one execution of p, which is the instance with its coalition.
func Count(c *Counts, p *model.Protocol, x *model.Execution, f properties.Facts) {
	c.Total++
	c.Consensus += oneIf(f.Consensus())
	c.Failure += oneIf(f.Failed)
	c.Split += oneIf(f.Split)
	c.Good += oneIf(f.Good)
	c.Accepted += oneIf(f.Accepted != 0)
	c.Audited += oneIf(f.Audited)
	c.Coherent += oneIf(f.Coherent)
	c.Hidden += oneIf(f.Hidden)
	c.Premise += oneIf(f.Audited && f.Coherent)
	c.AllThree += oneIf(f.Audited && f.Coherent && f.Hidden)
	c.Clashed += oneIf(f.Clashed)
	for check := range c.Caught {
		c.Caught[check] += oneIf(f.Caught&(1<<check) != 0)
	}
	countLocal(&c.Local, &f)
	if p.Supporters(f.Winner) > 0 {
		c.Wins[f.Winner]++
		if f.Good {
			c.GoodWins[f.Winner]++
		}
	}
	// In the cooperative run the members are honest, so the execution has none.
	membersFollow := len(x.Members()) != len(p.Members())
	if membersFollow {
		countFollowing(c, p, x, f.Outcome)
	}
}

// countFollowing adds the outcome of a cooperative execution as the agents outside
// the coalition see it. A gain compares that with the outcome under a strategy.
func countFollowing(c *Counts, p *model.Protocol, x *model.Execution, outcome properties.Outcome) {
	if !outcome.Consensus() {
		outcome = properties.OutcomeOf(x, p.Honest())
	}
	c.FollowFailure += oneIf(outcome.Failed)
	if outcome.Winner >= 1 && outcome.Winner <= MemberColors(p) {
		c.FollowWins[outcome.Winner]++
	}
}

func oneIf(happened bool) int64 {
	if happened {
		return 1
	}
	return 0
}

// MemberColors returns the number of colours in the coalition. They are the first.
func MemberColors(p *model.Protocol) model.Color {
	members := p.Members()
	if len(members) == 0 {
		return 0
	}
	return p.Color(members[len(members)-1])
}

// AddCounts adds c to sum, which is from [NewCounts].
func AddCounts(sum, c *Counts) {
	combine(sum, c, func(total, count int64) int64 { return total + count })
}

// AddWeights adds c to sum, which is from [NewWeights], each execution with the given weight.
func AddWeights(sum *Weights, c *Counts, weight *big.Int) {
	combine(sum, c, func(total *big.Int, count int64) *big.Int {
		term := new(big.Int).Mul(big.NewInt(count), weight)
		if total == nil {
			return term // the first win of a colour
		}
		return term.Add(term, total)
	})
}

// combine adds each count of c to its place in sum.
func combine[T int64 | *big.Int](sum *Events[T], c *Counts, add func(total T, count int64) T) {
	scalars := sum.Scalars()
	for i, count := range c.Scalars() {
		*scalars[i] = add(*scalars[i], *count)
	}
	tables := sum.Tables()
	for i, table := range c.Tables() {
		for color, count := range table {
			tables[i][color] = add(tables[i][color], count)
		}
	}
}

// Weigh returns c with each execution at weight 1.
func Weigh(c *Counts) *Weights {
	w := NewWeights()
	AddWeights(w, c, big.NewInt(1))
	return w
}
