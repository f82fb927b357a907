package odds

import "github.com/fairgossip/fairgossip/model"

// This file bounds who has the lowest k, in an election among honest agents. As in
// ties.go, an agent with a vote has a uniform k, independent of the others, and one without has k = 0.

// Lowest bounds the chance that no active agent has a lower k than a given one, and that
// some given others have a higher one. With all others, that is to have the lowest k alone.
// With those of lower labels, it is to win under the tie-break. It happens in one of three ways:
//
//   - The agent gets no vote. The given others all get one, and none of their sums is 0.
//   - They and the agent all get a vote, and of their sums only the agent's is 0.
//   - All get a vote and no sum is 0. The sums are then uniform over the m − 1 other values.
func Lowest(cfg model.Config, higher int) Bounds {
	a := cfg.Active()
	n, m := cfg.N, cfg.M
	votes := votesOf(cfg)
	voteless := Avoid(1, n, votes).Times(HitAll(higher, n-1, votes))
	addsToZero := HitAll(higher+1, n, votes).Times(Ratio(1, m))
	atZero := voteless.Plus(addsToZero).Times(Avoid(1, m, int64(higher)))
	if m == 1 {
		return atZero
	}
	noneAtZero := HitAll(a, n, votes).Times(Avoid(1, m, int64(a)))
	return atZero.Plus(noneAtZero.Times(uniformLowest(a, higher, m-1)))
}

// votesOf counts the votes of an election.
func votesOf(cfg model.Config) int64 { return int64(cfg.Active()) * int64(cfg.Q) }

// lastWeight ends the sums below. What they leave out is added to the upper bound.
const lastWeight = 1e-22

// uniformLowest is [Lowest] for a uniform residues. Its terms fall:
//
//	Σ for k = 0 … m − 1 of 1/m · (1 − (k + 1)/m)^higher · (1 − k/m)^(a − 1 − higher)
func uniformLowest(a, higher int, m model.Residue) Bounds {
	mayTie := a - 1 - higher
	if m >= 8*model.Residue(a) {
		return rarelyTiedLowest(a, mayTie, m)
	}
	var sum Bounds
	for k := range m {
		term := Avoid(k+1, m, int64(higher)).Times(Avoid(k, m, int64(mayTie)))
		if term.High < lastWeight {
			return sum.Plus(term.Part()) // for this term and the rest, which are at most m
		}
		sum = sum.Plus(term.Times(Ratio(1, m)))
	}
	return sum
}

// rarelyTiedLowest is [uniformLowest] where m is too large for that sum. If j given agents
// draw the same as this one, the a − j different draws are left, and one has the lowest alone:
//
//	Σ for j = 0 … mayTie of C(mayTie, j)/m^j · (1 − uniformTie(a − j))/(a − j)
func rarelyTiedLowest(a, mayTie int, m model.Residue) Bounds {
	var sum Bounds
	weight := Certain // C(mayTie, j)/m^j, which falls at least eightfold each time
	for j := range mayTie + 1 {
		if weight.High < lastWeight {
			return sum.Plus(weight.AnyOf(2))
		}
		alone := Ratio(1, a-j)
		if a-j > 1 {
			alone = alone.Times(Near(uniformTie(a-j, m)).Not())
		}
		sum = sum.Plus(weight.Times(alone))
		weight = weight.Times(Ratio(model.Residue(mayTie-j), m)).Times(Ratio(1, j+1))
	}
	return sum
}

// AllDistinct bounds the chance that every active agent gets a vote, and that all their k differ.
func AllDistinct(cfg model.Config) Bounds {
	a := model.Residue(cfg.Active())
	if a > cfg.M {
		return Bounds{}
	}
	chance := HitAll(cfg.Active(), cfg.N, votesOf(cfg))
	for taken := range a {
		chance = chance.Times(Ratio(cfg.M-taken, cfg.M))
	}
	return chance
}

// SomeAtZero bounds the chance that at least one of some given agents has k = 0.
func SomeAtZero(cfg model.Config, given int) Bounds {
	if given == 0 {
		return Bounds{}
	}
	voteless, _ := Missed(given, cfg.N, votesOf(cfg))
	return Near(voteless).Or(Hit(1, cfg.M, int64(given)))
}
