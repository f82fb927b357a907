// Package prism writes the cooperative protocol as a Markov chain for the PRISM
// model checker. The chain shares no rule and no reduction with our engines, so
// that PRISM can confirm them.
//
// Start at model.tmpl, which is the chain and explains it. [Model] fills it in.
package prism

import (
	_ "embed"
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"text/template"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
)

// A vote has a branch for each target and value, so the text grows as n·m·log m.
// At these limits it is a few megabytes, and far past what PRISM can solve.
const (
	maxN = 10
	maxM = 1024
)

//go:embed model.tmpl
var modelText string

// Model returns a PRISM DTMC of the cooperative run of cfg. The coalition and
// the checks play no part in such a run, and so none in the model.
func Model(cfg model.Config) (string, error) {
	if err := validate(cfg); err != nil {
		return "", err
	}
	// Parsed here, so that no other command pays for it at start-up.
	t, err := template.New("model").Parse(modelText)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = t.Execute(&text, chain{cfg})
	return text.String(), err
}

// Properties returns the properties file for [Model]: the probabilities of
// consensus, failure and split, then of each colour's win. It is empty if Model
// refuses cfg.
func Properties(cfg model.Config) string {
	if validate(cfg) != nil {
		return ""
	}
	return strings.Join(chain{cfg}.Properties(), "\n") + "\n"
}

func validate(cfg model.Config) error {
	if err := cfg.Validate(); err != nil {
		return err
	}
	// A seal hides values only from a coalition, so it leaves this run as it is.
	declined := options.Declined(cfg, options.Sealed)
	switch {
	case len(declined) > 0:
		const remedy = "run check with the same flags, and add -unreduced for the exact fractions of a tiny instance"
		return fmt.Errorf("a PRISM model does not cover %s: %s", strings.Join(declined, " or "), remedy)
	case len(cfg.FaultySet) > 0:
		return errors.New("a PRISM model cannot have a faulty set: give only the number of faulty agents")
	case cfg.N > maxN:
		return fmt.Errorf("n = %d is above the limit for a PRISM model: use at most %d agents", cfg.N, maxN)
	case cfg.M > maxM:
		return fmt.Errorf("m = %d is above the limit for a PRISM model: use at most %d", cfg.M, maxM)
	}
	return nil
}

// chain is what the template reads.
type chain struct{ model.Config }

// Steps is the length of every run: one step for each vote, one for each round
// of Find-Min and Coherence, and one to decide.
func (c chain) Steps() int {
	votes := c.Active() * c.Q
	return votes + 2*c.Q + 1
}

// Agents lists the active labels.
func (c chain) Agents() []model.Agent {
	agents := make([]model.Agent, c.Active())
	for i := range agents {
		agents[i] = model.Agent(i + 1)
	}
	return agents
}

// Weights lists what the bits of a residue are worth, highest first.
func (c chain) Weights() []model.Residue {
	width := max(bits.Len64(uint64(c.M-1)), 1) // ⌈log₂ m⌉, and at least one bit
	var weights []model.Residue
	for bit := width - 1; bit >= 0; bit-- {
		weights = append(weights, 1<<bit)
	}
	return weights
}

// color is supported by the agents First to Last. The model knows it by Number.
type color struct {
	Number      int
	Quoted      string // the user's name for it, as one line of printable ASCII
	First, Last model.Agent
}

// Palette lists the colours.
func (c chain) Palette() []color {
	groups := c.Colors
	if len(groups) == 0 {
		for label := range c.Active() {
			groups = append(groups, model.Group{Name: strconv.Itoa(label + 1), Count: 1})
		}
	}
	palette := make([]color, len(groups))
	next := model.Agent(1)
	for i, group := range groups {
		palette[i] = color{
			Number: i + 1,
			Quoted: strconv.QuoteToASCII(group.Name),
			First:  next,
			Last:   next + model.Agent(group.Count) - 1,
		}
		next = palette[i].Last + 1
	}
	return palette
}

// Properties lists the lines of the properties file.
func (c chain) Properties() []string {
	lines := []string{`P=? [ F "consensus" ];`, `P=? [ F "failure" ];`, `P=? [ F "split" ];`}
	for _, color := range c.Palette() {
		lines = append(lines, fmt.Sprintf(`P=? [ F "wins_%d" ]; // colour %s`, color.Number, color.Quoted))
	}
	return lines
}
