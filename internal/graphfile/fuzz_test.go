package graphfile

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

// A few bytes can count millions of agents, which is allowed but slow.
const manyAgents = 10_000

// fuzz reads any bytes, by their content and in a format. They are refused in one
// line, or give a valid graph that reads the same when it is written out plainly.
func fuzz(f *testing.F, format string) {
	g := randomGraph(rand.New(rand.NewPCG(1, 1)), 0)
	for _, s := range spellings {
		if s.format == format {
			f.Add([]byte(s.write(g)), uint8(0))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, n uint8) {
		for _, format := range []string{"", format} {
			net, err := Parse(data, format, int(n))
			if err != nil {
				require.NotContains(t, err.Error(), "\n")
				continue
			}
			cfg := model.Default(net.N)
			cfg.Graph = &net.Graph
			require.NoError(t, cfg.Validate())
			require.NotContains(t, net.Note, "\n")
			if net.N > manyAgents {
				return
			}
			require.NotContains(t, Warning(t.Context(), cfg), "\n")
			var plain []byte
			for _, e := range net.Graph.Edges {
				plain = fmt.Appendf(plain, "%d %d\n", e[1], e[0])
			}
			again, err := Parse(plain, "edgelist", net.N)
			require.NoError(t, err)
			require.Equal(t, net.Graph.Edges, again.Graph.Edges)
		}
	})
}

func FuzzEdgeList(f *testing.F) {
	for _, c := range kites {
		f.Add([]byte(c.text), uint8(0))
	}
	f.Add([]byte("0 1\n1 3"), uint8(6))
	f.Add([]byte("()\n1 2"), uint8(0)) // brackets around nothing
	fuzz(f, "edgelist")
}

func FuzzAdjacency(f *testing.F) { fuzz(f, "adjlist") }
func FuzzGraphML(f *testing.F)   { fuzz(f, "graphml") }
func FuzzGML(f *testing.F)       { fuzz(f, "gml") }
func FuzzDOT(f *testing.F)       { fuzz(f, "dot") }
func FuzzCounted(f *testing.F)   { fuzz(f, "counted") }
func FuzzMultiline(f *testing.F) { fuzz(f, "multiline") }
func FuzzMETIS(f *testing.F)     { fuzz(f, "metis") }
func FuzzPajek(f *testing.F)     { fuzz(f, "pajek") }
func FuzzMatrix(f *testing.F)    { fuzz(f, "matrix") }
func FuzzLGL(f *testing.F)       { fuzz(f, "lgl") }
func FuzzDIMACS(f *testing.F)    { fuzz(f, "dimacs") }
