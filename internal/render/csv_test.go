package render

import (
	"encoding/csv"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestCSV(t *testing.T) {
	grid := sweep.Grid{N: []int{3, 4}, Colors: []model.Group{{Name: "=1+1", Count: 1}, {Name: "\"b\n", Count: 2}}, Q: []int{3}, Exhaustive: true}
	r := must(sweep.Run(t.Context(), grid, sweep.Options{}))
	r.Rows[0].Outcomes.Split = properties.Exactly(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(400), nil)))
	records := must(csv.NewReader(strings.NewReader(CSV(r))).ReadAll())
	require.Len(t, records, 3)
	get := func(row int, name string) string { return records[row+1][slices.Index(records[0], name)] }
	assert.Equal(t, `'=1+1=1,"b\n=2`, get(0, "colors"))
	assert.Equal(t, r.Rows[0].Outcomes.Failure.Exact.String(), get(0, "failure_exact"))
	assert.Regexp(t, `^-0\.\d+$`, get(0, "gain"), "a negative number stays a number")
	assert.Regexp(t, `^(1e-400|9\.9+\d*e-401|1\.0+\d*e-400)$`, get(0, "split"))
	assert.Equal(t, "proved", get(0, "forgery"))
	assert.Equal(t, []string{"impossible", "", ""}, []string{get(1, "status"), get(1, "failure"), get(1, "gain")})
}

func TestNoFractionReadsAsADate(t *testing.T) {
	for exact, want := range map[string]string{
		"1/4": "100/400", "1/1": "100/100", "5/2048": "500/204800", "13/27": "13/27", "0/1": "0/1", "1/19683": "1/19683",
	} {
		x, _ := new(big.Rat).SetString(exact)
		assert.Equal(t, want, fraction(x))
		read, _ := new(big.Rat).SetString(want)
		assert.Equal(t, exact, read.String())
	}
}
