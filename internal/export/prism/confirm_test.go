package prism

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestPRISMConfirmsFractions(t *testing.T) {
	requirePRISM(t)
	for name, cfg := range map[string]model.Config{
		"n=2":               instance(2, 1, 8, 0),
		"n=3":               instance(3, 1, 3, 0),
		"n=3 two rounds":    instance(3, 2, 4, 0, 2, 1),
		"n=4 fault colours": tiny,
		"all k tie":         instance(3, 2, 1, 0, 1, 2),
		"one active":        instance(3, 2, 2, 2),
		"awkward names":     awkwardNames,
	} {
		t.Run(name, func(t *testing.T) {
			modelFile, propsFile := writeFiles(t, cfg)
			var want []string
			for _, p := range ours(t, cfg) {
				want = append(want, p.RatString())
			}
			got := results(run(t, "prism", modelFile, propsFile, "-exact"))
			assert.Equal(t, want, got)
			t.Log(got)
		})
	}
}

func TestPRISMConfirmsNineDigits(t *testing.T) {
	requirePRISM(t)
	for name, cfg := range map[string]model.Config{
		"n=3 defaults":       model.Default(3),
		"n=4 defaults":       model.Default(4),
		"n=4 fault":          instance(4, 6, 64, 1),
		"n=4 colours":        instance(4, 3, 10, 0, 1, 2, 1),
		"n=6 faults colours": instance(6, 2, 12, 2, 3, 1),
	} {
		t.Run(name, func(t *testing.T) {
			modelFile, _ := writeFiles(t, cfg)
			assertNineDigits(t, ours(t, cfg), finalStates(t, cfg, run(t, "prism", forwards(cfg, modelFile)...)))
		})
	}
	t.Run("n=3 by properties", func(t *testing.T) {
		cfg := instance(3, 4, 10, 0, 2, 1)
		modelFile, propsFile := writeFiles(t, cfg)
		var got []float64
		for _, text := range results(run(t, "prism", modelFile, propsFile, "-sparse", "-bgaussseidel")) {
			got = append(got, number(t, text))
		}
		assertNineDigits(t, ours(t, cfg), got)
	})
}

// instance takes the number of agents of each colour, or none for leader election.
func instance(n, q int, m model.Residue, faulty int, colors ...int) model.Config {
	cfg := model.Config{N: n, Q: q, M: m, Faulty: faulty, Verify: model.Strict}
	for i, count := range colors {
		cfg.Colors = append(cfg.Colors, model.Group{Name: fmt.Sprint("c", i+1), Count: count})
	}
	return cfg
}

// ours returns the exhaustive engine's answers, in the order of the properties.
func ours(t testing.TB, cfg model.Config) []*big.Rat {
	t.Helper()
	cfg.Coalition = 0
	result, err := enumerate.Check(t.Context(), properties.Job{Config: cfg})
	require.NoError(t, err)
	require.NotNil(t, result.Outcomes)
	answers := []*big.Rat{result.Outcomes.Consensus.Exact, result.Outcomes.Failure.Exact, result.Outcomes.Split.Exact}
	for _, color := range (chain{cfg}).Palette() {
		name, err := strconv.Unquote(color.Quoted)
		require.NoError(t, err)
		require.Contains(t, result.Wins, name)
		answers = append(answers, result.Wins[name].Exact)
	}
	return answers
}

func assertNineDigits(t testing.TB, want []*big.Rat, got []float64) {
	t.Helper()
	require.Len(t, got, len(want))
	for i, p := range want {
		value, _ := p.Float64()
		// Half a unit of the ninth digit, when the leading digits are nines.
		assert.InEpsilon(t, value, got[i], 5e-10, "property %d", i+1)
	}
	t.Log(got)
}

func requirePRISM(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("prism"); err != nil {
		t.Skip("prism is not on the PATH: install PRISM to run this comparison")
	}
}

func writeFiles(t testing.TB, cfg model.Config) (modelFile, propsFile string) {
	t.Helper()
	text, props := export(t, cfg)
	dir := t.TempDir()
	modelFile, propsFile = filepath.Join(dir, "p.prism"), filepath.Join(dir, "p.props")
	require.NoError(t, os.WriteFile(modelFile, []byte(text), 0o600))
	require.NoError(t, os.WriteFile(propsFile, []byte(props), 0o600))
	return modelFile, propsFile
}

// forwards returns the arguments for the fastest way we know to have PRISM solve the model.
func forwards(cfg model.Config, modelFile string) []string {
	return []string{modelFile, "-mtbdd", "-cuddepsilon", "0", "-transient", strconv.Itoa(chain{cfg}.Steps())}
}

func run(t testing.TB, program string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	// PRISM can report an error and still exit 0.
	require.NotContains(t, string(out), "\nError:")
	return string(out)
}

var (
	resultLine = regexp.MustCompile(`(?m)^Result: (\S+)`)
	stateLine  = regexp.MustCompile(`(?m)^\d+:\((\d+),(\d+),.*\)=(\S+)`)
)

// results reads PRISM's answer to each property.
func results(out string) []string {
	var answers []string
	for _, match := range resultLine.FindAllStringSubmatch(out, -1) {
		answers = append(answers, match[1])
	}
	return answers
}

// finalStates adds up a transient distribution, in the order of the properties.
func finalStates(t testing.TB, cfg model.Config, out string) []float64 {
	t.Helper()
	var outcomes [4]float64
	wins := make([]float64, 1+len(chain{cfg}.Palette()))
	for _, match := range stateLine.FindAllStringSubmatch(out, -1) {
		p := number(t, match[3])
		outcomes[int(number(t, match[1]))] += p
		wins[int(number(t, match[2]))] += p
	}
	require.Zero(t, outcomes[0], "some runs have not ended")
	return append(outcomes[1:], wins[1:]...)
}

func number(t testing.TB, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return value
}
