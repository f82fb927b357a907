package ceiling

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/model"
)

func TestALeakingSealIsNoticed(t *testing.T) {
	for members := 1; members <= 3; members++ {
		cfg := model.Default(8)
		cfg.Coalition, cfg.Sealed, cfg.TieBreak = members, true, members == 2
		assert.NoError(t, confirmSeal(t.Context(), cfg))
		sealed := newInstance(cfg).boundByTerms().Ceiling
		cfg.Sealed = false
		assert.ErrorContains(t, confirmSpoilBelow(t.Context(), cfg, sealed), "the seal leaks")
	}
}
