package premises

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func BenchmarkExamination(b *testing.B) {
	afresh := func(name string, examine func() error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				cache.Clear()
				require.NoError(b, examine())
			}
		})
	}
	for _, n := range []int{6, 12, 1000, 10_000} {
		afresh(fmt.Sprint("full/n=", n), func() error {
			_, err := Examine(b.Context(), properties.Job{Config: model.Default(n)})
			return err
		})
	}
	for _, n := range []int{1000, 10_000} {
		afresh(fmt.Sprint("survey/n=", n), func() error {
			_, err := NewSurvey(b.Context(), model.Default(n), model.Rules{}, 1)
			return err
		})
	}
	p, err := model.New(model.Default(128), model.Rules{})
	require.NoError(b, err)
	afresh("quick", func() error { _, err := ExamineQuickly(b.Context(), p); return err })
	afresh("forgery", func() error { _, err := ExamineForgeries(b.Context(), p); return err })
}
