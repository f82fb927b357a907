package files

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Text returns the content of a text file as UTF-8, with no byte-order mark and
// with \n at the ends of lines. It reads UTF-8 and UTF-16. It refuses a legacy
// code page, since nothing in the file says which one it is.
func Text(data []byte) ([]byte, error) {
	text := toUTF8(data)
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("line %d is neither UTF-8 nor UTF-16 text: save the file again as UTF-8", number)
		}
	}
	return text, nil
}

const (
	byteOrderMark = "\uFEFF"
	controlZ      = "\x1a" // DOS tools end a file with it
)

// toUTF8 decodes UTF-16, and strips the marks that editors put at either end of a file.
func toUTF8(data []byte) []byte {
	text, markedUTF8 := bytes.CutPrefix(data, []byte(byteOrderMark))
	if !markedUTF8 {
		text, _, _ = transform.Bytes(unicode.BOMOverride(guessDecoder(data)), data) // these decoders never fail
	}
	text = bytes.TrimLeft(text, byteOrderMark)
	return bytes.TrimRight(text, controlZ)
}

// guessDecoder is for a file with no byte-order mark. UTF-16 shows in the zero
// bytes of its ASCII characters, which come second if it is little-endian.
func guessDecoder(data []byte) transform.Transformer {
	start := data[:min(256, len(data))]
	if zeros := bytes.Count(start, []byte{0}); zeros <= len(start)/8 {
		return transform.Nop
	}
	order := unicode.BigEndian
	if bytes.IndexByte(start, 0)%2 == 1 {
		order = unicode.LittleEndian
	}
	return unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()
}
