package words

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestABoundStaysTrueWhenRounded(t *testing.T) {
	assert.Equal(t, "0.026", Bound(0.02501, 2, math.Ceil))
	assert.Equal(t, "0.025", Bound(0.025, 2, math.Ceil))
	assert.Equal(t, "0.795", Bound(0.7956, 3, math.Floor))
}
