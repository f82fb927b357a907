package draws

import (
	"encoding/binary"
	"encoding/hex"
	"math"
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

// fairReplies answers the first few requests, which are enough to show a bias.
func fairReplies() []lines.Drawn {
	var replies []lines.Drawn
	for _, request := range Requests()[:6*len(sizes)] {
		var drawn lines.Drawn
		for range request.Count {
			drawn.Peers = append(drawn.Peers, model.Agent(1+rng.IntN(request.N)))
			drawn.Values = append(drawn.Values, model.Residue(rng.Uint64N(uint64(request.M))))
			drawn.Salts = append(drawn.Salts, lines.Hex(hex.EncodeToString(bytesFrom(rng.Uint32, 32))))
		}
		replies = append(replies, drawn)
	}
	return replies
}

func bytesFrom(next func() uint32, count int) []byte {
	data := make([]byte, 0, count)
	for len(data) < count {
		data = binary.BigEndian.AppendUint32(data, next())
	}
	return data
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
	for r, request := range Requests()[:len(fair)] {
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
	require.Nil(t, Judge([][]lines.Drawn{first, second}))
	assert.Contains(t, Judge([][]lines.Drawn{first, second, second}).Found, "in two processes")
	assert.Contains(t, Judge([][]lines.Drawn{slices.Repeat(first[:len(sizes)], 2)}).Found, "for two requests")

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
		{"are repeats", func(_ lines.Draw, d lines.Drawn, i int) { d.Salts[i] = d.Salts[i][:56] + d.Salts[i][:8] }},
	} {
		flaw := Judge([][]lines.Drawn{test.bias.applyTo(first), test.bias.applyTo(second)})
		if assert.NotNil(t, flaw, test.found) {
			assert.Contains(t, flaw.Found, test.found)
		}
	}
}

func TestEnoughSaltsAreDrawnToRepeatAmong32Bits(t *testing.T) {
	salts := 0.0
	for _, request := range Requests() {
		salts += Processes * float64(request.Count)
	}
	noRepeat := math.Exp(-salts * (salts - 1) / 2 / (1 << 32))
	assert.Less(t, noRepeat, 1.0/35_000)
}

func TestAGeneratorThatGivesOutItsStateRepeatsTooLittle(t *testing.T) {
	state := uint32(1)
	xorshift := func() uint32 {
		state ^= state << 13
		state ^= state >> 17
		state ^= state << 5
		return state
	}
	flaw := repeatedPieces(bytesFrom(xorshift, 600_000*4))
	require.NotNil(t, flaw)
	assert.Contains(t, flaw.Found, "0 of 600,000 pieces of 4 bytes are repeats, where about 42 is usual")
}
