// Package panics turns a panic into an error, and tells a bug in this module
// from one in a user's rule, strategy or observer. It does so by the stack: the
// panic is ours if it began in our code. Start at [Recover].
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
	cause := recover()
	if cause == nil {
		return
	}
	*err = Ours(cause)
	if *err == nil {
		*err = fmt.Errorf("a rule panicked: %v", cause)
	}
}

// Ours returns a [*Bug] if the panic that is being recovered began in this
// module, and otherwise nil. Call it from the deferred function.
func Ours(cause any) error {
	_, isMisuse := cause.(Misuse)
	if isMisuse || !isOurs(origin()) {
		return nil
	}
	return &Bug{Cause: fmt.Sprint(cause), Stack: string(debug.Stack())}
}

// origin returns the innermost frame of the panic that is not in the standard library.
func origin() runtime.Frame {
	const maxDepth = 128
	calls := make([]uintptr, maxDepth)
	depth := runtime.Callers(0, calls)
	frames := runtime.CallersFrames(calls[:depth])
	// The stack has the deferred function first, then the panic, then the code that panicked.
	pastPanic := false
	for {
		frame, more := frames.Next()
		if !more || pastPanic && !isStandard(frame.Function) {
			return frame
		}
		if frame.Function == "runtime.gopanic" {
			pastPanic = true
		}
	}
}

// A user's module can have any name, so the standard library is what this one calls of it.
var standard = []string{
	"bytes", "cmp", "internal", "iter", "maps", "math", "reflect", "runtime",
	"slices", "sort", "strconv", "strings", "sync",
}

func isStandard(function string) bool {
	for _, root := range standard {
		if strings.HasPrefix(function, root+".") || strings.HasPrefix(function, root+"/") {
			return true
		}
	}
	return false
}

func isOurs(frame runtime.Frame) bool {
	const module = "github.com/fairgossip/fairgossip/"
	return strings.HasPrefix(frame.Function, module) && !strings.HasSuffix(frame.File, "_test.go")
}
