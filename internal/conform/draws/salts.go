package draws

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/words"
)

// repeatedSalt finds salts that are made from few random bits, however well those are mixed.
// Among 300,000 salts from 32 bits, about ten are repeats, and there is none once in 35,000 runs.
func repeatedSalt(salts []lines.Hex) *Flaw {
	seen := make(map[lines.Hex]bool, len(salts))
	for _, salt := range salts {
		if seen[salt] {
			return &Flaw{fmt.Sprintf("drew the salt %.8s... twice in %s draws", salt, words.Commas(len(salts))), saltRule}
		}
		seen[salt] = true
	}
	return nil
}

func joined(salts []lines.Hex) []byte {
	data := make([]byte, 0, len(salts)*len(salts[0])/2)
	for _, salt := range salts {
		data = append(data, salt.Bytes()...)
	}
	return data
}

func byteTest(salts []byte) test {
	counts := make([]int64, 1<<8)
	for _, b := range salts {
		counts[b]++
	}
	return test{counts, Flaw{"draws salts whose bytes are uneven", saltRule}}
}

// repeatedPieces counts the repeats among the salts' pieces of 4 bytes. There are too many if a salt
// reuses its bytes. There are none from a generator that gives out its whole state of 32 bits.
func repeatedPieces(salts []byte) *Flaw {
	const (
		pieceBytes = 4
		mostPieces = 1 << 20 // of which 128 should be repeats
	)
	pieces := make([]uint32, min(len(salts)/pieceBytes, mostPieces))
	for i := range pieces {
		pieces[i] = binary.BigEndian.Uint32(salts[i*pieceBytes:])
	}
	slices.Sort(pieces)
	count := len(pieces)
	repeats := count - len(slices.Compact(pieces))
	pairs := float64(count) * float64(count-1) / 2
	usual := pairs / (1 << 32)
	if surprise(repeats, usual) < beyondChance {
		return nil
	}
	found := fmt.Sprintf("draws salts in which %s of %s pieces of 4 bytes are repeats, where about %.0f is usual",
		words.Commas(repeats), words.Commas(count), usual)
	return &Flaw{found, saltRule}
}

// surprise is Chernoff's exponent: a count of rare events is so far from its mean with chance e^-surprise at most.
func surprise(count int, mean float64) float64 {
	if count == 0 {
		return mean
	}
	k := float64(count)
	return k*math.Log(k/mean) - k + mean
}
