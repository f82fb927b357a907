package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/files"
	"github.com/fairgossip/fairgossip/internal/telling/page"
)

// htmlFile is where -html sends a page, or "" for nowhere.
type htmlFile string

func (h *htmlFile) define(f *flagSet) {
	value(f, (*string)(h), "html", "also write a report to `FILE`: one page that works offline", nonEmpty)
}

// probe fails if the page could not be written, or would take the place of one of
// the command's other files, or of something that is no page. In
// `check merge -html part-*.json` that would be a shard.
func (h htmlFile) probe(others ...string) error {
	path := string(h)
	if path == "" {
		return nil
	}
	for _, other := range others {
		if sameFile(path, other) {
			return fmt.Errorf("%s is named twice: give -html a file of its own, such as report.html", path)
		}
	}
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".html" && ext != ".htm" && holdsOtherData(path) {
		return fmt.Errorf("%s exists and is not a page: give -html another file, such as report.html", path)
	}
	return files.Kind{}.Probe(path)
}

// write makes the page only if it is wanted.
func (h htmlFile) write(build func() ([]byte, error)) error {
	if h == "" {
		return nil
	}
	data, err := build()
	if err != nil {
		return err
	}
	return files.Write(string(h), data)
}

func holdsOtherData(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return true
	}
	defer f.Close() //nolint:errcheck // only read
	start, err := io.ReadAll(io.LimitReader(f, int64(len(page.Doctype))))
	return err != nil || !bytes.HasPrefix([]byte(page.Doctype), start)
}

// sameFile is true also of two names for a file that does not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}
