package fuzz

import (
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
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
	// A worker is killed after ten seconds on one input, and fails many times as it
	// minimises. So it leaves the shrinking to the process that started it.
	if flag.Lookup("test.fuzzworker").Value.String() == "true" {
		s.out = ""
	}
	decode, checker := decoder(s.faults), newChecker(s)
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := checker.check(t.Context(), decode(data)); err != nil {
			t.Fatal(err)
		}
	})
	if f.Failed() && fuzzing() {
		for _, data := range failingInputs(f, filepath.Join("testdata", "fuzz", f.Name())) {
			if err := checker.check(f.Context(), decode(data)); err != nil {
				f.Error(err)
			}
		}
	}
}

func fuzzing() bool { return flag.Lookup("test.fuzz").Value.String() != "" }

// failingInputs reads the files in which go test keeps them.
func failingInputs(t testing.TB, dir string) (inputs [][]byte) {
	paths, err := filepath.Glob(filepath.Join(dir, "*"))
	require.NoError(t, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		var data []byte
		_, err = fmt.Sscanf(string(text), "go test fuzz v1\n[]byte(%q)", &data)
		require.NoError(t, err, path)
		inputs = append(inputs, data)
	}
	return inputs
}

func TestFailingInputsAreRead(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "a"), []byte("go test fuzz v1\n"+`[]byte("0 \xff\")\n")`+"\n"), 0o600))
	require.Equal(t, [][]byte{[]byte("0 \xff\")\n")}, failingInputs(t, dir))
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
