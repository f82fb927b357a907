package suite

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

var seeds = flag.Int("seeds", 0, "also try this many suites with other seeds, sizes, checks and options")

var allThree = model.Config{Verify: model.Strict, Sealed: true, TieBreak: true, Alarm: true}

func randomProtocol(rng *rand.Rand) model.Config {
	return model.Config{
		Verify: pick(rng, []model.Checks{model.Strict, model.Checks(rng.IntN(16))}),
		Sealed: rng.IntN(2) == 0, TieBreak: rng.IntN(2) == 0, Alarm: rng.IntN(2) == 0,
	}
}

func TestEveryCornerIsMet(t *testing.T) {
	suites := []Suite{{Protocol: allThree, Seed: 1}}
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range *seeds {
		s := Suite{Protocol: randomProtocol(rng), Trials: 50, Seed: uint64(seed)}
		s.Protocol.N = pick(rng, []int{0, 0, 2, 2, 3, 4, 9, 50})
		suites = append(suites, s)
	}
	for _, s := range suites {
		met := map[string]int{}
		for batch := range s.Batches() {
			records, err := s.Batch(t.Context(), batch)
			require.NoError(t, err, "%+v", s)
			for _, r := range records {
				for _, name := range Met(r) {
					met[name]++
				}
				requireClausesFitTheModel(t, r)
				requireShortLines(t, r)
			}
		}
		for _, corner := range Corners(s.Protocol) {
			assert.Positive(t, met[corner.Name], "%s in %+v", corner.Name, s)
		}
	}
}

// requireClausesFitTheModel holds the words for a failure to the checks that the model says fired.
func requireClausesFitTheModel(t *testing.T, r *election.Record) {
	var named model.Checks
	for _, o := range r.Objections() {
		named |= o.Checks
	}
	if named&r.Config.Verify != r.Decision.Caught {
		require.Fail(t, "the clauses and the model differ", "%v and %v in %+v", named, r.Decision.Caught, r)
	}
}

// requireShortLines is for Maelstrom's Go library, which exits on a line above 64 KiB.
func requireShortLines(t *testing.T, r *election.Record) {
	const fewVotes = 100
	for _, step := range r.Steps {
		receive, _ := step.Request.(lines.Receive)
		if c := receive.Message.Certificate; c != nil && len(c.Votes) > fewVotes {
			require.Less(t, len(lines.EncodeRequest(1e9, receive)), 64<<10)
		}
	}
}

// An election is staged with other labels, a scripted coalition and real seals.
// The agent must still do just what it did in the execution that it was taken from.
func TestAStagedAgentDoesAsInTheWholeExecution(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	endings := map[string]int{}
	for range 300 {
		s := Suite{Protocol: randomProtocol(rng)}
		c, err := randomCase(s.config(size{n: 2 + rng.IntN(6), q: 1 + rng.IntN(4), m: 4}), rng)
		require.NoError(t, err)
		e, x, err := viewOf(t.Context(), c, rng)
		require.NoError(t, err)
		r, err := e.Play(t.Context())
		require.NoError(t, err)

		require.Equal(t, x.Decision(e.Agent), r.Decision)
		v := view{e}
		for got, want := range map[*lines.Certificate]model.Certificate{
			new(r.Own()): x.Own(e.Agent), new(r.Final()): x.Held(e.Agent),
		} {
			asPushed := model.Message{Phase: model.Coherence, Kind: model.Push, Certificate: want}
			require.True(t, got.Message().Equal(v.onLines(asPushed)))
		}
		endings[fmt.Sprint(r.Decision.Clashed, r.Decision.Caught != 0)]++
	}
	assert.Len(t, endings, 4)
}

func TestCornersAreCountedFromWhatHappened(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	cfg := Suite{Protocol: allThree}.config(size{n: 5, q: 3, m: 1000})
	records, err := aimAtAll(t.Context(), cfg, rng)
	require.NoError(t, err)
	const name = "a certificate that has the colour 0"
	for _, r := range records {
		if r.Final().Color != 0 {
			assert.NotContains(t, Met(r), name)
			continue
		}
		assert.Contains(t, Met(r), name)
		// With a second cause to fail, the forgery would tell nothing about a node.
		masked := r.Clone()
		other := r.Agent%model.Agent(cfg.N) + 1
		masked.At(model.Coherence, 1).Arrivals = []lines.Receive{{From: other, Message: alarm}}
		r, err = masked.Play(t.Context())
		require.NoError(t, err)
		assert.NotContains(t, Met(r), name)
	}
}

func TestCornersHaveNamesOfTheirOwn(t *testing.T) {
	assert.False(t, anyTwo(allCorners, func(a, b Corner) bool { return a.Name == b.Name }))
}
