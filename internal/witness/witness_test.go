package witness

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestAnUnshrunkTraceClaimsOnlyWhatTheDefinitionShows(t *testing.T) {
	undecided := model.Rules{Decide: func(_, _ *model.Certificate) (model.Color, bool) { return 0, false }}
	c := counterexamples.Case{Config: model.Default(6), Rules: undecided, Choices: &model.Random{}}
	trace, err := unshrunk(t.Context(), c, properties.Termination)
	require.NoError(t, err)
	assert.Equal(t, properties.Termination, trace.Shows)
	c.Rules = model.Rules{}
	_, err = unshrunk(t.Context(), c, properties.Termination)
	assert.ErrorIs(t, err, counterexamples.ErrNotShown)
}
