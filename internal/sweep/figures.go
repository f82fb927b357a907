package sweep

import "github.com/fairgossip/fairgossip/properties"

// figures is what a row measured. It leaves out the intervals and the wording, in which versions differ.
func (row Row) figures() (all []float64) {
	add := func(o properties.Outcomes, other properties.Probability) {
		all = append(all, o.Consensus.Value, o.Failure.Value, o.Split.Value, other.Value, float64(other.Trials))
	}
	if row.Outcomes != nil && row.Good != nil {
		add(*row.Outcomes, *row.Good)
	}
	if row.Attack != nil {
		add(row.Attack.Outcomes, row.Attack.CoalitionWins)
	}
	return all
}
