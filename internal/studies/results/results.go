// Package results saves and opens the JSON results of checks and sweeps.
package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/fairgossip/fairgossip/internal/base/files"
	"github.com/fairgossip/fairgossip/internal/base/support"
	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

const maxBytes = 512 << 20

var (
	errSweep = errors.New("this is the result of a sweep: continue it with check sweep -resume")
	errCheck = errors.New("this is the result of a single check: continue it with check -resume")
)

// Save writes a result.
func Save[T any](path string, result T) error {
	data, err := files.Encode(result)
	if err != nil {
		return err
	}
	return files.Write(path, data)
}

// Load reads the result of a check.
func Load(path string) (*properties.Result, error) { return load(path, Parse) }

// LoadSweep reads the result of a sweep.
func LoadSweep(path string) (*sweep.Result, error) { return load(path, ParseSweep) }

// LoadAll reads results that are all of checks, or all of sweeps.
func LoadAll(paths []string) (checks []*properties.Result, sweeps []*sweep.Result, err error) {
	for _, path := range paths {
		r, err := load(path, parseEither)
		switch {
		case err != nil:
			return nil, nil, err
		case r.sweep != nil:
			sweeps = append(sweeps, r.sweep)
		default:
			checks = append(checks, r.check)
		}
		if len(checks) > 0 && len(sweeps) > 0 {
			return nil, nil, fmt.Errorf("of %s and %s, one is a sweep and the other a single check: name the parts of one run", paths[0], path)
		}
	}
	return checks, sweeps, nil
}

func load[T any](path string, parse func([]byte) (*T, error)) (*T, error) {
	data, err := files.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	r, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// Parse reads the result of a check from the content of a file.
func Parse(data []byte) (*properties.Result, error) {
	var r properties.Result
	if err := files.Decode(data, "result", support.Newest, &r, "mode", "config", "chi", "epsilon", "properties"); err != nil {
		if has(data, "grid") {
			return nil, errSweep
		}
		return nil, err
	}
	sampled := r.Mode == properties.Sampled && r.Sampling != nil && r.Sampling.Trials > 0
	if !sampled && (r.Mode != properties.Exhaustive || r.Coverage == nil || r.Sampling != nil) {
		return nil, errors.New("the result is neither sampled nor exhaustive: use the file as check wrote it")
	}
	return &r, r.Config.Validate()
}

// ParseSweep reads the result of a sweep from the content of a file.
func ParseSweep(data []byte) (*sweep.Result, error) {
	var r sweep.Result
	if err := files.Decode(data, "result", support.Newest, &r, "mode", "grid", "rows"); err != nil {
		if has(data, "config", "properties") {
			return nil, errCheck
		}
		return nil, err
	}
	return &r, r.Validate()
}

// has reports whether data is a document with these keys at its top.
func has(data []byte, keys ...string) bool {
	var top map[string]json.RawMessage
	return files.Decode(data, "result", support.Newest, &top, keys...) == nil
}

// either holds one kind of result.
type either struct {
	check *properties.Result
	sweep *sweep.Result
}

func parseEither(data []byte) (r *either, err error) {
	r = new(either)
	if r.check, err = Parse(data); errors.Is(err, errSweep) {
		r.sweep, err = ParseSweep(data)
	}
	return r, err
}

func (r *either) complete() bool {
	if r.sweep != nil {
		return r.sweep.Complete
	}
	return r.check.Complete
}

// MayReplace fails if writing a result to path would lose work: a file that is
// neither empty, nor a complete result, nor one of the inputs.
func MayReplace(path string, inputs []string) error {
	existing, err := os.Stat(path)
	if err != nil || existing.Size() == 0 || !existing.Mode().IsRegular() {
		return nil //nolint:nilerr // nothing to lose
	}
	if slices.ContainsFunc(inputs, func(input string) bool {
		info, err := os.Stat(input)
		return err == nil && os.SameFile(info, existing)
	}) {
		return nil
	}
	switch r, err := load(path, parseEither); {
	case err != nil:
		return fmt.Errorf("%s exists and is not a result: name another file, or remove it", path)
	case !r.complete():
		return fmt.Errorf("%s holds an unfinished run: continue it with -resume, or remove it", path)
	}
	return nil
}
