package premises

import (
	"cmp"
	"errors"
	"iter"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// perform runs each scene on both engines, with an observer and without, and
// returns the first step that does not go as assumed, with its execution.
func (e *examiner) perform(scenes iter.Seq[*scene]) (found Difference) {
	next, stop := iter.Pull(scenes)
	defer stop()
	var (
		group        errgroup.Group
		mu           sync.Mutex
		dealt, first int
	)
	deal := func() (*scene, int) {
		mu.Lock()
		defer mu.Unlock()
		if found.Mismatch != "" || e.ctx.Err() != nil {
			return nil, 0
		}
		s, _ := next()
		dealt++
		return s, dealt
	}
	for range min(e.workers, 8) {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			engines, judge := newEngines(e.Protocol), new(properties.Judge)
			for s, number := deal(); s != nil; s, number = deal() {
				d, err := e.show(engines, judge, s)
				if err != nil {
					return err
				}
				// The earliest scene stands, so that the workers change nothing.
				mu.Lock()
				if d.Mismatch != "" && (found.Mismatch == "" || number < first) {
					found, first = d, number
				}
				mu.Unlock()
			}
			return nil
		})
	}
	e.err = cmp.Or(e.err, group.Wait())
	return found
}

func newEngines(p *model.Protocol) [2]*model.Execution {
	return [...]*model.Execution{model.NewDefinition(p), model.NewExecution(p)}
}

func (e *examiner) show(engines [2]*model.Execution, judge *properties.Judge, s *scene) (Difference, error) {
	c := e.voting(s)
	if s.forge != nil {
		c.forgery = s.forge(c.own)
	}
	if s.forger != nil {
		if err := engines[0].Run(e.ctx, s.forger, e.choices(s)); err != nil {
			return e.refusal(err)
		}
		if c.forgery = draftOf(engines[0].Held(e.Members()[0])); !c.isSingleForgery() {
			return Difference{Mismatch: s.forger.Name() + " does not offer k = 0 in the first member's colour, under the label assumed"}, nil
		}
	}
	c.findMin()
	c.coherence()
	c.verification()
	facts := c.facts()
	for i, x := range engines {
		for _, observed := range [...]bool{true, false} {
			v := viewing{course: c, x: x, judge: judge}
			if observed && !e.twice && !s.fresh {
				continue
			}
			if s.fresh {
				v.x = newEngines(e.Protocol)[i]
			}
			if err := v.run(observed, facts); err != nil {
				return e.refusal(err)
			}
			if v.wrong == "" && v.misjudged != "" {
				return Difference{Mismatch: v.misjudged, Misjudged: true}, nil
			}
			if v.wrong != "" {
				shown := counterexamples.Case{
					Config: e.cfg, Rules: e.given, Choices: e.choices(s),
					Strategy: c.strategy(func(*model.Coalition, model.Phase, model.Round) {}),
				}
				where := [...]string{" (in the definition)", " (on the fast path)"}[i]
				return Difference{Mismatch: v.wrong + where, Defined: i == 0 && s.random == nil, Scene: shown}, nil
			}
		}
	}
	return Difference{}, nil
}

func (c *course) isSingleForgery() bool {
	label := c.Members()[0]
	if c.forger.Name() == "ghost" {
		label = c.Faulty()[0]
	}
	return c.forgery.k == 0 && c.forgery.color == 1 && c.forgery.owner == label
}

// refusal passes on the error of a run, unless it only shows that the model refuses a lawful scene.
func (e *examiner) refusal(err error) (Difference, error) {
	if _, bug := errors.AsType[*panics.Bug](err); bug || e.ctx.Err() != nil || len(e.given.Changed()) > 0 {
		return Difference{}, err
	}
	return Difference{Mismatch: "a staged execution does not run: " + err.Error()}, nil
}

func (e *examiner) choices(s *scene) model.Choices {
	if s.random != nil {
		return s.random
	}
	return &prompter{scene: s, p: e.Protocol}
}
