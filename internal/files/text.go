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
	text := decode(data)
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	line := 0
	for content := range bytes.Lines(text) {
		if line++; !utf8.Valid(content) || bytes.IndexByte(content, 0) >= 0 {
			return nil, fmt.Errorf("line %d is neither UTF-8 nor UTF-16 text: save the file again as UTF-8", line)
		}
	}
	return text, nil
}

func decode(data []byte) []byte {
	const mark = "\uFEFF"
	// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
	var fallback transform.Transformer = transform.Nop
	if start := data[:min(256, len(data))]; 8*bytes.Count(start, []byte{0}) > len(start) {
		fallback = unicode.UTF16(unicode.Endianness(bytes.IndexByte(start, 0)%2 == 1), unicode.IgnoreBOM).NewDecoder()
	}
	text, marked := bytes.CutPrefix(data, []byte(mark))
	if !marked {
		text, _, _ = transform.Bytes(unicode.BOMOverride(fallback), data) // these decoders never fail
	}
	return bytes.TrimRight(bytes.TrimLeft(text, mark), "\x1a") // DOS tools end a file with Ctrl-Z
}
