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
	if isWorker() {
		s.out = ""
	}
	decode := decoder(s.faults)
	checker := newChecker(s)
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

func isWorker() bool { return flag.Lookup("test.fuzzworker").Value.String() == "true" }

// fuzzing reports whether go test was given -fuzz.
func fuzzing() bool { return flag.Lookup("test.fuzz").Value.String() != "" }

// failingInputs reads the files in which go test keeps them.
func failingInputs(t testing.TB, dir string) [][]byte {
	paths, err := filepath.Glob(filepath.Join(dir, "*"))
	require.NoError(t, err)
	var all [][]byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		var data []byte
		_, err = fmt.Sscanf(string(text), "go test fuzz v1\n[]byte(%q)", &data)
		require.NoError(t, err, path)
		all = append(all, data)
	}
	return all
}

func TestFailingInputsAreRead(t *testing.T) {
	dir := t.TempDir()
	file := "go test fuzz v1\n" + `[]byte("0 \xff\")\n")` + "\n"
	require.NoError(t, os.WriteFile(filepath.Join(dir, "a"), []byte(file), 0o600))
	require.Equal(t, [][]byte{[]byte("0 \xff\")\n")}, failingInputs(t, dir))
}

// seeds are instances of 2 to 4 agents, in which everyone follows the protocol.
func seeds() [][]byte {
	var all [][]byte
	for extra := range byte(3) {
		seed := make([]byte, 16)
		seed[0] = extra // agents beyond two
		seed[1] = 3     // picks a bound of 3 for that number
		all = append(all, seed)
	}
	return all
}

// decoder returns a function that reads any bytes as an input. It is not safe for concurrent use.
func decoder(faults bool) func([]byte) input {
	filler := gofuzz.New().Funcs(
		func(n *number, c gofuzz.Continue) { *n = number(c.Uint64()) },
		func(cfg *model.Config, c gofuzz.Continue) {
			next := numbers(func() number { return number(c.Uint64()) })
			*cfg = next.instance(faults)
		},
		upTo[plan](maxSteps),
		upTo[[]edit](maxEdits),
		upTo[[]pin](maxPins),
	)
	return func(data []byte) input {
		var in input
		filler.RandSource(&byteSource{data: data}).Fuzz(&in)
		return in
	}
}

// upTo returns a filler of lists that are no longer than most.
func upTo[List ~[]T, T any](most int) func(*List, gofuzz.Continue) {
	return func(list *List, c gofuzz.Continue) {
		*list = make(List, number(c.Uint64()).below(most+1))
		for i := range *list {
			c.Fuzz(&(*list)[i])
		}
	}
}

// byteSource is a source of numbers that spends one byte on most, where gofuzz's own
// spends eight. A mutation then changes one field, and inputs stay short.
type byteSource struct {
	data []byte
	read int
}

// A byte of longNumber + i stands for the number in the next i + 1 bytes.
const longNumber = 248

func (s *byteSource) Uint64() uint64 {
	first := s.next()
	if first < longNumber {
		return uint64(first)
	}
	var n uint64
	for range first - longNumber + 1 {
		n = n<<8 | uint64(s.next())
	}
	return n
}

// next goes on past the end with bytes that are a hash of the data, as gofuzz's
// own source does. So a few bytes, too, are a whole input, and none is skipped.
func (s *byteSource) next() byte {
	s.read++
	if s.read <= len(s.data) {
		return s.data[s.read-1]
	}
	rest := model.Random{Seed: uint64(crc32.ChecksumIEEE(s.data)), Trial: uint64(s.read)}
	return byte(rest.Choose(model.Address{}, 256))
}

func (s *byteSource) Int63() int64 { return int64(s.Uint64() >> 1) }
func (*byteSource) Seed(int64)     {}
