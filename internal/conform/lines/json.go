package lines

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/fairgossip/fairgossip/model"
)

// value is a part of a line. Replies are not decoded into structs, as those would match
// keys in any letter case, take a missing key for 0, and choke on a key that should be ignored.
type value struct {
	json    any
	key     string
	present bool
	first   *error // the first thing wrong with the line
}

func parse(line []byte) (value, error) {
	var object map[string]any
	err := json.Unmarshal(line, &object)
	if err != nil || object == nil {
		return value{}, ErrNotJSON
	}
	return value{json: object, present: true, first: new(error)}, nil
}

func (v value) err() error { return *v.first }

// reject notes that v is not what it should be.
func (v value) reject(want string) {
	switch {
	case v.err() != nil:
	case v.present:
		found, _ := json.Marshal(v.json)
		*v.first = fmt.Errorf("%q is %.70s, and not %s", v.key, found, want)
	default:
		*v.first = fmt.Errorf("it has no %q", v.key)
	}
}

func (v value) get(key string) value {
	object, isObject := v.json.(map[string]any)
	if !isObject {
		v.reject("an object")
	}
	member, present := object[key]
	return value{json: member, key: key, present: present, first: v.first}
}

func (v value) expect(text string) {
	if v.json != text {
		v.reject(strconv.Quote(text))
	}
}

func (v value) number() int {
	x, isNumber := v.json.(float64)
	if !isNumber || x != math.Trunc(x) || x < 0 || x > math.MaxInt32 {
		v.reject("a whole number from 0 to 2^31 - 1")
		return 0
	}
	return int(x)
}

func (v value) asResidue() (model.Residue, bool) {
	text, _ := v.json.(string)
	x, err := strconv.ParseUint(text, 10, 64)
	return model.Residue(x), err == nil
}

func (v value) residue() model.Residue {
	x, ok := v.asResidue()
	if !ok {
		v.reject("a string of digits below 2^64")
	}
	return x
}

func (v value) hex() Hex {
	text, _ := v.json.(string)
	if !Hex(text).IsValid() {
		v.reject("32 bytes in lower-case hex")
	}
	return Hex(text)
}

// listOf takes null for an empty list, since that is how some languages write one.
func listOf[T any](v value, read func(value) T) []T {
	items, isList := v.json.([]any)
	isNull := v.present && v.json == nil
	if !isList && !isNull {
		v.reject("a list")
	}
	list := make([]T, len(items))
	for i, item := range items {
		list[i] = read(value{json: item, key: v.key, present: true, first: v.first})
	}
	return list
}
