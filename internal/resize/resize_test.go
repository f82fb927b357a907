package resize_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
)

func large() model.Config {
	cfg := model.Default(100)
	cfg.Faulty = 20
	cfg.Coalition = 30
	cfg.Colors = []model.Group{{Name: "a", Count: 50}, {Name: "b", Count: 29}, {Name: "c", Count: 1}}
	cfg.Verify = model.Paper
	return cfg
}

func TestEveryOptionCarriesOver(t *testing.T) {
	for _, option := range options.All() {
		cfg := large()
		option.Example().Set(&cfg)
		ladder := slices.Collect(resize.Ladder(cfg, 64))
		require.NotEmpty(t, ladder, option.Flag())
		for _, small := range append(ladder, resize.FewOfEachRole(cfg, 4, 2, 3), resize.InProportion(cfg, 10, 3)) {
			require.NoError(t, small.Validate())
			assert.Less(t, small.N, cfg.N)
			assert.Equal(t, cfg.Verify, small.Verify)
			assert.True(t, option.In(small).IsOn(), option.Flag())
		}
	}
}

func TestRolesKeepTheirShare(t *testing.T) {
	small := resize.InProportion(large(), 10, 3)
	assert.Equal(t, 2, small.Faulty)
	assert.Equal(t, 3, small.Coalition)
	assert.Equal(t, []model.Group{{Name: "a", Count: 5}, {Name: "b", Count: 3}}, small.Colors)
}

func TestTheLadderClimbsToTheInstanceItself(t *testing.T) {
	cfg := large()
	ladder := slices.Collect(resize.Ladder(cfg, cfg.N*cfg.Q))
	assert.Equal(t, 2, ladder[0].N)
	assert.Equal(t, 1, ladder[0].Q)
	assert.Equal(t, cfg, ladder[len(ladder)-1])
}
