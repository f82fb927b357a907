package shrink

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// shrinkItems returns what is left of 0 to count - 1, and how many tries that took.
func shrinkItems(count int, shows func([]int) bool) (items []int, tries int) {
	for i := range count {
		items = append(items, i)
	}
	InRuns(func() int { return len(items) }, func(from, to int) {
		tries++
		fewer := slices.Delete(slices.Clone(items), from, to)
		if shows(fewer) {
			items = fewer
		}
	})
	return items, tries
}

func TestEachOfAFewItemsIsTried(t *testing.T) {
	for spare := range 12 {
		items, _ := shrinkItems(12, func(items []int) bool { return len(items) == 11 && !slices.Contains(items, spare) })
		assert.Len(t, items, 11, spare)
	}
}

func TestAFaultThatNeedsManyItemsTakesFewTries(t *testing.T) {
	items, tries := shrinkItems(280, func(items []int) bool { return len(items) > 256 })
	assert.Len(t, items, 257)
	assert.Less(t, tries, 60)
}
