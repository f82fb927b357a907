package fuzz

import (
	"hash/crc32"
	"testing"

	gofuzz "github.com/google/gofuzz"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

// Fuzz is the only target of the package, so that -fuzz=Fuzz matches just one.
func Fuzz(f *testing.F) {
	s, err := fromEnvironment()
	require.NoError(f, err)
	for _, seed := range seeds() {
		f.Add(seed)
	}
	decode, checker := decoder(s.faults), newChecker(s)
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := checker.check(t.Context(), decode(data)); err != nil {
			t.Fatal(err)
		}
	})
}

// seeds are instances of 2 to 4 agents, in which everyone follows the protocol.
func seeds() [][]byte {
	var all [][]byte
	for extra := range byte(3) {
		seed := make([]byte, 16)
		seed[0], seed[1] = extra, 3
		all = append(all, seed)
	}
	return all
}

// decoder returns a function that reads any bytes as a draft. It is not safe for concurrent use.
func decoder(faults bool) func([]byte) draft {
	filler := gofuzz.New().Funcs(
		func(n *number, c gofuzz.Continue) { *n = number(c.Uint64()) },
		func(cfg *model.Config, c gofuzz.Continue) {
			*cfg = configure(func() number { return number(c.Uint64()) }, faults)
		},
		upTo[plan](maxSteps), upTo[[]edit](maxEdits), upTo[[]pin](maxPins),
	)
	return func(data []byte) (d draft) {
		filler.RandSource(&tape{data: data}).Fuzz(&d)
		return d
	}
}

func upTo[List ~[]T, T any](most int) func(*List, gofuzz.Continue) {
	return func(list *List, c gofuzz.Continue) {
		*list = make(List, number(c.Uint64()).below(most+1))
		for i := range *list {
			c.Fuzz(&(*list)[i])
		}
	}
}

// tape is a source of numbers that spends one byte on most, where gofuzz's own
// spends eight. A mutation then changes one field, and inputs stay short.
type tape struct {
	data []byte
	read int
}

// A byte of 248 + i stands for the number in the next i + 1 bytes.
const longNumber = 248

func (t *tape) Uint64() (n uint64) {
	first := t.next()
	if first < longNumber {
		return uint64(first)
	}
	for range first - longNumber + 1 {
		n = n<<8 | uint64(t.next())
	}
	return n
}

// next goes on past the end with bytes that are a hash of the input, as gofuzz's
// own source does. So a short input, too, is a whole plan.
func (t *tape) next() byte {
	if t.read++; t.read <= len(t.data) {
		return t.data[t.read-1]
	}
	rest := model.Random{Seed: uint64(crc32.ChecksumIEEE(t.data)), Trial: uint64(t.read)}
	return byte(rest.Choose(model.Address{}, 256))
}

func (t *tape) Int63() int64 { return int64(t.Uint64() >> 1) }
func (*tape) Seed(int64)     {}
