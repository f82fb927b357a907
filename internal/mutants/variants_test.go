package mutants

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/properties"
)

const pushVote = "u.push(Message{To: ballot.To, Vote: ballot.Value})"

var (
	// No variant here has an option, so each needs this.
	noFastPath = unless("model/config.go", "return reflect.DeepEqual(c, modelled)", "ON")

	sendVotesTwice = insert(algorithm, pushVote, "if ON { "+pushVote+" }")
	countVotesOnce = insert(algorithm, "Round: push.Round, Value: push.Vote}",
		"if n := len(u.W.list); ON && n > 0 && u.W.list[n-1] == vote { return }")
	pushInFindMin = insert(algorithm, "pullCertificate(round Round) {",
		"if ON { v := u.randomPeer(FindMin, round); u.pull(v); u.push(Message{To: v, Certificate: u.min}); return }")
	pushToTwoPeers = insert(algorithm, "u.push(Message{To: v, Certificate: u.min})",
		"if ON { u.push(Message{To: 1, Certificate: u.min}) }")
)

func threeMoreRoundsOf(phase string) []insertion {
	return insert(algorithm, "roundsIn(phase Phase) Round {", "if ON && phase == "+phase+" { return Round(p.cfg.Q + 3) }")
}

// A variant is a protocol that a researcher might try. Its costs show that the edit took effect.
type variant struct {
	name string
	edit []insertion

	// With q = 3, and no faults or loss. Protocol P has 12 rounds, and 18 messages for each agent.
	rounds, messagesEach int

	breaksAgreement bool
}

var variants = []variant{
	{name: "each vote is sent twice", edit: slices.Concat(sendVotesTwice, countVotesOnce), rounds: 12, messagesEach: 21},
	{name: "Find-Min is longer", edit: threeMoreRoundsOf("FindMin"), rounds: 15, messagesEach: 24},
	{name: "Find-Min pushes too", edit: pushInFindMin, rounds: 12, messagesEach: 21},
	{name: "Coherence is longer", edit: threeMoreRoundsOf("Coherence"), rounds: 15, messagesEach: 21},
	// A certificate that has a vote twice is malformed, so even a good execution fails.
	{name: "each vote counts twice", edit: sendVotesTwice, rounds: 12, messagesEach: 21, breaksAgreement: true},
}

// unrecordable is a variant that the record of an execution cannot hold. It must be refused.
var unrecordable = variant{name: "Coherence pushes to two peers", edit: pushToTwoPeers}

func testVariants(t *testing.T, b switchedBuild) {
	refused := b.checker(t, unrecordable.name).run("-n 6 -trials 100")
	assert.NotEqual(t, exitPassed, refused.exit)
	assert.Contains(t, refused.stderr, "contacts two peers in a round of Coherence")

	for _, v := range variants {
		t.Run(v.name, func(t *testing.T) {
			t.Parallel()
			c := b.checker(t, v.name)

			r := c.result("-n 6 -q 3 -trials 500 -strategy all")
			assert.Equal(t, v.rounds, r.Costs.Rounds)
			assert.InDelta(t, 6*v.messagesEach, r.Costs.Messages, 0)
			assert.Equal(t, v.breaksAgreement, r.Property(properties.Agreement).Verdict == properties.Violated)
			c.replayTraces(r)

			r = c.result("-n 8 -q 4 -trials 300 -strategy all -coalition 2 -faulty 1 -loss 10%")
			assert.Equal(t, v.breaksAgreement, r.Property(properties.Agreement).Verdict == properties.Violated)
			c.replayTraces(r)

			const factsTest = "TestTheFactsAreThoseOfTheMessages"
			c.binary = b.propertiesTests
			assert.Contains(t, c.run("-test.v -test.run "+factsTest).stdout, "--- PASS: "+factsTest)
		})
	}
}

// replayTraces replays each trace that a result names. No variant has the rounds
// of Protocol P, so its story must say that they cannot be told.
func (c checker) replayTraces(r *properties.Result) {
	t := c.t
	require.NotEmpty(t, r.Witnesses)
	endings := map[properties.Name]string{
		properties.Failure:         "Outcome: failure",
		properties.Split:           "Outcome: (a )?split",
		properties.ForgeryAccepted: "Outcome: (consensus|(a )?split)",
	}
	for _, w := range r.Witnesses {
		story := c.text("replay " + w.Trace)
		assert.Contains(t, story, "cannot be told", w.Trace)
		assert.Regexp(t, endings[w.Risk], story, w.Trace)
	}
	for _, name := range properties.Invariants() {
		if p := r.Property(name); p.Verdict == properties.Violated {
			assert.Equal(t, exitViolated, c.run("replay "+p.Trace).exit, name)
		}
	}

	c.text("replay " + r.Witnesses[0].Trace + " -html story.html")
	page, err := os.ReadFile(filepath.Join(c.dir, "story.html"))
	require.NoError(t, err)
	assert.Contains(t, string(page), "cannot be told")
}
