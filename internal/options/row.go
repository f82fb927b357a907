package options

import (
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/model"
)

// row declares an option whose field has the type T.
type row[T comparable] struct {
	flag   string
	field  func(*model.Config) *T
	syntax syntax[T]
	help   string // names the value in backquotes, unless it is a switch

	// isOff is needed only if a value other than the zero one also means off.
	isOff func(T) bool

	// adjusts is set if the option only changes the size of another's effect, which is read
	// through one method of Config. An engine then models or declines the two as one.
	adjusts Option

	phrase  func(T) string // follows "with"
	isPlace bool           // the phrase follows "on" instead

	format  int    // the first format of traces and results that has it
	example string // for tests, as in [Option.Example]
}

func declare[T comparable](r row[T]) Option {
	all = append(all, &r)
	return &r
}

func (r *row[T]) Flag() string   { return r.flag }
func (r *row[T]) Key() string    { return strings.ReplaceAll(r.flag, "-", "_") }
func (r *row[T]) Help() string   { return r.help }
func (r *row[T]) IsSwitch() bool { return r.syntax.list == nil }

func (r *row[T]) Adjusts() Option { return r.adjusts }

func (r *row[T]) In(cfg model.Config) Value { return value[T]{r, *r.field(&cfg)} }

func (r *row[T]) Example() Value {
	v, err := r.Parse(r.example)
	if err != nil {
		panic("the example of -" + r.flag + " is no value: " + err.Error())
	}
	return v
}

func (r *row[T]) Parse(text string) (Value, error) {
	x, err := r.syntax.parse(text)
	return value[T]{r, x}, err
}

func (r *row[T]) ParseList(text string) ([]Value, error) {
	if r.IsSwitch() {
		v, err := r.Parse(text)
		return []Value{v}, err
	}
	list, err := r.syntax.list(text)
	values := make([]Value, len(list))
	for i, x := range list {
		values[i] = value[T]{r, x}
	}
	return values, err
}

func (r *row[T]) Decode(data []byte) (Value, error) {
	var x T
	err := files.UnmarshalStrictly(data, &x)
	return value[T]{r, x}, err
}
