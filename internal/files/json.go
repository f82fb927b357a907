package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Decode reads a JSON document of the given kind ("trace", "result") into v. The
// document's "format" must be from 1 to newest. Its top level must have the
// required keys, and it must have no key that v lacks, and none twice.
func Decode[T any](data []byte, kind string, newest int, v *T, required ...string) error {
	text, err := Text(data)
	if err != nil {
		return err
	}
	top, err := topLevel(text, kind)
	if err != nil {
		return err
	}
	if err := refuseRepeatedKeys(text); err != nil {
		return err
	}
	if err := checkFormat(top["format"], kind, newest); err != nil {
		return err
	}
	for _, key := range required {
		if top[key] == nil || string(top[key]) == "null" {
			return fmt.Errorf("this is not a %s, as it has no %q: name a %[1]s that check wrote", kind, key)
		}
	}
	if err := UnmarshalStrictly(text, v); err != nil {
		return explainJSONError(err, text, kind)
	}
	return nil
}

// topLevel returns the members of the one JSON object that text must hold.
func topLevel(text []byte, kind string) (map[string]json.RawMessage, error) {
	var top map[string]json.RawMessage
	decoder := json.NewDecoder(bytes.NewReader(text))
	if err := decoder.Decode(&top); err != nil {
		return nil, explainJSONError(err, text, kind)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("there is more text after the %s: keep one to a file", kind)
	}
	return top, nil
}

func checkFormat(value json.RawMessage, kind string, newest int) error {
	var format int
	if err := json.Unmarshal(value, &format); err != nil || format < 1 {
		return fmt.Errorf("this is not a %s, as it has no format number such as 1: name a %[1]s that check wrote", kind)
	}
	if format > newest {
		return fmt.Errorf("the %s has format %d, but this version reads up to format %d: upgrade check",
			kind, format, newest)
	}
	return nil
}

func lineAt(data []byte, offset int64) int {
	return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n"))
}

// explainJSONError rewords an error of encoding/json for the user, with a remedy.
func explainJSONError(err error, data []byte, kind string) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s is empty or cut off: copy or save it again", kind)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := lineAt(data, syntax.Offset)
		return fmt.Errorf("line %d is not JSON (%w): name a %s that check wrote", line, err, kind)
	}
	if field, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if field.Field == "" {
			return fmt.Errorf("this is a JSON %s, not a %s: name a %[2]s that check wrote", field.Value, kind)
		}
		// The rest of the path has the names of Go types in it, which the file has not.
		key := field.Field[strings.LastIndexByte(field.Field, '.')+1:]
		return fmt.Errorf("%q cannot be the JSON %s: correct it, or save the %s again", key, field.Value, kind)
	}
	reason := strings.TrimPrefix(err.Error(), "json: ")
	return fmt.Errorf("the %s is damaged (%s): correct it, or save it again", kind, reason)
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
