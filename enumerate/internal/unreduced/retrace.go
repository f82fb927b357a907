package unreduced

import (
	"context"
	"math/rand/v2"

	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/model"
)

// Random whole sequences test the merging.
const (
	retraces            = 200 // shared among the classes of Voting
	minRetracesPerClass = 2
	loseOneIn           = 4 // of their messages, whatever the chance of a loss
)

// testMerging retraces some sequences that begin in one class of Voting. They are the same on every run.
func (m *merger) testMerging(ctx context.Context, voting *class, layers []*layer, part, tests int) error {
	random := rand.New(rand.NewPCG(1, uint64(part)))
	for range tests {
		whole := randomSequence(random, m.runner.protocol, voting)
		if err := m.retrace(ctx, &whole, voting, layers); err != nil {
			return err
		}
	}
	return nil
}

// randomSequence takes Voting from one of the samples of a class, and draws the other choices.
func randomSequence(random *rand.Rand, p *model.Protocol, voting *class) choices.Table {
	sequence := voting.samples[random.IntN(len(voting.samples))].Clone()
	for at, peers := range peerChoices(p) {
		if at.Phase == model.Voting {
			continue
		}
		sequence.Set(at, uint64(random.IntN(len(peers))))
		for _, slot := range []model.Slot{model.LossSlot, model.AnswerLossSlot} {
			at.Slot = slot
			if random.IntN(loseOneIn) == loseOneIn-1 {
				sequence.Set(at, lostValue)
			} else {
				sequence.Set(at, keptValue)
			}
		}
	}
	return sequence
}

// retrace follows a whole sequence from class to class, through the layer of each
// later stage. The sequence must end as the one that stands for its last class does.
func (m *merger) retrace(ctx context.Context, whole model.Choices, voting *class, layers []*layer) error {
	current := voting
	for i, s := range m.stages {
		facts, err := m.runner.run(ctx, &spliced{stage: s, inside: whole, outside: current.sequence})
		if err != nil {
			return err
		}
		key := m.laterKey(i)(facts)
		current = layers[i].byKey[string(key)]
		if current == nil {
			return errShortcutFailed
		}
	}
	actual, err := m.resultOf(ctx, whole)
	if err != nil {
		return err
	}
	merged, err := m.resultOf(ctx, &current.sequence)
	if err != nil {
		return err
	}
	if actual != merged {
		return errShortcutFailed
	}
	return nil
}

func (m *merger) resultOf(ctx context.Context, sequence model.Choices) (result, error) {
	facts, err := m.runner.run(ctx, sequence)
	if err != nil {
		return result{}, err
	}
	return m.runner.result(facts), nil
}
