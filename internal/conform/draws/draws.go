// Package draws tests a node's own generator, which no election can: there the checker supplies every choice.
//
// Send [Requests] to each of some [Processes], and hand what comes back to [Judge].
package draws

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// FalseAlarm is the highest chance that [Judge] finds fault with a perfect generator.
const FalseAlarm = 1e-6

// beyondChance is for the tests that have no share in that: each errs with chance e^-30, or 10^-13, at most.
const beyondChance = 30

// Processes is how many draw at once. If three start within a second, two read the same seconds from the clock.
const Processes = 3

const (
	// countInRequest keeps a reply below 64 KiB.
	countInRequest = 500
	// requestsPerSize makes 300,000 salts in all, which [repeatedSalt] needs.
	requestsPerSize = 25
)

// sizes are those at which choices are drawn.
//
// A remainder of b random bits is most uneven at a bound of 3·2^(b-2). So there is one such for the
// 8, 16, 32, 53 and 64 bits that generators give, and each also serves for one bit fewer.
var sizes = []lines.Draw{
	{N: 7, M: 5, Agent: 3},
	{N: 2, M: 3 << 6, Agent: 1},
	{N: 40, M: 3 << 14, Agent: 40},
	{N: 3 << 6, M: 3 << 29, Agent: 1},
	{N: 3 << 14, M: 3 << 30, Agent: 2},
	{N: 6, M: 3 << 51, Agent: 6},
	{N: 12, M: 3 << 61, Agent: 5},
	{N: 3, M: 1 << 63, Agent: 2},
}

// Requests returns those for one process. They go round the sizes.
func Requests() []lines.Draw {
	requests := slices.Repeat(sizes, requestsPerSize)
	for i := range requests {
		requests[i].Count = countInRequest
	}
	return requests
}

// Flaw is what is wrong with a generator.
type Flaw struct {
	Found string // follows "The node"
	Rule  string
}

const (
	peerRule  = "A peer is uniform over all n labels, the agent's own included."
	valueRule = "A vote is uniform over 0 to m - 1. Do not take a remainder, or scale a float: draw again."
	saltRule  = "Each salt is 32 fresh random bytes. Take them from the system, and do not stretch a few."
	freshRule = "Each choice is independent of all others. Seed from the system, and not from a constant or the clock."
)

// Judge takes each process's replies to [Requests]. It returns nil if it finds no flaw.
func Judge(streams [][]lines.Drawn) *Flaw {
	requests := Requests()
	pooled := make([]lines.Drawn, len(sizes))
	var salts []lines.Hex
	for _, replies := range streams {
		for i, drawn := range replies {
			if flaw := outOfRange(requests[i], drawn); flaw != nil {
				return flaw
			}
			pool := &pooled[i%len(sizes)]
			pool.Peers = append(pool.Peers, drawn.Peers...)
			pool.Values = append(pool.Values, drawn.Values...)
			salts = append(salts, drawn.Salts...)
		}
	}
	if flaw := cmp.Or(repeatedStream(streams), repeatedSalt(salts)); flaw != nil {
		return flaw
	}
	saltBytes := joined(salts)
	tests := []test{byteTest(saltBytes)}
	for i, size := range sizes {
		if flaw := neverPicked(size, pooled[i].Peers); flaw != nil {
			return flaw
		}
		tests = append(tests, testsAt(size, pooled[i])...)
	}
	if flaw := firstRejected(tests); flaw != nil {
		return flaw
	}
	return repeatedPieces(saltBytes)
}

func outOfRange(request lines.Draw, drawn lines.Drawn) *Flaw {
	if len(drawn.Peers) != request.Count || len(drawn.Values) != request.Count || len(drawn.Salts) != request.Count {
		return &Flaw{
			Found: fmt.Sprintf("drew %d peers, %d values and %d salts when it was asked for %d",
				len(drawn.Peers), len(drawn.Values), len(drawn.Salts), request.Count),
			Rule: "The reply to draw has count of each.",
		}
	}
	for i, peer := range drawn.Peers {
		if peer < 1 || int(peer) > request.N {
			return &Flaw{fmt.Sprintf("drew the peer %d at n = %d", peer, request.N), peerRule}
		}
		if drawn.Values[i] >= request.M {
			return &Flaw{fmt.Sprintf("drew the value %d at m = %d", drawn.Values[i], request.M), valueRule}
		}
	}
	return nil
}

// repeatedStream looks for what chance would all but never repeat: a salt, or a run of 128 choices.
func repeatedStream(streams [][]lines.Drawn) *Flaw {
	const run = 128
	shareStart := func(a, b lines.Drawn) bool {
		return slices.Equal(a.Peers[:run], b.Peers[:run]) || slices.Equal(a.Values[:run], b.Values[:run]) ||
			a.Salts[0] == b.Salts[0]
	}
	for i, replies := range streams {
		if shareStart(replies[0], replies[len(sizes)]) {
			return &Flaw{"drew the same choices for two requests", freshRule}
		}
		for _, earlier := range streams[:i] {
			if shareStart(replies[0], earlier[0]) {
				return &Flaw{"drew the same choices in two processes", freshRule}
			}
		}
	}
	return nil
}

func neverPicked(size lines.Draw, peers []model.Agent) *Flaw {
	if surprise(0, float64(len(peers))/float64(size.N)) < beyondChance {
		return nil
	}
	for label := model.Agent(1); int(label) <= size.N; label++ {
		if !slices.Contains(peers, label) {
			found := fmt.Sprintf("never picked label %d of %d, as agent %d, in %s draws",
				label, size.N, size.Agent, words.Commas(len(peers)))
			return &Flaw{found, peerRule}
		}
	}
	return nil
}
