// Package results saves and opens the JSON results of checks and sweeps.
package results

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
)

const maxBytes = 512 << 20

// Save writes a result.
func Save[T any](path string, result T) error {
	data, err := files.Encode(result)
	if err != nil {
		return err
	}
	return files.Write(path, data)
}

// Load reads the result of a check.
func Load(path string) (*properties.Result, error) {
	data, err := files.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	r, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// Parse reads the result of a check from the content of a file.
func Parse(data []byte) (*properties.Result, error) {
	var r properties.Result
	if err := files.Decode(data, "result", verdict.Format, &r, "mode", "config", "properties"); err != nil {
		return nil, err
	}
	sampled := r.Mode == properties.Sampled && r.Sampling != nil && r.Sampling.Trials > 0
	if !sampled && (r.Mode != properties.Exhaustive || r.Coverage == nil || r.Sampling != nil) {
		return nil, errors.New("the result is neither sampled nor exhaustive: use the file as check wrote it")
	}
	return &r, r.Config.Validate()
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
	switch r, err := Load(path); {
	case err != nil:
		return fmt.Errorf("%s exists and is not a result: name another file, or remove it", path)
	case !r.Complete:
		return fmt.Errorf("%s holds an unfinished run: continue it with -resume, or remove it", path)
	}
	return nil
}
