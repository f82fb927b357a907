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
		assert.NoError(t, sealHolds(t.Context(), cfg))
		sealed := newInstance(cfg).bound(1).Ceiling
		cfg.Sealed = false
		assert.ErrorContains(t, holdsSpoil(t.Context(), cfg, sealed), "the seal leaks")
	}
}
