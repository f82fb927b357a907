package ceiling

import (
	"math"

	"github.com/fairgossip/fairgossip/model"
)

// negligible is the part of a sum below which its remaining terms are left to the slack.
const negligible = 1e-9

// instance has n labels, a active agents, t members and h honest agents. The red
// agents start with a member's colour, and the other active ones are rivals.
type instance struct {
	n, a, t, h, red, q, m float64
	sealed, tieBreak      bool
	logMiss               float64 // ln(1 − 1/n)
}

func newInstance(cfg model.Config) instance {
	n, a, t := float64(cfg.N), float64(cfg.Active()), float64(cfg.Coalition)
	return instance{
		n: n, a: a, t: t, h: a - t, red: float64(reds(cfg)), q: float64(cfg.Q), m: float64(cfg.M),
		sealed: cfg.Sealed, tieBreak: cfg.TieBreak, logMiss: math.Log1p(-1 / n),
	}
}

func (in instance) terms() Terms {
	t := in.allButSteered()
	t.Steered = max(in.steered(), tiny)
	return t
}

func (in instance) allButSteered() Terms {
	t := Terms{Lottery: max(in.lottery(), tiny), Unaudited: max(in.unaudited(), tiny)}
	if in.h > 1 {
		t.Apart = max(in.apart(), tiny)
	}
	if in.tieBreak {
		t.Ties = in.red / in.m
	}
	return t
}

// miss is the chance that so many uniform draws all miss one label.
func (in instance) miss(draws float64) float64 { return math.Exp(draws * in.logMiss) }

// apart is step 1: a sum, over the sets of s ≤ h/2 honest agents, of the chance
// that no Coherence push joins the set to the other honest agents.
func (in instance) apart() (sum float64) {
	n, h, q := in.n, in.h, in.q
	// The sets of size s add at most x^s/s!, which says when to stop.
	logX := math.Log(h) + q*(math.Log1p(-h/(2*n))-h/(2*n))
	x := math.Exp(logX)
	if x > 500 {
		return 1 // as is unaudited, so a long sum would gain nothing
	}
	logSets, logNext := 0.0, logX
	for s := 1.0; s <= h/2; s++ {
		logSets += math.Log((h - s + 1) / s)
		sum += math.Exp(logSets + q*(s*math.Log((n-h+s)/n)+(h-s)*math.Log1p(-s/n)))
		logNext += logX - math.Log(s+1)
		if s+2 >= 2*x && math.Exp(logNext) <= negligible*max(sum, tiny) {
			break
		}
	}
	return sum
}

// unaudited is step 2.
func (in instance) unaudited() float64 { return in.n * in.miss(in.h*in.q) }

// unread counts the honest ballots whose values no member can have seen after some rounds.
func (in instance) unread(rounds float64) float64 {
	if in.sealed {
		return in.q * in.h
	}
	return in.q * max(0, in.h-in.t*rounds)
}

// known is step 4: the chance that none of those ballots is for a given label.
func (in instance) known(rounds float64) float64 { return in.miss(in.unread(rounds)) }

// unasked bounds the chance that, after some rounds, a member has declared nothing yet.
func (in instance) unasked(rounds float64) float64 { return min(1, in.t*in.miss(in.h*rounds)) }

// steered is step 5.
func (in instance) steered() float64 {
	mean, most := in.known(1), in.known(in.q)
	for j := 1.0; j < in.q; j++ {
		read, late := in.unread(j)-in.unread(j+1), in.unasked(j)
		if read == 0 || in.red*late*most <= negligible*max(in.red*mean, tiny) {
			break
		}
		mean += late * in.known(j+1) * -math.Expm1(read*in.logMiss) // known(j+1) − known(j)
	}
	return in.red * mean
}

// lottery is step 6 less the share: share·E[Y/(a − Y)], where Y rivals get no unread
// vote. In falling powers, Y/(a − Y) is the sum over k ≥ 1 of (Y)k/(a − 1)k, and the
// mean of (Y)k is (rivals)k·(1 − k/n)^unread. The terms are positive, and their ratios fall.
func (in instance) lottery() float64 {
	rivals, unread := in.a-in.red, in.unread(in.q)
	if unread == 0 {
		return rivals / in.a
	}
	sum, term := 0.0, 1.0
	for k := 0.0; k < rivals; k++ {
		ratio := (rivals - k) / (in.a - 1 - k) * math.Exp(unread*math.Log1p(-1/(in.n-k)))
		if term *= ratio; term <= negligible*sum*(1-ratio) {
			break
		}
		sum += term
	}
	return in.red / in.a * sum
}
