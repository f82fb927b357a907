// Package files is the one place where files are read and written.
package files

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"
)

// Read returns the content of a file of at most limit bytes.
func Read(path string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("%s is above the limit of %d MiB: name a smaller file", path, limit>>20)
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s (%w): check the path", path, cause(err))
	}
	defer f.Close() //nolint:errcheck // only read
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot read %s (%w): check the path", path, cause(err))
	case int64(len(data)) > limit:
		return nil, tooLarge
	}
	return data, nil
}

// Write replaces a file in one step, so that a reader or a killed run leaves all
// of the old content or all of the new. It makes the folder if need be. The file
// keeps the mode of the one that it replaces, or gets that of the umask.
func Write(path string, data []byte) error {
	if err := write(path, data); err != nil {
		return unwritable(path, err)
	}
	return nil
}

func write(path string, data []byte) error {
	if IsDevice(path) {
		return os.WriteFile(path, data, 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	f, err := scratch(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer os.Remove(f.Name()) //nolint:errcheck // gone already, unless a step failed
	if old, err := os.Stat(path); err == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = f.Write(data)
	if err == nil && wouldLose(path, data) {
		err = f.Sync() // slow, but a power cut must not take both the old and the new
	}
	if err := errors.Join(err, f.Close()); err != nil {
		return err
	}
	// On Windows a rename fails while a reader, such as a virus scanner, has the file open.
	for wait := time.Millisecond; ; wait *= 4 {
		if err := rename(f.Name(), path); err == nil || wait > 500*time.Millisecond {
			return err
		}
		time.Sleep(wait)
	}
}

var rename = os.Rename

// wouldLose reports whether path may hold something other than data.
func wouldLose(path string, data []byte) bool {
	old, err := Read(path, int64(len(data)))
	return !errors.Is(err, fs.ErrNotExist) && !bytes.Equal(old, data)
}

// IsDevice is true of /dev/null and of pipes, which a rename would replace.
func IsDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func scratch(dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// os.CreateTemp would ignore the umask.
	return os.OpenFile(filepath.Join(dir, fmt.Sprintf(".check-%x", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// ProbeDir makes a folder and tries to write in it, so that a long run does not end in vain.
func ProbeDir(dir string) error {
	f, err := scratch(dir)
	if err == nil {
		err = errors.Join(f.Close(), os.Remove(f.Name()))
	}
	if err != nil {
		return unwritable(dir, err)
	}
	return nil
}

// Same reports whether two paths name one file, which need not exist yet.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}

// writeError is a failure to write, or a refusal to replace.
type writeError struct{ error }

func (e *writeError) Unwrap() error { return e.error }

func unwritable(path string, err error) error {
	return &writeError{fmt.Errorf("cannot write %s (%w): choose a place that you can write to", path, cause(err))}
}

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

// cause leaves out the name of a scratch file, which means nothing to the user.
func cause(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return path.Err
	}
	if link, ok := errors.AsType[*os.LinkError](err); ok {
		return link.Err
	}
	return err
}

// IsWriteError reports whether err is a failure to write a file, or a refusal to replace one.
func IsWriteError(err error) bool {
	_, ok := errors.AsType[*writeError](err)
	return ok
}
