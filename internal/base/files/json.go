package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Decode reads a JSON document of the given kind ("trace", "result") into v. The
// document's "format" must be from 1 to newest. Its top level must have the
// required keys, and it must have no key that v lacks.
func Decode[T any](data []byte, kind string, newest int, v *T, required ...string) error {
	data, err := toUTF8(data)
	if err != nil || !utf8.Valid(data) {
		return fmt.Errorf("the %s is neither UTF-8 nor UTF-16: save it again as UTF-8", kind)
	}
	var top map[string]json.RawMessage
	decoder := json.NewDecoder(bytes.NewReader(data))
	if err := decoder.Decode(&top); err != nil {
		return explain(err, data, kind)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return fmt.Errorf("there is more text after the %s: keep one to a file", kind)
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
	decoder = json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(v); err != nil {
		return explain(err, data, kind)
	}
	return nil
}

func explain(err error, data []byte, kind string) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s is empty or cut off: copy or save it again", kind)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		return fmt.Errorf("line %d is not JSON (%w): name a %s that check wrote", line, err, kind)
	}
	if field, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if field.Field == "" {
			return fmt.Errorf("this is a JSON %s, not a %s: name a %[2]s that check wrote", field.Value, kind)
		}
		return fmt.Errorf("%q cannot be the JSON %s: correct it, or save the %s again", field.Field, field.Value, kind)
	}
	return fmt.Errorf("the %s is damaged (%s): correct it, or save it again", kind, strings.TrimPrefix(err.Error(), "json: "))
}

// Encode returns v as indented JSON that ends in a newline.
func Encode[T any](v T) ([]byte, error) {
	data, err := json.MarshalIndent(v, "", "  ")
	return append(data, '\n'), err
}
