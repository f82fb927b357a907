package premises

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// plantedBug is a faulty rule, and an execution in which it violates just one property.
type plantedBug struct {
	violates properties.Name
	rules    model.Rules
	test     *testCase
}

// checkJudge confirms that the judge sees each kind of violation. The test cases
// cannot show that, as the standard rules violate none of these properties.
func checkJudge(ctx context.Context) (string, error) {
	cfg := model.Config{N: 2, Q: 2, M: 3, Coalition: 1}
	for _, bug := range plantedBugs(cfg) {
		p, err := model.New(cfg, bug.rules)
		if err != nil {
			return "", err
		}
		x := model.NewDefinition(p)
		if err := x.Run(ctx, nil, uncheckedChoices{bug.test, p}); err != nil {
			return "", err
		}
		var judge properties.Judge
		if !slices.Equal(judge.Facts(x).Violated(), []properties.Name{bug.violates}) {
			return "the judge misses a violation of " + string(bug.violates), nil
		}
	}
	return "", nil
}

// plantedBugs takes an instance of two agents, whose colours are 1 and 2.
func plantedBugs(cfg model.Config) []plantedBug {
	// deciding has agents 1 and 2 decide the given colours. With 0 an agent does not decide.
	deciding := func(colors ...model.Color) model.Rules {
		return model.Rules{Decide: func(own, _ *model.Certificate) (model.Color, bool) {
			color := colors[own.Owner-1]
			return color, color != 0
		}}
	}
	neverConflict := model.Rules{Conflict: func(_, _ *model.Certificate) bool { return false }}

	apart := newTestCase(cfg)
	firstWins := newTestCase(cfg)
	firstWins.setSums(risingSums)
	firstWins.setPhase(model.FindMin, allTo(1))
	meetInRound1 := newTestCase(cfg)
	meetInRound1.setRound(model.Coherence, 1, allTo(1))
	meetInRound2 := newTestCase(cfg)
	meetInRound2.setRound(model.Coherence, 2, allTo(2))

	return []plantedBug{
		{properties.Termination, deciding(0, 1), apart},
		{properties.Validity, deciding(3, 3), apart},
		{properties.Validity, deciding(2, 3), apart},
		{properties.Agreement, deciding(2, 2), firstWins},
		{properties.Agreement, neverConflict, meetInRound1},
		{properties.Agreement, neverConflict, meetInRound2},
	}
}
