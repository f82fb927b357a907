package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Kind is a kind of output. An output may replace an earlier one of its kind
// that holds no work which it lacks, and nothing else.
type Kind struct {
	Noun string // such as "a trace"
	// Start matches the first few kB of the files of this kind that check writes.
	Start string
	// Loses, if set, returns an error if the output lacks work that the old content has.
	Loses func(old []byte) error

	onlyIdentical bool // nothing but the same content replaces it
}

// The kinds that are told by their start alone. Results have theirs in package results.
var (
	Trace = Kind{Noun: "a trace", Start: `^\{\s*"format":\s*\d+,\s*"config":`}
	Page  = Kind{Noun: "a page", Start: `(?s)^<!doctype html>.* · fairgossip</title>`}
	ITF   = Kind{Noun: "an ITF trace", Start: `^\{"#meta":\{"format":"ITF","source":`}
	Prism = Kind{Noun: "a PRISM model", Start: `^//.* written by fairgossip`}
	// People add properties of their own to this file, so all of it must be ours.
	Props = Kind{Noun: "a list of properties", Loses: losesProperties}
	// A strategy may have taken long to find, or been edited.
	Strategy = Kind{Noun: "a strategy", Start: `(?m)^fairgossip strategy`, onlyIdentical: true}
)

var ourProperties = regexp.MustCompile(
	`^(P=\? \[ F "(consensus|failure|split|wins_\d+)" \];( // colour ".*")?\r?\n)+$`)

func losesProperties(old []byte) error {
	if !ourProperties.Match(old) {
		return errors.New("has properties that check did not write: name another file, or remove it")
	}
	return nil
}

// MayReplace fails unless an output of this kind may take the place of what is at path.
func (k Kind) MayReplace(path string) error {
	if !HasContent(path) {
		return nil
	}
	start, err := readStart(path)
	if err != nil {
		return unwritable(path, err)
	}
	if !regexp.MustCompile(k.Start).Match(start) {
		const format = "%s exists and is not %s that check wrote: name another file, or remove it"
		return &writeError{fmt.Errorf(format, path, k.Noun)}
	}
	if k.Loses == nil {
		return nil
	}
	old, err := Read(path, MaxBytes)
	if err != nil {
		return unwritable(path, err)
	}
	if err := k.Loses(old); err != nil {
		return &writeError{fmt.Errorf("%s %w", path, err)}
	}
	return nil
}

// HasContent reports whether path is a file that holds something, which an output would replace.
func HasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0 && !IsStream(path)
}

// readStart returns as much of a file as [Kind.Start] is matched against.
func readStart(path string) ([]byte, error) {
	const startBytes = 4096
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(f, startBytes))
	return toUTF8(data), err
}

// Probe fails if Write would, so that a long run does not end in vain.
func (k Kind) Probe(path string) error {
	info, err := os.Stat(path)
	if strings.HasSuffix(path, "/") || (err == nil && info.IsDir()) {
		return fmt.Errorf("cannot write %s (it is a folder): name a file", path)
	}
	if err := k.MayReplace(path); err != nil {
		return err
	}
	if IsStream(path) {
		return nil
	}
	target, err := resolve(path)
	if err != nil {
		return unwritable(path, err)
	}
	return ProbeDir(filepath.Dir(target))
}

// Write is [Write], if the output may replace what is there.
func (k Kind) Write(path string, data []byte) error {
	if k.onlyIdentical {
		k.Loses = func(old []byte) error {
			if !bytes.Equal(old, data) {
				return errors.New("holds another strategy: name another file, or remove it")
			}
			return nil
		}
	}
	if err := k.MayReplace(path); err != nil {
		return err
	}
	return Write(path, data)
}
