package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Decode reads a JSON document of the given kind ("trace", "result") into v. The
// document's "format" must be from 1 to newest. Its top level must have the
// required keys, and it must have no key that v lacks, and none twice.
func Decode[T any](data []byte, kind string, newest int, v *T, required ...string) error {
	data, err := Text(data)
	if err != nil {
		return err
	}
	var top map[string]json.RawMessage
	decoder := json.NewDecoder(bytes.NewReader(data))
	if err := decoder.Decode(&top); err != nil {
		return explain(err, data, kind)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return fmt.Errorf("there is more text after the %s: keep one to a file", kind)
	}
	if err := repeatedKey(data); err != nil {
		return err
	}
	var format int
	if json.Unmarshal(top["format"], &format) != nil || format < 1 {
		return fmt.Errorf("this is not a %s, as it has no format number such as 1: name a %[1]s that check wrote", kind)
	}
	if format > newest {
		return fmt.Errorf("the %s has format %d, but this version reads up to format %d: upgrade check", kind, format, newest)
	}
	for _, key := range required {
		if top[key] == nil || string(top[key]) == "null" {
			return fmt.Errorf("this is not a %s, as it has no %q: name a %[1]s that check wrote", kind, key)
		}
	}
	if err := UnmarshalStrictly(data, v); err != nil {
		return explain(err, data, kind)
	}
	return nil
}

// repeatedKey finds a key that stands twice in one object of valid JSON, where
// encoding/json would let the later win. That matches fields in any letter case,
// but the keys of "wins" are the user's colours, and Red is not red.
func repeatedKey(data []byte) error {
	type object struct {
		keys map[string]bool
		wins bool
	}
	var open []object
	var key string
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case '{':
			open = append(open, object{map[string]bool{}, key == "WINS"})
		case '}':
			open, key = open[:len(open)-1], ""
		case '"':
			from := i
			for i++; data[i] != '"'; i++ {
				if data[i] == '\\' {
					i++
				}
			}
			value, isKey := bytes.CutPrefix(bytes.TrimLeft(data[i+1:], " \t\n"), []byte(":"))
			if !isKey {
				continue
			}
			if key = string(data[from+1 : i]); strings.Contains(key, `\`) {
				_ = json.Unmarshal(data[from:i+1], &key) // it is a valid string
			}
			within := open[len(open)-1]
			if within.wins && bytes.HasPrefix(bytes.TrimLeft(value, " \t\n"), []byte("{")) {
				key = "colour " + key
			} else {
				key = fold(key)
			}
			if within.keys[key] {
				return fmt.Errorf("line %d repeats the key %.40s: keep one of the two", lineAt(data, from), data[from:i+1])
			}
			within.keys[key] = true
		}
	}
	return nil
}

func fold(key string) string {
	return strings.Map(func(c rune) rune { return unicode.ToUpper(unicode.ToLower(c)) }, key)
}

func lineAt(data []byte, offset int) int {
	return 1 + bytes.Count(data[:min(offset, len(data))], []byte("\n"))
}

func explain(err error, data []byte, kind string) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s is empty or cut off: copy or save it again", kind)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not JSON (%w): name a %s that check wrote", lineAt(data, int(syntax.Offset)), err, kind)
	}
	if field, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if field.Field == "" {
			return fmt.Errorf("this is a JSON %s, not a %s: name a %[2]s that check wrote", field.Value, kind)
		}
		// The rest of the path has the names of Go types in it, which the file has not.
		key := field.Field[strings.LastIndexByte(field.Field, '.')+1:]
		return fmt.Errorf("%q cannot be the JSON %s: correct it, or save the %s again", key, field.Value, kind)
	}
	return fmt.Errorf("the %s is damaged (%s): correct it, or save it again", kind, strings.TrimPrefix(err.Error(), "json: "))
}

// Encode returns v as indented JSON that ends in a newline.
func Encode[T any](v T) ([]byte, error) {
	data, err := json.MarshalIndent(v, "", "  ")
	return append(data, '\n'), err
}

// UnmarshalStrictly is [json.Unmarshal], but fails on a key that v lacks.
func UnmarshalStrictly[T any](data []byte, v *T) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(v)
}
