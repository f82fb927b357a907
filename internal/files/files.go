// Package files is the one place where files are read and written. Its errors
// are for the user: each says what is wrong and what to do.
//
// To read, start at [Read], and hand the content to [Text] or [Decode]. To write,
// start at [Kind.Write], which never replaces a file that holds other work.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// MaxBytes is the size of the largest file that check reads.
const MaxBytes = 512 << 20

// Read returns the content of a file of at most limit bytes.
func Read(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer f.Close() //nolint:errcheck // only read
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge(path, limit)
	}
	// A pipe has no size, so the limit is tested again.
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return nil, unreadable(path, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge(path, limit)
	}
	return data, nil
}

func unreadable(path string, err error) error {
	return fmt.Errorf("cannot read %s (%w): check the path", path, withoutPath(err))
}

func tooLarge(path string, limit int64) error {
	return fmt.Errorf("%s is above the limit of %d MiB: name a smaller file", path, limit>>20)
}

// withoutPath returns the cause of an error. The path in it may be that of a
// temporary file, which means nothing to the user.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
