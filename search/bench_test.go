package search_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search"
)

// BenchmarkDefaultSearch spends the whole budget, since nothing pays on this instance.
func BenchmarkDefaultSearch(b *testing.B) {
	job := properties.Job{Config: instance(128, 4, model.Strict)}
	for b.Loop() {
		_, err := search.Best(b.Context(), job, search.Options{Seed: 1})
		require.NoError(b, err)
	}
}

// BenchmarkForge is one execution in which an edit is tried in vain.
func BenchmarkForge(b *testing.B) {
	p, err := model.New(instance(128, 4, model.Strict), model.Rules{})
	require.NoError(b, err)
	for _, edits := range []string{
		"none", "restore", "claim", "drop", "invent", "alter", "ascribe", "repeat",
		"nudge", "relabel", "borrow", "all",
	} {
		b.Run(edits, func(b *testing.B) {
			s, err := search.Parse([]byte("fairgossip strategy 1\nread\nforge edits=" + edits))
			require.NoError(b, err)
			x, choices := model.NewExecution(p), &model.Random{}
			for ; b.Loop(); choices.Trial++ {
				require.NoError(b, x.Run(b.Context(), s, choices))
			}
		})
	}
}
