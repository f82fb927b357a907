package inbox

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Forger is a single forger at work.
type Forger struct {
	Label model.Agent // that its certificate bears

	strategy model.Strategy
	x        *model.Execution
}

// NewForger runs the strategy once, to see its label.
func NewForger(ctx context.Context, p *model.Protocol, s model.Strategy) (*Forger, error) {
	f := &Forger{strategy: s, x: model.NewExecution(p)}
	certificate, err := f.forge(ctx, ballots{})
	if err != nil {
		return nil, err
	}
	f.Label = certificate.Owner
	return f, nil
}

// forge runs an execution, and returns the certificate that the members offer in it.
func (f *Forger) forge(ctx context.Context, choices model.Choices) (model.Certificate, error) {
	if err := f.x.Run(ctx, f.strategy, choices); err != nil {
		return model.Certificate{}, err
	}
	return f.x.Held(f.x.Members()[0]), nil
}

// Reception is how the checks receive a forger's certificate.
type Reception struct {
	Forged         bool // false if the votes happen to need no change
	FaultyInItself bool // every holder fails, whomever it has pulled
	// Objectors counts, for each round of Commitment, the labels whose list, pulled then, makes a holder fail.
	Objectors []int
}

// Offer returns the reception of what is forged from an inbox.
func (f *Forger) Offer(ctx context.Context, in Inbox) (Reception, error) {
	certificate, err := f.forge(ctx, in.example(f.x.Protocol, f.Label))
	if err != nil {
		return Reception{}, err
	}
	return Reception{
		Forged:         properties.FlawsOf(f.x, certificate) != 0,
		FaultyInItself: f.x.Rules().Inspect(f.x.Protocol, &certificate)&f.x.Config().Verify != 0,
		Objectors:      f.objectors(certificate),
	}, nil
}

// objectors is about the execution that has just run.
func (f *Forger) objectors(c model.Certificate) []int {
	cfg := f.x.Config()
	rules := f.x.Rules()
	// A forger names no faulty agent but the first, so the others have nothing to object to.
	firstFaulty := f.x.Faulty()[:min(1, cfg.Faulty)]
	declared := f.x.Declared(c.Owner)
	objectors := make([]int, cfg.Q)
	for _, voter := range slices.Concat(f.x.Active(), firstFaulty) {
		entry := model.Entry{Voter: voter, Silent: f.x.IsFaulty(voter), Declared: premises.VotesBy(declared, voter)}
		for i := range objectors {
			entry.Round = model.Round(i + 1)
			if rules.Audit(&c, entry)&cfg.Verify != 0 {
				objectors[i]++
			}
		}
	}
	return objectors
}
