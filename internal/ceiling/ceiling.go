// Package ceiling bounds how often a member's colour can win, whatever the
// coalition does. The steps are numbered as in docs/ceiling.md.
package ceiling

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Bound is the ceiling of one instance. All but Share are rounded up.
type Bound struct {
	Share   float64 // of the members' colours
	Ceiling float64 // no strategy wins more often
	Excess  float64 // Ceiling less Share, with the digits that a subtraction would lose

	// Terms add up to Excess, unless Reach or 1 is the lower bound.
	Terms
	// Reach bounds the chance that Find-Min can bring a member's colour to every
	// honest agent. It is 1 if an honest agent has that colour, or the instance is large.
	Reach float64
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
func (t Terms) Sum() float64 { return t.Lottery + t.Steered + t.Unaudited + t.Apart + t.Ties }

// Safe reports whether no strategy wins more than the share plus epsilon.
func (b Bound) Safe(epsilon float64) bool { return b.Excess <= epsilon }

// Unspread reports whether it is safe only by [Bound.Reach], so that honest elections fail too.
func (b Bound) Unspread(epsilon float64) bool {
	return b.Safe(epsilon) && min(b.Sum(), 1-b.Share) > epsilon
}

// Of returns the ceiling under the standard rules, or the reason why there is
// none. It runs nothing, so n·q may pass the model's limit.
func Of(cfg model.Config) (Bound, error) {
	if err := applies(cfg); err != nil {
		return Bound{}, err
	}
	in := newInstance(cfg)
	return in.bound(in.reach()), nil
}

// Confirmed is [Of] for a job, once the running model has shown that it behaves
// as the argument assumes.
func Confirmed(ctx context.Context, job properties.Job) (Bound, error) {
	if changed := job.Rules.Changed(); len(changed) > 0 {
		return Bound{}, fmt.Errorf("the ceiling needs the standard rules, and this run changes %s", strings.Join(changed, ", "))
	}
	bound, err := Of(job.Config)
	if err != nil {
		return Bound{}, err
	}
	if err := confirm(ctx, job.Config); err != nil {
		return Bound{}, err
	}
	return bound, nil
}

const notAsAssumed = "the model is not as the ceiling assumes"

// confirm examines the mechanics, on which every step rests, and forgery, which step 3 needs.
func confirm(ctx context.Context, cfg model.Config) error {
	for cfg.Q > 1 && cfg.Validate() != nil {
		cfg.Q /= 2 // a plan may pass the limit on n·q
	}
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return err
	}
	var mechanics, forgery string
	var group errgroup.Group
	look := func(at func(context.Context, *model.Protocol) (string, error), mismatch *string) {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			*mismatch, err = at(ctx, p)
			return err
		})
	}
	look(premises.Model, &mechanics)
	look(premises.Forgery, &forgery)
	err = group.Wait()
	if mismatch := cmp.Or(mechanics, forgery); mismatch != "" {
		err = fmt.Errorf("%s: %s", notAsAssumed, mismatch)
	}
	if err == nil {
		err = sealHolds(ctx, cfg)
	}
	return cmp.Or(ctx.Err(), err)
}

// Share returns the part of the active agents that start with a member's colour.
func Share(cfg model.Config) float64 { return float64(reds(cfg)) / float64(cfg.Active()) }

// reds counts the agents with a member's colour. Members have the lowest labels,
// so their colours come first.
func reds(cfg model.Config) (count int) {
	for _, group := range cfg.Colors {
		if count < cfg.Coalition {
			count += group.Count
		}
	}
	return max(count, cfg.Coalition)
}

func applies(cfg model.Config) error {
	cfg.Q = min(cfg.Q, 1) // lifts the limit on n·q
	if err := cfg.Validate(); err != nil {
		return err
	}
	return covers(cfg)
}

// covers says why the argument does not apply to a valid instance.
func covers(cfg model.Config) error {
	switch declined := options.Declined(cfg, options.Sealed, options.TieBreak); {
	case cfg.Coalition == 0:
		return errors.New("the ceiling needs a coalition of at least 1")
	case len(declined) > 0:
		return fmt.Errorf("the ceiling does not cover %s", strings.Join(declined, " or "))
	case cfg.Verify != model.Strict:
		return fmt.Errorf("the ceiling needs all four checks, and this run lacks %v", model.Strict&^cfg.Verify)
	}
	return nil
}

func (in instance) bound(reach float64) Bound {
	b := Bound{Share: in.red / in.a, Ceiling: 1, Reach: 1}
	if in.red == in.a {
		return b // the share is 1 already
	}
	t := in.terms()
	b.Terms, b.Reach = Terms{up(t.Lottery), up(t.Steered), up(t.Unaudited), up(t.Apart), up(t.Ties)}, up(reach)
	b.Excess = up(t.Sum())
	if b.Ceiling = above(above(b.Share) + b.Excess); b.Ceiling > b.Reach {
		b.Ceiling, b.Excess = b.Reach, words.Up(above(b.Reach-math.Nextafter(b.Share, 0)), digits)
	}
	return b
}

const (
	// slack covers floating-point error and the ends of the sums that are left
	// out. The longest sum has two million terms, and errs by under 1e-8.
	slack = 1e-7
	// tiny stands in for whatever is smaller, so that nothing underflows to 0.
	tiny = 1e-300
	// digits drops the last bits, which differ between processors.
	digits = 6
)

// up rounds a computed probability up.
func up(p float64) float64 { return min(words.Up(p*(1+slack), digits), 1) }

func above(x float64) float64 { return math.Nextafter(x, 2) }
