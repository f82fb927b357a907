package mutants

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/properties"
)

// A fault is an edit that the examination of an exhaustive check must find.
type fault struct {
	name     string
	edit     []insertion
	flags    string          // of that check
	finds    string          // a part of the detail that names the step
	violates properties.Name // if a real violation must be found
}

// Places that several faults edit.
const (
	fastChoices      = "model/fast_choices.go"
	fastPhases       = "model/fast_phases.go"
	fastVerification = "model/fast_verification.go"

	pullsHeld    = "answers[i] = held[peer]"
	receivesPush = "d := &decisions[peer]"
	auditsHolder = "id := x.answerID(round, u, peers[i])"
	auditsLine   = "range u.L {"
	bearsLabel   = "if u.min.Owner == u.label"
	adopts       = "func adopt(held, offered *Certificate) bool {"
)

func testFaults(t *testing.T, b switchedBuild) {
	for _, flags := range []string{small, smallAlarm, thousand, manyRounds} {
		r := b.checker(t, "").result("-exhaustive " + flags)
		assert.Equal(t, properties.Proved, r.Property(properties.Validity).Verdict, "%s, with no fault on", flags)
	}
	for _, f := range slices.Concat(smallFaults, alarmFaults, largeFaults) {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			r := b.checker(t, f.name).result("-exhaustive " + f.flags)
			assert.Nil(t, r.Outcomes)
			assert.Nil(t, r.Local)
			assert.Nil(t, r.BestCheat.Ceiling)
			assert.Contains(t, r.Property(properties.Validity).Detail, f.finds)
			for _, p := range r.Properties {
				assert.NotEqual(t, properties.Proved, p.Verdict, p.Name)
			}
			if f.violates != "" {
				assert.Equal(t, properties.Violated, r.Property(f.violates).Verdict, f.violates)
			}
			t.Log(r.Property(properties.Validity).Detail)
		})
	}
	for _, f := range smallFaults {
		if !f.showsInASample() {
			continue
		}
		t.Run(f.name+", sampled", func(t *testing.T) {
			t.Parallel()
			out := b.checker(t, f.name).run(f.flags + " -trials 3000")
			assert.Equal(t, exitUsage, out.exit)
			assert.Contains(t, out.stderr, "the fast path and the definition")
		})
	}
}

// showsInASample reports whether the fault sets the fast path and the definition apart.
// No single forger borrows an honest label, so none of their trials meets Recognize.
func (f fault) showsInASample() bool {
	oneIsEdited := strings.HasPrefix(f.name, "definition:") || strings.HasPrefix(f.name, "fast:")
	return oneIsEdited && !strings.Contains(f.name, "Recognize")
}
