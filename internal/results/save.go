package results

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
)

// ErrBehind says that a file holds the same run, with work that the new result lacks.
var ErrBehind = errors.New("holds work of this run that the new result lacks, so it is left as it is")

// Probe fails if path holds anything but this run, or cannot be written.
func (id Identity) Probe(path string) error {
	sameRun := func(old Run) error { return id.matches(old, old.Identity()) }
	return fileKind(sameRun).Probe(path)
}

// MayReplace fails if saving r at path would lose work.
func (r Run) MayReplace(path string) error { return fileKind(r.supersedes).MayReplace(path) }

// Save writes r, unless that would lose work.
func (r Run) Save(path string) error {
	data, err := r.encode()
	if err != nil {
		return err
	}
	return fileKind(r.supersedes).Write(path, data)
}

func (r Run) encode() ([]byte, error) {
	if r.Sweep != nil {
		return files.Encode(r.Sweep)
	}
	return files.Encode(r.Check)
}

// fileKind lets a file be replaced if it is a result, and mayReplace has no objection to that.
func fileKind(mayReplace func(old Run) error) files.Kind {
	loses := func(data []byte) error {
		old, err := parseEither(data)
		if err != nil {
			return errors.New("exists and is not a result that check can read: name another file, or remove it")
		}
		return mayReplace(old)
	}
	return files.Kind{Noun: "a result", Start: `^\s*\{`, Loses: loses}
}

// supersedes fails unless r is of the same run as old, and has all of its work.
func (r Run) supersedes(old Run) error {
	saved := old.Identity()
	if r.shard() == "" {
		saved.Flags = saved.Flags.Without("-shard") // a merge may take the place of one of its parts
	}
	if err := r.Identity().matches(old, saved); err != nil {
		return err
	}
	if !r.hasWorkOf(old) {
		return ErrBehind
	}
	return nil
}

// matches fails unless id is that of a saved run.
func (id Identity) matches(old Run, saved Identity) error {
	what := "an unfinished run"
	if old.Complete() {
		what = "a finished run"
	}
	if id.IsSweep != saved.IsSweep {
		return fmt.Errorf("holds %s of another command: name another file, or remove it", what)
	}
	if differ := id.Flags.Differ(saved.Flags); len(differ) > 0 {
		return fmt.Errorf("holds %s that differs in %s: name another file, or remove it",
			what, strings.Join(differ, ", "))
	}
	return nil
}
