package files

import (
	"context"
	"errors"
	"sync/atomic"
)

type excuseKey struct{}

// Excusing returns a context under which a trace that cannot be written does not
// end a run, and a function that returns the first such failure.
func Excusing(ctx context.Context) (_ context.Context, failure func() error) {
	var first atomic.Pointer[writeError]
	return context.WithValue(ctx, excuseKey{}, &first), func() error {
		if err := first.Load(); err != nil {
			return err
		}
		return nil
	}
}

// Excused reports whether err is a failure to write that [Excusing] lets pass.
func Excused(ctx context.Context, err error) bool {
	first, excusing := ctx.Value(excuseKey{}).(*atomic.Pointer[writeError])
	failure, failed := errors.AsType[*writeError](err)
	if excusing && failed {
		first.CompareAndSwap(nil, failure)
	}
	return excusing && failed
}
