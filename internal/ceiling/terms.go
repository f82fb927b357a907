package ceiling

import (
	"math"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// The formulas in this file are computed to the nearest. Some sums stop early, which
// errs downwards by at most the part that is negligible. [roundUp] then covers both.

// negligible is the part of a sum below which its remaining terms are left to the slack.
const negligible = 1e-9

// instance holds the numbers of a [model.Config] under the argument's symbols.
type instance struct {
	n   float64 // labels
	a   float64 // active agents
	t   float64 // members
	h   float64 // honest agents
	red float64 // R: agents that start with a member's colour; the other active ones are rivals
	q   float64 // rounds in a phase
	m   float64 // the modulus of the votes

	sealed, tieBreak, alarm bool

	arrives float64  // 1 − p: a message is not lost
	net     *network // nil without a graph or loss

	miss odds.Miss // a random peer is not a given label
}

// newInstance leaves the network out.
func newInstance(cfg model.Config) instance {
	return instance{
		n:        float64(cfg.N),
		a:        float64(cfg.Active()),
		t:        float64(cfg.Coalition),
		h:        float64(cfg.Active() - cfg.Coalition),
		red:      float64(countRed(cfg)),
		q:        float64(cfg.Q),
		m:        float64(cfg.M),
		sealed:   cfg.Sealed,
		tieBreak: cfg.TieBreak,
		alarm:    cfg.Alarm,
		arrives:  1 - cfg.ResidualLoss(),
		miss:     odds.NewMiss(float64(cfg.N)),
	}
}

// share is R/a.
func (in instance) share() float64 {
	return in.red / in.a
}

func (in instance) terms() Terms {
	if in.net != nil {
		return in.networkTerms()
	}
	terms := in.termsButSteered()
	terms.Steered = positive(in.steered())
	return terms
}

// termsButSteered leaves out the one term whose sum is long.
func (in instance) termsButSteered() Terms {
	terms := Terms{
		Lottery:   positive(in.lottery()),
		Unaudited: positive(in.unaudited()),
		Ties:      in.ties(),
	}
	if in.h > 1 {
		terms.Apart = positive(in.apart())
	}
	return terms
}

// ties is R/m under the tie-break, as each red sum equals the rivals' lowest with chance 1/m.
func (in instance) ties() float64 {
	if !in.tieBreak {
		return 0
	}
	return in.red / in.m
}

// positive rounds up a chance that may have underflowed to 0.
func positive(p float64) float64 {
	return max(p, odds.Tiny)
}

// apart is step 1. It sums, over the sets of up to half the honest agents, the
// chance that no Coherence push joins the set to the other honest agents:
//
//	Σ for s = 1 … ⌊h/2⌋ of C(h, s) · (1 − (h − s)/n)^(qs) · (1 − s/n)^(q(h − s))
//
// The term for s is at most x^s/s!, where x = h · ((1 − h/2n) · e^(−h/2n))^q.
// That says when the sum can stop. With loss, n/(1 − p) stands for n.
func (in instance) apart() float64 {
	n := in.n / in.arrives
	h := in.h
	q := in.q
	if in.arrives == 0 {
		return 1
	}
	half := h / (2 * n)
	logX := math.Log(h) + q*(math.Log1p(-half)-half)
	x := math.Exp(logX)
	const hopeless = 500
	if x > hopeless {
		return 1 // unaudited is 1 too, so a long sum would gain nothing
	}

	sum := 0.0
	logSets := 0.0  // ln C(h, s)
	logNext := logX // ln x^(s+1)/(s+1)!, which bounds the next term
	for s := 1.0; s <= h/2; s++ {
		logSets += math.Log((h - s + 1) / s)
		logNoneOut := s * math.Log((n-h+s)/n)   // in one round, no push leaves the set
		logNoneIn := (h - s) * math.Log1p(-s/n) // and none enters it
		sum += math.Exp(logSets + q*(logNoneOut+logNoneIn))

		logNext += logX - math.Log(s+1)
		halving := s+2 >= 2*x // each later bound is at most half of the one before
		if halving && math.Exp(logNext) <= negligible*positive(sum) {
			break
		}
	}
	return sum
}

// unaudited is step 2. It bounds the chance that the honest pulls of Commitment
// miss some label: n · miss(hq).
func (in instance) unaudited() float64 {
	return in.n * in.miss.All(in.h*in.q)
}

// unread is d(j) of step 4. It counts the honest ballots whose values no member can
// have seen after j rounds: q · max(0, h − tj), or all qh if the lists are sealed.
func (in instance) unread(j float64) float64 {
	if in.sealed {
		return in.q * in.h
	}
	return in.q * max(0, in.h-in.t*j)
}

// known is the chance that none of those ballots is for a given label: miss(d(j)).
func (in instance) known(j float64) float64 {
	return in.miss.All(in.unread(j))
}

// unasked bounds the chance that some member has declared nothing after j rounds: min(1, t · miss(hj)).
func (in instance) unasked(j float64) float64 {
	return min(1, in.t*in.miss.All(in.h*j))
}

// steered is step 5. It bounds the chance that the members know a red label's sum
// while one of them can still rewrite its list:
//
//	R · (known(1) + Σ for j = 1 … q − 1 of unasked(j) · (known(j + 1) − known(j)))
//
// The difference is computed as known(j + 1) · (1 − miss(the ballots read in that round)).
// The terms from j on add at most unasked(j) · known(q), which says when the sum can stop.
func (in instance) steered() float64 {
	sum := in.known(1)
	knownAtEnd := in.known(in.q)
	for j := 1.0; j < in.q; j++ {
		newlyRead := in.unread(j) - in.unread(j+1)
		if newlyRead == 0 {
			break
		}
		unasked := in.unasked(j)
		rest := in.red * unasked * knownAtEnd
		if rest <= negligible*positive(in.red*sum) {
			break
		}
		sum += unasked * in.known(j+1) * in.miss.NotAll(newlyRead)
	}
	return in.red * sum
}

// lottery is step 6 less the share. It is what the members gain by putting out of the
// race those of the B rivals that get no unread ballot. With (x)ₖ = x(x − 1)…(x − k + 1),
//
//	R/a · Σ for k = 1 … B of (B)ₖ/(a − 1)ₖ · (1 − k/n)^d(q)
func (in instance) lottery() float64 {
	unread := in.unread(in.q)
	if unread == 0 {
		return (in.a - in.red) / in.a // every rival is out, so red takes their share
	}
	return in.lotteryBy(func(k float64) float64 { return odds.NewMiss(in.n - k).All(unread) })
}

// lotteryBy sums the lottery, given the chance that the ballots miss one more rival if they miss k.
//
// Each term is the last times a ratio, and the ratios fall. So a term and all that
// follow it add at most term/(1 − ratio), which says when the sum can stop.
func (in instance) lotteryBy(missOneMore func(k float64) float64) float64 {
	rivals := in.a - in.red
	sum := 0.0
	term := 1.0
	for k := 0.0; k < rivals; k++ {
		ratio := (rivals - k) / (in.a - 1 - k) * missOneMore(k)
		term *= ratio
		if term <= negligible*sum*(1-ratio) {
			break
		}
		sum += term
	}
	return in.share() * sum
}

// hasReach reports whether the reach is a ceiling here, and is cheap enough to compute.
// It is one only if the members alone are red. Its formula is that of the complete graph without loss.
func (in instance) hasReach() bool {
	return in.net == nil && in.red == in.t && odds.CanReach(int(in.h), int(in.q))
}

// reach is the chance that q rounds of pulls bring a colour from the t members to
// all h honest agents, or 1 if that is not computed.
func (in instance) reach() float64 {
	if !in.hasReach() {
		return 1
	}
	return in.reachByHonest()[int(in.h)]
}

// reachByHonest returns the reach for each number of honest agents up to h.
func (in instance) reachByHonest() []float64 {
	return odds.Reach(int(in.n), int(in.a), int(in.h), int(in.q))
}
