// Package panics turns a panic into an error, and tells a bug in this module
// from one in a user's rule, strategy or observer.
package panics

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

// Misuse is what this module panics with when its caller is at fault.
type Misuse string

// Bug is a panic in this module's own code.
type Bug struct {
	Cause string
	Stack string
}

func (b *Bug) Error() string {
	return "this is a bug in fairgossip, not in your input (" + b.Cause + "): please report it, with the stack"
}

// Recover is deferred, to return a panic as an error.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		if *err = Ours(cause); *err == nil {
			*err = fmt.Errorf("a rule panicked: %v", cause)
		}
	}
}

// Ours returns a [*Bug] if the panic that is being recovered began in this
// module, and otherwise nil. Call it from the deferred function.
func Ours(cause any) error {
	if _, misuse := cause.(Misuse); misuse || !isOurs(origin()) {
		return nil
	}
	return &Bug{fmt.Sprint(cause), string(debug.Stack())}
}

// origin returns the innermost frame of the panic that is not in the standard library.
func origin() runtime.Frame {
	calls := make([]uintptr, 128)
	frames, panicking := runtime.CallersFrames(calls[:runtime.Callers(0, calls)]), false
	for {
		frame, more := frames.Next()
		if panicking && !isStandard(frame.Function) || !more {
			return frame
		}
		panicking = panicking || frame.Function == "runtime.gopanic"
	}
}

// A user's module can have any name, so the standard library is what this one calls of it.
var standard = []string{"runtime", "internal", "slices", "maps", "sort", "cmp", "iter", "strings", "strconv", "bytes", "math", "reflect", "sync"}

func isStandard(function string) bool {
	for _, root := range standard {
		if strings.HasPrefix(function, root+".") || strings.HasPrefix(function, root+"/") {
			return true
		}
	}
	return false
}

func isOurs(frame runtime.Frame) bool {
	return strings.HasPrefix(frame.Function, "github.com/fairgossip/fairgossip/") && !strings.HasSuffix(frame.File, "_test.go")
}
