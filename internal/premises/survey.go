package premises

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Survey is what the checks make of the forgeries within two edits of a genuine certificate.
//
// In an audited, coherent execution that accepts a certificate, every honest agent
// holds it and every label is in some ledger. So the property forgery holds if each
// forged certificate fails on its own, at its owner, or against some label, in
// whichever round that label is pulled. That takes no search over executions:
//
//  1. A few executions give the genuine certificates (survey_origins.go).
//  2. Each is edited in every way, once and twice (survey_edits.go).
//  3. A result that is forged passes if its pulls can be scheduled so that no check
//     fires (survey_schedule.go).
type Survey struct {
	Forged int // how many there are

	cfg     model.Config
	rules   model.Rules
	passing []passingForgery
}

// passingForgery is one that no check rejects, if the honest agents pull as its schedule says.
type passingForgery struct {
	origin      origin
	certificate model.Certificate
	flaws       properties.Flaws
	pulls       schedule
}

// Passing returns how many of the forgeries pass although every label is pulled.
func (s Survey) Passing() int { return len(s.passing) }

// ExamineForgeries surveys the standard rules with the checks of p, on a small
// instance. It says what kind of forgery passes, or is "" if none does.
func ExamineForgeries(ctx context.Context, p *model.Protocol) (mismatch string, err error) {
	if p.Config().Coalition == 0 {
		return "", nil
	}
	small := surveyInstance(p.Config())
	found, err := cached("forgery", small, func() (Findings, error) {
		s, err := NewSurvey(ctx, small, model.Rules{}, runtime.GOMAXPROCS(0))
		if err != nil || s.Passing() == 0 {
			return Findings{}, err
		}
		mismatch := "a certificate passes Verification although " + s.passing[0].flaws.String()
		return Findings{Difference: Difference{Mismatch: mismatch}}, nil
	})
	return found.Mismatch, err
}

// surveyInstance has no more agents than the survey tells apart, and just the pulls to reach every label.
func surveyInstance(cfg model.Config) model.Config {
	const honest, rounds, maxM = 2, 3, 64
	members := min(cfg.Coalition, 2)
	faulty := min(cfg.Faulty, 1)
	// A seal only limits what a forger knows, and the survey lets it know everything.
	// So one survey serves an instance and its sealed remedy.
	cfg.Sealed = false
	return resize.To(cfg, resize.Size{
		N: members + honest + faulty, Q: rounds, M: min(cfg.M, maxM),
		Faulty: faulty, Coalition: members,
	})
}

// NewSurvey takes an instance with a coalition. The checks know nothing of the
// network, so it is surveyed on the complete graph and without loss.
func NewSurvey(ctx context.Context, cfg model.Config, rules model.Rules, workers int) (Survey, error) {
	reliable := cfg
	reliable.Graph = nil
	reliable.Loss = 0
	p, err := model.New(reliable, rules)
	if err != nil {
		return Survey{}, err
	}
	origins := originsIn(p)
	parts := make([]Survey, len(origins))
	err = parallel.For(ctx, workersWithin(cfg, workers), len(origins), func(ctx context.Context, _, i int) error {
		return parts[i].addForgeries(ctx, p, origins[i])
	})
	if err != nil {
		return Survey{}, err
	}

	total := Survey{cfg: cfg, rules: rules}
	for _, part := range parts {
		total.Forged += part.Forged
		total.passing = append(total.passing, part.passing...)
	}
	// Those in colour 1, the first member's, come first: they are what a reader cares about.
	slices.SortStableFunc(total.passing, func(a, b passingForgery) int {
		return cmp.Compare(min(a.certificate.Color, 2), min(b.certificate.Color, 2))
	})
	return total, nil
}

// addForgeries tries those that can be made from one genuine certificate.
func (s *Survey) addForgeries(ctx context.Context, p *model.Protocol, o origin) error {
	x := model.NewDefinition(p)
	if err := x.Run(ctx, o.strategy(nil), uncheckedChoices{o.testCase(p), p}); err != nil {
		return err
	}
	var lastPulls schedule
	for _, c := range newEditor(p).withinTwoEdits(x.Own(o.owner)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		flaws := properties.FlawsOf(x, c)
		if flaws == 0 {
			continue
		}
		s.Forged++
		pulls := o.pullsThatPass(x, c)
		if pulls == nil {
			continue
		}
		// A schedule lists every label, and most are alike. So they share their memory.
		if !slices.EqualFunc(pulls, lastPulls, slices.Equal) {
			lastPulls = pulls
		}
		s.passing = append(s.passing, passingForgery{origin: o, certificate: c, flaws: flaws, pulls: lastPulls})
	}
	return nil
}

// pullsThatPass returns honest pulls that reach every label and yet let c pass, or nil if there are none.
func (o origin) pullsThatPass(x *model.Execution, c model.Certificate) schedule {
	cfg := x.Config()
	rules := x.Rules()
	fired := rules.Inspect(x.Protocol, &c)
	if x.IsHonest(c.Owner) {
		own := x.Own(c.Owner)
		fired |= rules.Recognize(&own, &c)
	}
	if fired&cfg.Verify != 0 {
		return nil
	}
	declared := x.Declared(c.Owner)
	passes := func(voter model.Agent, round model.Round) bool {
		silent := x.IsFaulty(voter) || o.silent && voter == x.Members()[0]
		entry := model.Entry{Round: round, Voter: voter, Silent: silent, Declared: VotesBy(declared, voter)}
		return rules.Audit(&c, entry)&cfg.Verify == 0
	}
	// Most forgeries fail against a voter that they have to do with, which spares going through all the labels.
	for _, v := range slices.Concat(declared, c.Votes(), []model.Vote{{Voter: c.Owner}}) {
		isLabel := v.Voter >= 1 && int(v.Voter) <= cfg.N
		if isLabel && !passesInSomeRound(v.Voter, cfg.Q, passes) {
			return nil
		}
	}
	return findSchedule(x.Protocol, passes)
}

// Counterexample turns a forgery that passes into an execution that violates the
// property, and returns its flaws. Unless want is 0, it must have just those flaws.
// The flaws are 0 if none of the forgeries is accepted when it is run.
func (s Survey) Counterexample(ctx context.Context, want properties.Flaws) (counterexamples.Case, properties.Flaws) {
	p, err := model.New(s.cfg, s.rules)
	if err != nil {
		return counterexamples.Case{}, 0
	}
	x := model.NewDefinition(p)
	var judge properties.Judge
	for _, forgery := range s.passing {
		if ctx.Err() != nil {
			break
		}
		if want != 0 && forgery.flaws != want {
			continue
		}
		c := counterexamples.Case{
			Config:   s.cfg,
			Rules:    s.rules,
			Strategy: forgery.origin.strategy(&forgery.certificate),
			Choices:  uncheckedChoices{forgery.testCase(p), p},
		}
		if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
			continue // the strategy does not fit the graph, say
		}
		facts := judge.Facts(x)
		if facts.Shows(properties.Forgery) && facts.Accepted == forgery.flaws {
			return c, forgery.flaws
		}
	}
	return counterexamples.Case{}, 0
}

// testCase is that of the origin, with each round's pulls shared out among the honest agents.
func (f passingForgery) testCase(p *model.Protocol) *testCase {
	t := f.origin.testCase(p)
	for i, labels := range f.pulls {
		for j, u := range p.Honest() {
			t.setPeer(model.Commitment, model.Round(i+1), u, labels[j%len(labels)])
		}
	}
	return t
}
