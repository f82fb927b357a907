package files

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"
)

// Write replaces a file in one step, so that a reader or a killed run leaves all
// of the old content or all of the new. It makes the folder if need be. The file
// keeps the mode of the one that it replaces, or gets that of the umask. A link
// is followed, and a stream is only written to.
func Write(path string, data []byte) error {
	var err error
	if IsStream(path) {
		err = writeStream(path, data)
	} else {
		err = writeAtomically(path, data)
	}
	if err != nil {
		return unwritable(path, err)
	}
	return nil
}

// writeAtomically fills a temporary file beside path, and renames it.
func writeAtomically(path string, data []byte) error {
	path, err := resolve(path) // so that a link stays a link
	if err != nil {
		return err
	}
	temp, err := createTemp(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name()) //nolint:errcheck // gone already, unless a step failed
	if old, err := os.Stat(path); err == nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, writeErr := temp.Write(data)
	if writeErr == nil && mayHoldOtherData(path, data) {
		writeErr = temp.Sync() // slow, but a power cut must not take both the old and the new
	}
	closeErr := temp.Close()
	if err := errors.Join(writeErr, closeErr); err != nil {
		return err
	}
	return renameWithRetries(temp.Name(), path)
}

// createTemp makes dir and a new file in it. [os.CreateTemp] would ignore the umask.
func createTemp(dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	name := fmt.Sprintf(".check-%x", rand.Uint64())
	return os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func mayHoldOtherData(path string, data []byte) bool {
	old, err := Read(path, int64(len(data)))
	return !errors.Is(err, fs.ErrNotExist) && !bytes.Equal(old, data)
}

// A test replaces this with one that fails.
var rename = os.Rename

// renameWithRetries is for Windows, where a rename fails while a reader, such as a virus scanner, has the file open.
func renameWithRetries(from, to string) error {
	const longestWait = 500 * time.Millisecond
	err := rename(from, to)
	for wait := time.Millisecond; err != nil && wait <= longestWait; wait *= 4 {
		time.Sleep(wait)
		err = rename(from, to)
	}
	return err
}

// ProbeDir makes a folder and tries to write in it, so that a long run does not end in vain.
func ProbeDir(dir string) error {
	if err := tryWriting(dir); err != nil {
		return unwritable(dir, err)
	}
	return nil
}

func tryWriting(dir string) error {
	dir, err := resolve(dir)
	if err != nil {
		return err
	}
	temp, err := createTemp(dir)
	if err != nil {
		return err
	}
	closeErr := temp.Close()
	removeErr := os.Remove(temp.Name())
	return errors.Join(closeErr, removeErr)
}

// writeError is a failure to write, or a refusal to replace.
type writeError struct{ error }

func (e *writeError) Unwrap() error { return e.error }

// IsWriteError reports whether err is a failure to write a file, or a refusal to replace one.
func IsWriteError(err error) bool {
	_, ok := errors.AsType[*writeError](err)
	return ok
}

func unwritable(path string, err error) error {
	return &writeError{fmt.Errorf("cannot write %s (%w): choose a place that you can write to", path, withoutPath(err))}
}
