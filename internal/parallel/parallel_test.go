package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestForDoesEachItemOnce(t *testing.T) {
	const items = 100
	for _, workers := range []int{0, 1, 3, 1000} {
		calls := make([]int, items)
		err := For(t.Context(), workers, items, func(_ context.Context, worker, item int) error {
			assert.Less(t, worker, max(workers, 1))
			calls[item]++
			return nil
		})
		require.NoError(t, err)
		assert.Equal(t, slices.Repeat([]int{1}, items), calls)
	}
}

func TestForStopsWhenTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	err := For(ctx, 1, 100, func(context.Context, int, int) error {
		calls++
		cancel()
		return nil
	})
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, 1, calls)
}

func TestTheFirstErrorCancelsTheRest(t *testing.T) {
	broken := errors.New("broken")
	wait := func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	}
	assert.ErrorIs(t, Do(t.Context(), wait, func(context.Context) error { return broken }), broken)
	assert.ErrorContains(t, Do(t.Context(), wait, func(context.Context) error { panic("oops") }), "oops")
}
