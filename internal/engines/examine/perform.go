package examine

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/base/blame"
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
			defer blame.Recover(&err)
			engines := [...]*model.Execution{model.NewDefinition(e.Protocol), model.NewExecution(e.Protocol)}
			for s, number := deal(); s != nil; s, number = deal() {
				d, err := e.show(engines, s)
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

func (e *examiner) show(engines [2]*model.Execution, s *scene) (Difference, error) {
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
			v := viewing{course: c, x: x}
			if err := v.run(observed, facts); err != nil {
				return e.refusal(err)
			}
			if v.wrong != "" {
				shown := counterexamples.Case{
					Config: e.cfg, Rules: e.given, Choices: e.choices(s),
					Strategy: c.strategy(func(*model.Coalition, model.Phase, model.Round) {}),
				}
				return Difference{v.wrong + [...]string{" (in the definition)", " (on the fast path)"}[i], i == 0 && s.random == nil, shown}, nil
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
	if _, bug := errors.AsType[*blame.Bug](err); bug || e.ctx.Err() != nil || len(e.given.Changed()) > 0 {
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

// viewing compares one run with its course.
type viewing struct {
	*course
	x     *model.Execution
	wrong string // the first difference
}

func (v *viewing) note(format string, args ...any) {
	if v.wrong == "" {
		v.wrong = fmt.Sprintf(format, args...)
	}
}

func (v *viewing) run(observed bool, facts properties.Facts) error {
	v.x.Observer = model.Observer{}
	if observed {
		played := 0
		v.x.Observer.Message = func(model.Message) {}
		v.x.Observer.Round = func(phase model.Phase, round model.Round) {
			if due := [2]int{played / v.q, played%v.q + 1}; due != [2]int{int(phase), int(round)} {
				v.note("round %d of %v is not played in its turn", due[1], model.Phase(due[0]))
			}
			switch played++; {
			case v.wrong != "":
			case phase == model.Voting && int(round) == v.q:
				v.certificates()
			case phase == model.FindMin:
				v.holdings(round)
			}
		}
	}
	choices := v.choices(v.scene)
	err := v.x.Run(v.ctx, v.strategy(v.sight), choices)
	if err == nil && !observed {
		v.certificates()
		v.holdings(model.Round(v.q))
	}
	if err == nil && v.wrong == "" {
		v.ending(facts)
	}
	if p, ok := choices.(*prompter); ok && p.wrong != "" {
		v.wrong = p.wrong
		return nil
	}
	return err
}

func (v *viewing) certificates() {
	for _, u := range v.Active() {
		own, want := v.x.Own(u), v.own[u]
		switch got := draftOf(own); {
		case !slices.Equal(got.votes, want.votes) || own.NumVotes() != len(want.votes) || v.x.Voted(u) != (len(want.votes) > 0):
			v.note("in Voting, agent %d does not get just the votes that are addressed to it", u)
		case got.k != want.k || own.Sum(v.m) != want.sum(v.m):
			v.note("after Voting, agent %d has k = %d and not %d, the tally of its votes", u, got.k, want.k)
		case !got.equals(want):
			v.note("after Voting, the certificate of agent %d lacks its colour or its label", u)
		}
	}
}

func (v *viewing) holdings(round model.Round) {
	for _, u := range v.Active() {
		got, want := v.x.Held(u), v.held[round][u]
		if got.Owner != want.owner || got.K != want.k || got.Color != want.color || int(round) == v.q && !slices.Equal(got.Votes(), want.votes) {
			v.note("%s, agent %d pulls agent %d and is left with the certificate of agent %d, and not the one assumed, of agent %d",
				during(model.FindMin, round), u, *v.peer(model.FindMin, round, u), got.Owner, want.owner)
		}
	}
}

// sight confirms that the coalition knows the lists that it has pulled, and no more.
func (v *viewing) sight(c *model.Coalition, phase model.Phase, round model.Round) {
	if phase != model.Commitment || round > 1 && int(round) < v.q {
		return
	}
	for _, u := range v.Honest() {
		list, known := c.Declared(u)
		right := known == v.pulled(v.Members(), u, int(round))
		for i, b := range list.Ballots() {
			want := v.ballot(model.Round(i+1), u)
			if v.cfg.Sealed {
				want.Value = 0
			}
			right = right && known && b == want
		}
		if !right || known && list.Len() != v.q {
			v.note("%s, the coalition does not see of agent %d's list just what its pulls show", during(phase, round), u)
		}
	}
}

func (v *viewing) ending(want properties.Facts) {
	for _, u := range v.judged() {
		switch got, want := v.x.Decision(u), v.decided[u]; {
		case got.Clashed && !want.Clashed:
			v.note("in Coherence, agent %d fails although no other certificate is pushed to it", u)
		case want.Clashed && !got.Clashed:
			v.note("in Coherence, agent %d does not fail although another certificate is pushed to it", u)
		case got.Caught != want.Caught:
			v.note("in Verification, the checks that fire at agent %d are %q and not %q", u, got.Caught, want.Caught)
		case got != want:
			v.note("in Verification, agent %d does not decide the colour of a certificate exactly if it passes", u)
		}
	}
	if owner := v.held[v.q][v.judged()[0]].owner; !slices.Equal(v.x.Declared(owner), v.declaredFor(owner)) {
		v.note("in Commitment, the votes on record for label %d are not those that were declared", owner)
	}
	got := new(properties.Judge).Facts(v.x)
	want.Hidden, want.Disagreed = got.Hidden, got.Disagreed && !(v.Tied && v.Untied)
	if got != want {
		v.note("the judge reads from an execution other facts than it has")
	}
}
