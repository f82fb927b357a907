// Package files is the one place where files are read and written.
package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Read returns the content of a file of at most limit bytes.
func Read(path string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("%s is above the limit of %d MiB: name a file that check wrote", path, limit>>20)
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

// toUTF8 drops a byte-order mark and decodes UTF-16. Without a mark, the zero
// byte of the first character gives UTF-16 away, since JSON starts in ASCII.
func toUTF8(data []byte) ([]byte, error) {
	var fallback transform.Transformer = transform.Nop
	if i := bytes.IndexByte(data[:min(2, len(data))], 0); i >= 0 {
		fallback = unicode.UTF16(unicode.Endianness(i == 1), unicode.IgnoreBOM).NewDecoder()
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(fallback), data)
	return text, err
}

// Write replaces a file in one step, so that a reader or a killed run leaves all
// of the old content or all of the new. It makes the folder if need be.
func Write(path string, data []byte) error {
	if err := write(path, data); err != nil {
		return unwritable(path, err)
	}
	return nil
}

func write(path string, data []byte) error {
	if isDevice(path) {
		return os.WriteFile(path, data, 0o644)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	f, err := scratch(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer os.Remove(f.Name()) //nolint:errcheck // gone already, unless a step failed
	_, err = f.Write(data)
	if err == nil && wouldLose(path, data) {
		err = f.Sync() // slow, but a power cut must not take both the old and the new
	}
	if err := errors.Join(err, f.Chmod(0o644), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

// wouldLose reports whether path may hold something other than data.
func wouldLose(path string, data []byte) bool {
	old, err := Read(path, int64(len(data)))
	return !errors.Is(err, fs.ErrNotExist) && !bytes.Equal(old, data)
}

// isDevice is true of /dev/null and of pipes, which a rename would replace.
func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func scratch(dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	return os.CreateTemp(dir, ".check-*")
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

// Probe is ProbeDir for a file that is to be written later.
func Probe(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s (it is a folder): name a file", path)
	}
	if isDevice(path) {
		return nil
	}
	return ProbeDir(filepath.Dir(path))
}

func unwritable(path string, err error) error {
	return fmt.Errorf("cannot write %s (%w): choose a place that you can write to", path, cause(err))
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
