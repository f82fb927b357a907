//go:build !unix

package files

import (
	"errors"
	"os"
)

// Only Unix has paths that name descriptors.
func writableDescriptor(string) (descriptor int, found bool) { return 0, false }

func openDescriptor(int) (*os.File, error) { return nil, errors.ErrUnsupported }
