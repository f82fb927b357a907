package files

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
)

// refuseRepeatedKeys fails if a key stands twice in one object of valid JSON,
// where encoding/json would silently let the later win.
func refuseRepeatedKeys(text []byte) error {
	w := keyWalker{text: text, tokens: json.NewDecoder(bytes.NewReader(text))}
	w.tokens.UseNumber() // any number is valid here, even one too large for a float64
	first, err := w.tokens.Token()
	if err != nil {
		return err
	}
	return w.value(first, objectKey{})
}

// objectKey is a key in the form in which it is compared. encoding/json matches
// the names of fields in any letter case. But the keys of "wins" are the
// user's colours, and Red is not red.
type objectKey struct {
	name    string // in upper case, unless it is a colour
	isColor bool
}

// keyOf returns the key of a member, from its name, the first token of its value and the key of its object.
func keyOf(name string, first json.Token, parent objectKey) objectKey {
	// "wins" can also be a single probability, whose members are not objects.
	if parent == (objectKey{name: "WINS"}) && first == json.Delim('{') {
		return objectKey{name: name, isColor: true}
	}
	foldCase := func(c rune) rune { return unicode.ToUpper(unicode.ToLower(c)) }
	return objectKey{name: strings.Map(foldCase, name)}
}

// keyWalker goes through every object of a document.
type keyWalker struct {
	text   []byte
	tokens *json.Decoder
}

// value reads the rest of the value that stands under a key, given its first token.
func (w keyWalker) value(first json.Token, key objectKey) error {
	switch first {
	case json.Delim('{'):
		return w.object(key)
	case json.Delim('['):
		return w.array()
	}
	return nil
}

func (w keyWalker) array() error {
	for w.tokens.More() {
		first, err := w.tokens.Token()
		if err != nil {
			return err
		}
		if err := w.value(first, objectKey{}); err != nil {
			return err
		}
	}
	_, err := w.tokens.Token() // the closing bracket
	return err
}

func (w keyWalker) object(parent objectKey) error {
	seen := map[objectKey]bool{}
	for w.tokens.More() {
		start := w.tokens.InputOffset()
		name, err := w.tokens.Token()
		if err != nil {
			return err
		}
		end := w.tokens.InputOffset()
		first, err := w.tokens.Token()
		if err != nil {
			return err
		}
		key := keyOf(name.(string), first, parent)
		if seen[key] {
			asWritten := bytes.TrimLeft(w.text[start:end], ", \t\n")
			return fmt.Errorf("line %d repeats the key %.40s: keep one of the two", lineAt(w.text, end), asWritten)
		}
		seen[key] = true
		if err := w.value(first, key); err != nil {
			return err
		}
	}
	_, err := w.tokens.Token() // the closing brace
	return err
}
