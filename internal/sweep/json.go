package sweep

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/options"
)

// In JSON, the options of a grid or a row stand beside its other fields. These
// types have the same fields and none of the methods, and so deal with the rest.
type (
	gridFields Grid
	rowFields  Row
)

// MarshalJSON writes a switch as its value, and any other option as a list.
func (g Grid) MarshalJSON() ([]byte, error) {
	object, err := json.Marshal(gridFields(g))
	for _, option := range OptionOrder() {
		values := g.Options[option]
		switch {
		case err != nil:
			return nil, err
		case len(values) > 0 && option.IsSwitch():
			object, err = withKey(object, option.Key(), values[0])
		case len(values) > 0:
			object, err = withKey(object, option.Key(), values)
		}
	}
	return object, err
}

// UnmarshalJSON reads what MarshalJSON writes.
func (g *Grid) UnmarshalJSON(data []byte) error {
	*g = Grid{}
	return unmarshal(data, (*gridFields)(g), func(option options.Option, data json.RawMessage) error {
		items := []json.RawMessage{data}
		if !option.IsSwitch() {
			if err := json.Unmarshal(data, &items); err != nil {
				return err
			}
		}
		var values []options.Value
		for _, item := range items {
			value, err := option.Decode(item)
			if err != nil {
				return err
			}
			values = append(values, value)
		}
		g.SetOption(option, values)
		return nil
	})
}

// MarshalJSON writes an option that would be an object, as a graph is, by its name alone.
func (row Row) MarshalJSON() ([]byte, error) {
	object, err := json.Marshal(rowFields(row))
	if err != nil {
		return nil, err
	}
	for _, value := range row.Options {
		if isObject(value) {
			object, err = withKey(object, value.Option().Key(), value.String())
		} else {
			object, err = withKey(object, value.Option().Key(), value)
		}
		if err != nil {
			return nil, err
		}
	}
	return object, nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (row *Row) UnmarshalJSON(data []byte) error {
	*row = Row{}
	return unmarshal(data, (*rowFields)(row), func(option options.Option, data json.RawMessage) error {
		value, err := option.Parse(unquoted(data))
		row.Options = append(row.Options, value)
		return err
	})
}

func isObject(value options.Value) bool {
	data, err := value.MarshalJSON()
	return err == nil && bytes.HasPrefix(data, []byte("{"))
}

// unquoted returns the text of a JSON string, and anything else as it stands.
func unquoted(data json.RawMessage) string {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return string(data)
	}
	return text
}

// withKey adds a key to a JSON object that is not empty.
func withKey[T any](object []byte, key string, value T) ([]byte, error) {
	data, err := json.Marshal(value)
	open := bytes.TrimSuffix(object, []byte("}"))
	return fmt.Appendf(open, ",%q:%s}", key, data), err
}

// unmarshal hands each option of a JSON object to take, and reads the other keys into fields.
func unmarshal[T any](object []byte, fields *T, take func(options.Option, json.RawMessage) error) error {
	var keys map[string]json.RawMessage
	if err := json.Unmarshal(object, &keys); err != nil {
		return err
	}
	for _, option := range OptionOrder() {
		data, ok := keys[option.Key()]
		if !ok {
			continue
		}
		if take(option, data) != nil {
			return fmt.Errorf("%q has no value of -%s", option.Key(), option.Flag())
		}
		delete(keys, option.Key())
	}
	rest, err := json.Marshal(keys)
	if err != nil {
		return err
	}
	return files.UnmarshalStrictly(rest, fields)
}
