package files

import (
	"errors"
	"os"
)

// IsStream reports whether an output is written as it comes, and never replaced or read back. That
// is true of a pipe, a device, and a file that the shell has opened for us, such as standard output.
func IsStream(path string) bool {
	_, isDescriptor := writableDescriptor(path)
	return isDescriptor || standardStream(path) != nil || isDevice(path)
}

// writeStream writes where the shell left off, so that what it writes before and after is kept.
func writeStream(path string, data []byte) error {
	if stream := standardStream(path); stream != nil {
		_, err := stream.Write(data)
		return err
	}
	descriptor, isDescriptor := writableDescriptor(path)
	if !isDescriptor {
		return os.WriteFile(path, data, 0o666)
	}
	stream, err := openDescriptor(descriptor)
	if err != nil {
		return err
	}
	_, err = stream.Write(data)
	return errors.Join(err, stream.Close())
}

// standardStream returns standard output or standard error, if path is the same file, and otherwise nil.
func standardStream(path string) *os.File {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return stream
		}
	}
	return nil
}

func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}
