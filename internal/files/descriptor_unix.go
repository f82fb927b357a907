//go:build unix

package files

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// writableDescriptor returns N if path is /dev/fd/N or a link to it, and that is open for writing.
func writableDescriptor(path string) (descriptor int, found bool) {
	for range maxLinks {
		dir, name := split(path)
		if descriptor, err := strconv.Atoi(name); err == nil && listsDescriptors(dir) {
			flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
			return descriptor, err == nil && flags&unix.O_ACCMODE != unix.O_RDONLY
		}
		target, isLink := readLink(path)
		if !isLink {
			break
		}
		path = target
	}
	return 0, false
}

func listsDescriptors(dir string) bool {
	given, givenErr := os.Stat(dir)
	descriptors, err := os.Stat("/dev/fd")
	return givenErr == nil && err == nil && os.SameFile(given, descriptors)
}

// openDescriptor returns a file that shares the descriptor's position, and can be closed without it.
func openDescriptor(descriptor int) (*os.File, error) {
	duplicate, err := unix.Dup(descriptor)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(duplicate), "/dev/fd/"+strconv.Itoa(descriptor)), nil
}
