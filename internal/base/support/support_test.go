package support

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnOptionThatIsNotNamedIsDeclined(t *testing.T) {
	type config struct {
		N         int
		Sealed    bool `json:"sealed,omitempty"`
		BrandNew  *int `json:"brand_new"`
		StaysOff  int  `json:"stays_off"`
		FaultySet []int
	}
	cfg := config{N: 3, Sealed: true, BrandNew: new(0), FaultySet: []int{1}}
	assert.Equal(t, []string{"-brand-new"}, Declined(cfg, "Sealed"))
	assert.Equal(t, []string{"-sealed", "-brand-new"}, Declined(cfg))
	assert.Equal(t, []int{2, 1}, []int{Format(cfg), Format(config{N: 3})})
}
