package ceiling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Bound is the ceiling of one instance. All but Share are rounded up.
type Bound struct {
	Share   float64 // of the members' colours
	Ceiling float64 // no strategy wins more often
	Excess  float64 // Ceiling less Share, with the digits that a subtraction would lose

	// Terms add up to Excess, unless Reach or 1 is the lower ceiling.
	Terms
	// Reach bounds the chance that Find-Min can bring a member's colour to every
	// honest agent. It is 1 if an honest agent has that colour, on a network, and in a large instance.
	Reach float64

	of instance
}

// Terms are the ways in which a coalition can win more than its share.
type Terms struct {
	Lottery   float64 `json:"lottery"`   // it spoils rivals' draws; the share is not included
	Steered   float64 `json:"steered"`   // it chooses its own draw
	Unaudited float64 `json:"unaudited"` // no honest agent pulls some label, so a forgery can pass
	Apart     float64 `json:"apart"`     // Coherence does not link the honest agents
	Ties      float64 `json:"ties"`      // it wins on equal k; only with the tie-break
}

// Sum is the excess that the terms allow.
func (t Terms) Sum() float64 {
	return t.Lottery + t.Steered + t.Unaudited + t.Apart + t.Ties
}

// Safe reports whether no strategy wins more than the share plus epsilon.
func (b Bound) Safe(epsilon float64) bool {
	return b.Excess <= epsilon
}

// Unspread reports whether it is safe only by [Bound.Reach], so that honest elections fail too.
func (b Bound) Unspread(epsilon float64) bool {
	excessWithoutReach := min(b.Sum(), 1-b.Share)
	return b.Safe(epsilon) && excessWithoutReach > epsilon
}

// Of returns the ceiling under the standard rules, or the reason why there is
// none. It runs nothing, so n·q may pass the model's limit. A large graph takes
// seconds: [OfContext] can be cancelled, and [Bound.WithRounds] does not start again.
func Of(cfg model.Config) (Bound, error) {
	return OfContext(context.Background(), cfg)
}

// OfContext is [Of], until ctx ends.
func OfContext(ctx context.Context, cfg model.Config) (Bound, error) {
	if err := validate(cfg); err != nil {
		return Bound{}, err
	}
	in, err := instanceOf(ctx, cfg)
	if err == nil {
		err = in.net.addEigenvalue(ctx)
	}
	if err != nil {
		return Bound{}, err
	}
	return in.bound(in.reach()), nil
}

// WithRounds returns the ceiling of the same instance at another q.
func (b Bound) WithRounds(q int) Bound {
	in := b.of
	in.q = float64(q)
	return in.bound(in.reach())
}

// instanceOf is [newInstance] with the network, but for its eigenvalue.
func instanceOf(ctx context.Context, cfg model.Config) (instance, error) {
	in := newInstance(cfg)
	switch {
	case !OnNetwork(cfg) || in.red == in.a:
		return in, nil
	case !hasGraph(cfg):
		in.net = in.lossyNetwork()
		return in, nil
	}
	cfg.Q = 1 // lifts the limit on n·q
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return in, err
	}
	in.net, err = graphNetwork(ctx, p)
	return in, err
}

// Share returns the part of the active agents that start with a member's colour.
func Share(cfg model.Config) float64 {
	return float64(countRed(cfg)) / float64(cfg.Active())
}

// countRed counts the agents with a member's colour. Members have the lowest labels,
// so their colours come first.
func countRed(cfg model.Config) int {
	count := 0
	for _, group := range cfg.Colors {
		if count >= cfg.Coalition {
			break
		}
		count += group.Count
	}
	return max(count, cfg.Coalition) // in leader election each member has a colour of its own
}

// validate says why cfg has no ceiling, if it has none.
func validate(cfg model.Config) error {
	cfg.Q = min(cfg.Q, 1) // lifts the limit on n·q
	if err := cfg.Validate(); err != nil {
		return err
	}
	return Covers(cfg)
}

// Uncovered returns the flags of the options of cfg that no ceiling covers.
func Uncovered(cfg model.Config) []string {
	return options.Declined(cfg, options.Sealed, options.TieBreak, options.Alarm, options.Loss, options.Graph)
}

// Covers returns nil if the argument applies to the options of a valid instance, and otherwise
// says why not. It does not look at the edges of a graph, which can still rule a ceiling out.
func Covers(cfg model.Config) error {
	declined := Uncovered(cfg)
	switch {
	case cfg.Coalition == 0:
		return errors.New("the ceiling needs a coalition of at least 1")
	case len(declined) > 0:
		return fmt.Errorf("the ceiling does not cover %s", strings.Join(declined, " or "))
	case cfg.Verify != model.Strict:
		return fmt.Errorf("the ceiling needs all four checks, and this run lacks %v", model.Strict&^cfg.Verify)
	case OnNetwork(cfg) && !cfg.Sealed:
		return errors.New("on a graph or with loss, the ceiling needs sealed lists")
	}
	return nil
}

// bound returns ceiling = min(share + the sum of the terms, reach), rounded up.
func (in instance) bound(reach float64) Bound {
	if in.red == in.a {
		return Bound{Share: 1, Ceiling: 1, Reach: 1, of: in}
	}
	terms := in.terms()
	b := Bound{Share: in.share(), Terms: terms.roundedUp(), Reach: roundUp(reach), of: in}

	excess := roundUp(terms.Sum())
	byTerms := aboveShare(b.Share, excess)
	if byTerms <= b.Reach {
		b.Ceiling = byTerms
		b.Excess = excess
		return b
	}
	b.Ceiling = b.Reach
	b.Excess = words.Up(nextUp(b.Reach-nextDown(b.Share)), digits)
	return b
}

// aboveShare adds the two. A division or a sum may have been rounded down, so each steps to the next float.
func aboveShare(share, excess float64) float64 {
	return nextUp(nextUp(share) + excess)
}

// boundByTerms is the ceiling that leaves the reach out.
func (in instance) boundByTerms() Bound {
	return in.bound(1)
}

func (t Terms) roundedUp() Terms {
	return Terms{
		Lottery:   roundUp(t.Lottery),
		Steered:   roundUp(t.Steered),
		Unaudited: roundUp(t.Unaudited),
		Apart:     roundUp(t.Apart),
		Ties:      roundUp(t.Ties),
	}
}

const (
	// slack covers floating-point error and the ends of the sums that are left
	// out. The longest sum has two million terms, and errs by under 1e-8.
	slack = 1e-7
	// digits drops the last bits, which differ between processors.
	digits = 6
)

// roundUp turns a computed probability into an upper bound: p·(1 + slack), rounded up, and at most 1.
func roundUp(p float64) float64 {
	return min(words.Up(p*(1+slack), digits), 1)
}

func nextUp(x float64) float64   { return math.Nextafter(x, math.Inf(1)) }
func nextDown(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }
