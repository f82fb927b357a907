package draws

import (
	"encoding/binary"
	"encoding/hex"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

var rng = rand.New(rand.NewPCG(1, 2))

func fairReplies() []lines.Drawn {
	var replies []lines.Drawn
	for _, request := range Requests() {
		var drawn lines.Drawn
		for range request.Count {
			var salt []byte
			for range 4 {
				salt = binary.BigEndian.AppendUint64(salt, rng.Uint64())
			}
			drawn.Peers = append(drawn.Peers, model.Agent(1+rng.IntN(request.N)))
			drawn.Values = append(drawn.Values, model.Residue(rng.Uint64N(uint64(request.M))))
			drawn.Salts = append(drawn.Salts, lines.Hex(hex.EncodeToString(salt)))
		}
		replies = append(replies, drawn)
	}
	return replies
}

// bias redraws the choices at one place in a reply.
type bias func(request lines.Draw, drawn lines.Drawn, i int)

func values(draw func(m uint64) uint64) bias {
	return func(request lines.Draw, drawn lines.Drawn, i int) {
		drawn.Values[i] = model.Residue(draw(uint64(request.M)))
	}
}

func peers(draw func(n int) int) bias {
	return func(request lines.Draw, drawn lines.Drawn, i int) { drawn.Peers[i] = model.Agent(draw(request.N)) }
}

func (b bias) applyTo(fair []lines.Drawn) []lines.Drawn {
	var biased []lines.Drawn
	for r, request := range Requests() {
		drawn := lines.Drawn{
			Peers: slices.Clone(fair[r].Peers), Values: slices.Clone(fair[r].Values), Salts: slices.Clone(fair[r].Salts),
		}
		for i := range request.Count {
			b(request, drawn, i)
		}
		biased = append(biased, drawn)
	}
	return biased
}

func TestJudge(t *testing.T) {
	first, second := fairReplies(), fairReplies()
	require.Nil(t, Judge(first, second))
	assert.Contains(t, Judge(first, first).Found, "in two processes")

	scaled := func(m uint64) uint64 {
		high, _ := bits.Mul64(rng.Uint64(), m)
		return high
	}
	for _, test := range []struct {
		found string
		bias  bias
	}{
		{"range of values at m = 6917529027641081856", values(func(m uint64) uint64 { return rng.Uint64() % m })},
		{"range of values at m = 1610612736", values(func(m uint64) uint64 { return uint64(rng.Uint32()) % m })},
		{"last digits", values(func(m uint64) uint64 { return uint64(rng.Float64() * float64(m)) })},
		{"last digits", values(scaled)},
		{"the value 5 at m = 5", values(func(m uint64) uint64 { return rng.Uint64N(m + 1) })},
		{"the peer 0", peers(rng.IntN)},
		{"never picked label 7", peers(func(n int) int { return 1 + rng.IntN(n-1) })},
		{"favours some peers", peers(func(n int) int { return 1 + rng.IntN(1<<16)%n })},
		{"depend on the one before", func(_ lines.Draw, d lines.Drawn, i int) { d.Peers[i] = d.Peers[i-i%2] }},
		{"twice", func(_ lines.Draw, d lines.Drawn, i int) { d.Salts[i] = d.Salts[i%499] }},
		{"bytes are uneven", func(_ lines.Draw, d lines.Drawn, i int) { d.Salts[i] = "00" + d.Salts[i][2:] }},
	} {
		flaw := Judge(test.bias.applyTo(first), test.bias.applyTo(second))
		if assert.NotNil(t, flaw, test.found) {
			assert.Contains(t, flaw.Found, test.found)
		}
	}
}
