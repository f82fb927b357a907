// Package results saves and opens the JSON results of checks and sweeps.
package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

var (
	errSweep = errors.New("this is the result of a sweep: continue it with check sweep -resume")
	errCheck = errors.New("this is the result of a single check: continue it with check -resume")
)

// Run is the result of a check or of a sweep. The other is nil.
type Run struct {
	Check *properties.Result
	Sweep *sweep.Result
}

// Load reads a result of either kind.
func Load(path string) (Run, error) {
	data, err := files.Read(path, files.MaxBytes)
	if err != nil {
		return Run{}, err
	}
	r, err := parseEither(data)
	if err != nil {
		return Run{}, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// LoadAs is Load for a result that must be that of a sweep, or must not.
func LoadAs(path string, ofSweep bool) (Run, error) {
	r, err := Load(path)
	switch {
	case r.Sweep != nil && !ofSweep:
		return Run{}, fmt.Errorf("%s: %w", path, errSweep)
	case r.Check != nil && ofSweep:
		return Run{}, fmt.Errorf("%s: %w", path, errCheck)
	}
	return r, err
}

// LoadParts reads results that are all parts of one run.
func LoadParts(paths []string) (checks []*properties.Result, sweeps []*sweep.Result, err error) {
	var first request.Flags
	for i, path := range paths {
		r, err := Load(path)
		switch {
		case err != nil:
			return nil, nil, err
		case r.Sweep != nil:
			sweeps = append(sweeps, r.Sweep)
		case r.Check.Sampling == nil:
			return nil, nil, fmt.Errorf("%s is an exhaustive check, which has no shards: merge only sampled checks, or sweeps", path)
		default:
			checks = append(checks, r.Check)
		}
		flags := r.Flags().Without("-shard")
		if i == 0 {
			first = flags
		}
		switch differ := flags.Differ(first); {
		case len(checks) > 0 && len(sweeps) > 0:
			return nil, nil, fmt.Errorf("of %s and %s, one is a sweep and the other a single check: name the parts of one run", paths[0], path)
		case len(differ) > 0 && len(first.Differ(flags)) > 0:
			return nil, nil, fmt.Errorf("%s and %s: the runs differ in %s: merge only parts of one run", paths[0], path, strings.Join(differ, ", "))
		}
	}
	return checks, sweeps, nil
}

func parseEither(data []byte) (r Run, err error) {
	if r.Check, err = Parse(data); errors.Is(err, errSweep) {
		r.Sweep, err = ParseSweep(data)
	}
	return r, err
}

// Parse reads the result of a check from the content of a file.
func Parse(data []byte) (*properties.Result, error) {
	var r properties.Result
	if err := files.Decode(data, "result", options.NewestFormat(), &r, "mode", "config", "chi", "epsilon", "properties"); err != nil {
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
	if err := files.Decode(data, "result", options.NewestFormat(), &r, "mode", "grid", "rows"); err != nil {
		return nil, err
	}
	return &r, r.Validate()
}

// has reports whether data is a document with these keys at its top.
func has(data []byte, keys ...string) bool {
	var top map[string]json.RawMessage
	return files.Decode(data, "result", options.NewestFormat(), &top, keys...) == nil
}
