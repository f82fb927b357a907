package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks ends a loop of links. It is the limit of Linux.
const maxLinks = 40

var errLinkLoop = errors.New("its links form a loop")

// Same reports whether two paths name one file, which need not exist yet.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	realA, errA := resolveAbsolute(a)
	realB, errB := resolveAbsolute(b)
	return errA == nil && errB == nil && realA == realB
}

func resolveAbsolute(path string) (string, error) {
	path, err := resolve(path)
	if err != nil {
		return "", err
	}
	// The working folder may itself have been reached through a link.
	if path, err = filepath.Abs(path); err != nil {
		return "", err
	}
	return resolve(path)
}

// resolve returns path with no link in it. Unlike [filepath.EvalSymlinks], it also
// follows a link to a file or folder that is not there yet.
func resolve(path string) (string, error) {
	linksLeft := maxLinks
	return resolveWithin(path, &linksLeft)
}

func resolveWithin(path string, linksLeft *int) (string, error) {
	_, err := os.Stat(path)
	if err == nil {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			return resolved, nil
		}
		return path, nil // some volumes of Windows cannot be evaluated
	}
	dir, name := split(strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator)))
	if !errors.Is(err, fs.ErrNotExist) || name == "" || dir == path {
		return "", err
	}

	dir, err = resolveWithin(dir, linksLeft)
	if err != nil {
		return "", err
	}
	path = filepath.Join(dir, name)
	target, isLink := readLink(path)
	if !isLink {
		return path, nil
	}
	if *linksLeft == 0 {
		return "", errLinkLoop
	}
	*linksLeft--
	return resolveWithin(target, linksLeft)
}

// readLink returns the path that a link leads to in one step.
func readLink(path string) (target string, isLink bool) {
	target, err := os.Readlink(path)
	if err != nil {
		return "", false
	}
	if filepath.IsAbs(target) {
		return target, true
	}
	dir, _ := filepath.Split(path)
	return dir + target, true // Join would drop "link/..", which need not be where it started
}

// split is [filepath.Split], but gives "." for the working folder.
func split(path string) (dir, name string) {
	dir, name = filepath.Split(path)
	if dir == "" {
		return ".", name
	}
	return dir, name
}
