package premises

import (
	"math/rand/v2"

	"github.com/fairgossip/fairgossip/model"
)

const phases = int(model.Coherence) + 1

// testCase is an execution that is fixed in advance: every choice, and what the coalition does.
//
// It has tables of its own because reading them is the examination's inner loop.
// The general one of package choices makes that about a fifth slower.
type testCase struct {
	n, q  int
	m     model.Residue
	peers []model.Agent   // by phase, round and agent
	votes []model.Residue // by round and agent

	// random is the source that the choices were copied from, if any. The backends are
	// then given the source itself, because for that they take the path that samples take.
	random *model.Random
	// freshBackends runs the case on backends that have not run before, with nothing left over in them.
	freshBackends bool

	members memberPlay
	// After Voting the members hold a forgery, if one of these two is set.
	forge  func(own []*plainCert) *plainCert // makes it from the genuine certificates, by label
	forger model.Strategy                    // a single forger, which makes its own
	// membersAdopt has them give up the forgery for a lower k. Otherwise they insist on it.
	membersAdopt bool
	// offer, if set, makes a forgery for the i-th honest agent alone. The members answer its pulls with that.
	offer func(own []*plainCert, i int) *plainCert
}

// newTestCase returns the case in which each agent only ever contacts itself, and votes 0.
func newTestCase(cfg model.Config) *testCase {
	t := &testCase{
		n:     cfg.N,
		q:     cfg.Q,
		m:     cfg.M,
		peers: make([]model.Agent, phases*cfg.Q*cfg.N),
		votes: make([]model.Residue, cfg.Q*cfg.N),
	}
	for i := range t.n {
		t.peers[i] = model.Agent(i + 1)
	}
	for start := t.n; start < len(t.peers); start += t.n {
		copy(t.peers[start:], t.peers[:t.n])
	}
	return t
}

func (t *testCase) index(round model.Round, u model.Agent) int {
	return (int(round)-1)*t.n + int(u) - 1
}

// peer returns whom u pulls, or pushes to.
func (t *testCase) peer(phase model.Phase, round model.Round, u model.Agent) model.Agent {
	return t.peers[int(phase)*t.q*t.n+t.index(round, u)]
}

func (t *testCase) setPeer(phase model.Phase, round model.Round, u, peer model.Agent) {
	t.peers[int(phase)*t.q*t.n+t.index(round, u)] = peer
}

// vote returns the value that u sends in a round of Voting.
func (t *testCase) vote(round model.Round, u model.Agent) model.Residue {
	return t.votes[t.index(round, u)]
}

func (t *testCase) setVote(round model.Round, u model.Agent, value model.Residue) {
	t.votes[t.index(round, u)] = value
}

func (t *testCase) ballot(round model.Round, u model.Agent) model.Ballot {
	return model.Ballot{To: t.peer(model.Voting, round, u), Value: t.vote(round, u)}
}

// ballots returns the whole list of u.
func (t *testCase) ballots(u model.Agent) []model.Ballot {
	list := make([]model.Ballot, t.q)
	for i := range list {
		list[i] = t.ballot(model.Round(i+1), u)
	}
	return list
}

// after returns the label that comes some places after u, round the circle.
func (t *testCase) after(u model.Agent, places int) model.Agent {
	return model.Agent((int(u)-1+places)%t.n + 1)
}

// peerOf says whom each agent contacts.
type peerOf func(u model.Agent) model.Agent

// allTo has every agent contact the same one.
func allTo(peer model.Agent) peerOf {
	return func(model.Agent) model.Agent { return peer }
}

// shiftedBy has every agent contact the one that comes some places after it.
func (t *testCase) shiftedBy(places int) peerOf {
	return func(u model.Agent) model.Agent { return t.after(u, places) }
}

// setRound sets every agent's peer in one round.
func (t *testCase) setRound(phase model.Phase, round model.Round, peer peerOf) {
	for u := model.Agent(1); int(u) <= t.n; u++ {
		t.setPeer(phase, round, u, peer(u))
	}
}

// setPhase sets every agent's peer in all the rounds of a phase.
func (t *testCase) setPhase(phase model.Phase, peer peerOf) {
	for round := model.Round(1); int(round) <= t.q; round++ {
		t.setRound(phase, round, peer)
	}
}

// drawVotes gives every vote a uniform value.
func (t *testCase) drawVotes(rng *rand.Rand) {
	t.setEachVote(func() model.Residue { return model.Residue(rng.Uint64N(uint64(t.m))) })
}

func (t *testCase) setEachVote(next func() model.Residue) {
	for i := range t.votes {
		t.votes[i] = next()
	}
}

// sumOf says what each agent's votes should add up to.
type sumOf func(u model.Agent) model.Residue

func risingSums(u model.Agent) model.Residue { return model.Residue(u - 1) }
func equalSums(model.Agent) model.Residue    { return 1 }

// setSums changes the last vote that each agent gives itself, so that all that it
// gives itself adds up to its sum. If no one else votes for it, that settles its k.
func (t *testCase) setSums(sum sumOf) {
	for u := model.Agent(1); int(u) <= t.n; u++ {
		missing := sum(u) % t.m
		last := noRound
		for round := model.Round(1); int(round) <= t.q; round++ {
			b := t.ballot(round, u)
			if b.To == u {
				missing = subtract(missing, b.Value, t.m)
				last = round
			}
		}
		if last != noRound {
			t.setVote(last, u, (t.vote(last, u)+missing)%t.m)
		}
	}
}

// subtract takes a residue below m, and one up to m. It is quicker than a division.
func subtract(a, b, m model.Residue) model.Residue {
	if a < b {
		return a + (m - b)
	}
	return a - b
}

// noRound comes before the first.
const noRound model.Round = 0
