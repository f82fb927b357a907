package graphfile

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkLongEdgeList(b *testing.B) {
	const edges, agents = 200_000, 50_000
	random := rand.New(rand.NewPCG(1, 2))
	for name, edge := range map[string]func(i int) string{
		"random":        func(int) string { return fmt.Sprintln(random.IntN(agents), random.IntN(agents)) },
		"names":         func(int) string { return fmt.Sprintf("n%d,n%d\n", random.IntN(agents), random.IntN(agents)) },
		"ring":          func(i int) string { return fmt.Sprintln(i, (i+1)%edges) },
		"weighted":      func(i int) string { return fmt.Sprintf("%d\t%d\t%d\n", i/4, random.IntN(agents), 1+i%9) },
		"weighted ring": func(i int) string { return fmt.Sprintln(i, (i+1)%edges, 1+i%9) },
	} {
		var text []byte
		for i := range edges {
			text = append(text, edge(i)...)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := Parse(text, "", 0)
				require.NoError(b, err)
			}
		})
	}
}
