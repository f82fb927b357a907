// Package reference gives tests the independently computed values in
// testdata/reference.json. Only tests import it.
package reference

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

// Values is the whole file.
type Values struct {
	Cooperative []struct {
		Instance
		Good, Consensus, Failure, Split Fraction
		FirstColorWins                  Fraction `json:"first_color_wins"`
	}
	DropAll []struct {
		Instance
		ForgerWins Fraction `json:"forger_wins"`
	} `json:"drop_all_leader_election"`
	NoConsensus []struct {
		Instance
		Value float64
	} `json:"no_consensus_leader_election"`
	Sampled []struct {
		Instance
		Strategy         string
		Trials, Failures int64
		CoalitionWins    int64 `json:"coalition_wins"`
	} `json:"sampled_coalition_of_one_color"`
	Spoil []struct {
		Instance
		SpoilerWins Fraction `json:"spoiler_wins"`
	} `json:"spoil_leader_election"`
	Ceiling []struct {
		Instance
		Red        int
		AboveShare float64 `json:"above_share"`
	}
	NetworkCeiling []NetworkCeiling `json:"network_ceiling"`
	Large          []LargeElection  `json:"large_leader_election"`
	TieBreak       []struct {
		Instance
		Consensus, Failure, Split Fraction
		FirstWins                 Fraction `json:"first_wins"`
		LastWins                  Fraction `json:"last_wins"`
	} `json:"tie_break_leader_election"`
	Networks []struct {
		Instance
		Trials, Failure, Split int64
		FirstWins              int64 `json:"agent_1_wins"`
	} `json:"sampled_networks"`
}

// Fraction is an exact probability.
type Fraction struct {
	Value float64
	Exact string
}

// Instance is what a row says of its configuration.
type Instance struct {
	N, Q, M, Faulty, Coalition int
	Colors                     []int
	Verify                     *model.Checks
	Sealed                     bool
	Loss                       float64
	Graph                      string
}

// Config fills in the defaults. Colours are named c1, c2 and so on.
func (in Instance) Config() model.Config {
	cfg := model.Default(in.N)
	cfg.Faulty = in.Faulty
	cfg.Coalition = in.Coalition
	cfg.Sealed = in.Sealed
	cfg.Loss = in.Loss
	if in.Graph != "" && in.Graph != "complete" {
		cfg.Graph = &model.Graph{Name: in.Graph}
	}
	if in.Q > 0 {
		cfg.Q = in.Q
	}
	if in.M > 0 {
		cfg.M = model.Residue(in.M)
	}
	if in.Verify != nil {
		cfg.Verify = *in.Verify
	}
	for i, count := range in.Colors {
		cfg.Colors = append(cfg.Colors, model.Group{Name: "c" + strconv.Itoa(i+1), Count: count})
	}
	return cfg
}

// Load reads the file.
func Load(t testing.TB) Values {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	data, err := os.ReadFile(filepath.Join(filepath.Dir(here), "..", "..", "..", "testdata", "reference.json"))
	require.NoError(t, err)
	var values Values
	require.NoError(t, json.Unmarshal(data, &values))
	return values
}
