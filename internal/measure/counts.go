// Package measure is the arithmetic that all engines share: it counts events,
// and turns the counts into rates and gains.
package measure

import (
	"math/big"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Events are how much of a run had each thing happen: a count of executions,
// or an exact weight. Saved results hold them under these names.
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
	Premise  T `json:"audited_and_coherent"`
	AllThree T `json:"all_three"`

	Clashed T    `json:"failed_in_coherence"`
	Caught  [4]T `json:"failed_by_check"`

	// FollowFailure is failure among the agents outside the coalition, in the
	// cooperative run: what members are up against when they follow the protocol.
	FollowFailure T `json:"follow_failure"`

	Wins       map[model.Color]T `json:"wins"`
	GoodWins   map[model.Color]T `json:"good_wins"`
	FollowWins map[model.Color]T `json:"follow_wins"` // of the members' colours
}

// Counts are numbers of executions.
type Counts = Events[int64]

// Weights are probabilities over the common denominator Total.
type Weights = Events[*big.Int]

// Scalars lists every field that is not by colour, Total first.
func (e *Events[T]) Scalars() []*T {
	return []*T{
		&e.Total, &e.Consensus, &e.Failure, &e.Split, &e.Good, &e.Accepted,
		&e.Audited, &e.Coherent, &e.Hidden, &e.Premise, &e.AllThree,
		&e.Clashed, &e.Caught[0], &e.Caught[1], &e.Caught[2], &e.Caught[3], &e.FollowFailure,
	}
}

// Tables lists the fields that are by colour, making any that is nil.
func (e *Events[T]) Tables() [3]map[model.Color]T {
	for _, table := range [...]*map[model.Color]T{&e.Wins, &e.GoodWins, &e.FollowWins} {
		if *table == nil {
			*table = map[model.Color]T{}
		}
	}
	return [...]map[model.Color]T{e.Wins, e.GoodWins, e.FollowWins}
}

// NewCounts returns counts of no executions.
func NewCounts() *Counts {
	c := new(Counts)
	c.Tables()
	return c
}

// NewWeights returns weights that are all 0.
func NewWeights() *Weights {
	w := new(Weights)
	for _, scalar := range w.Scalars() {
		*scalar = new(big.Int)
	}
	w.Tables()
	return w
}

// Count adds one execution of p, which is the instance with its coalition.
func Count(c *Counts, p *model.Protocol, x *model.Execution, f properties.Facts) {
	c.Total++
	c.Consensus += one(f.Consensus())
	c.Failure += one(f.Failed)
	c.Split += one(f.Split)
	c.Good += one(f.Good)
	c.Accepted += one(f.Accepted != 0)
	c.Audited += one(f.Audited)
	c.Coherent += one(f.Coherent)
	c.Hidden += one(f.Hidden)
	c.Premise += one(f.Audited && f.Coherent)
	c.AllThree += one(f.Audited && f.Coherent && f.Hidden)
	c.Clashed += one(f.Clashed)
	for i := range c.Caught {
		c.Caught[i] += one(f.Caught&(1<<i) != 0)
	}
	if p.Supporters(f.Winner) > 0 {
		c.Wins[f.Winner]++
		if f.Good {
			c.GoodWins[f.Winner]++
		}
	}
	if len(x.Members()) == len(p.Members()) {
		return
	}
	follow := f.Outcome
	if !follow.Consensus() {
		follow = properties.OutcomeOf(x, p.Honest())
	}
	c.FollowFailure += one(follow.Failed)
	if follow.Winner >= 1 && follow.Winner <= MemberColors(p) {
		c.FollowWins[follow.Winner]++
	}
}

func one(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// MemberColors returns the number of colours in the coalition. They are the first.
func MemberColors(p *model.Protocol) model.Color {
	if members := p.Members(); len(members) > 0 {
		return p.Color(members[len(members)-1])
	}
	return 0
}

// AddCounts adds c to sum.
func AddCounts(sum, c *Counts) {
	combine(sum, c, func(total, count int64) int64 { return total + count })
}

// AddWeights adds c to sum, each execution with the given weight.
func AddWeights(sum *Weights, c *Counts, weight *big.Int) {
	combine(sum, c, func(total *big.Int, count int64) *big.Int {
		term := new(big.Int).Mul(big.NewInt(count), weight)
		if total == nil {
			return term
		}
		return term.Add(term, total)
	})
}

func combine[T int64 | *big.Int](sum *Events[T], c *Counts, add func(T, int64) T) {
	scalars, tables := sum.Scalars(), sum.Tables()
	for i, count := range c.Scalars() {
		*scalars[i] = add(*scalars[i], *count)
	}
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
