package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

var (
	errSweep = errors.New("this is the result of a sweep: continue it with check sweep -resume")
	errCheck = errors.New("this is the result of a single check: continue it with check -resume")
)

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
	var first Identity
	for i, path := range paths {
		r, err := Load(path)
		if err != nil {
			return nil, nil, err
		}
		if r.Check != nil && r.Exhaustive() {
			return nil, nil, fmt.Errorf(
				"%s is an exhaustive check, which has no shards: merge only sampled checks, or sweeps", path)
		}
		if i == 0 {
			first = r.Identity()
		}
		if err := sameRun(paths[0], first, path, r.Identity()); err != nil {
			return nil, nil, err
		}
		if r.Sweep != nil {
			sweeps = append(sweeps, r.Sweep)
		} else {
			checks = append(checks, r.Check)
		}
	}
	return checks, sweeps, nil
}

// sameRun fails unless two files differ at most in their shard.
func sameRun(pathA string, a Identity, pathB string, b Identity) error {
	if a.IsSweep != b.IsSweep {
		return fmt.Errorf("of %s and %s, one is a sweep and the other a single check: name the parts of one run",
			pathA, pathB)
	}
	flagsA := a.Flags.Without("-shard")
	flagsB := b.Flags.Without("-shard")
	differ := flagsB.Differ(flagsA)
	// Differ allows for a saved run of an earlier release, and here that may be either one.
	if len(differ) == 0 || len(flagsA.Differ(flagsB)) == 0 {
		return nil
	}
	return fmt.Errorf("%s and %s: the runs differ in %s: merge only parts of one run",
		pathA, pathB, strings.Join(differ, ", "))
}

func parseEither(data []byte) (Run, error) {
	check, err := Parse(data)
	if !errors.Is(err, errSweep) {
		return Run{Check: check}, err
	}
	swept, err := ParseSweep(data)
	return Run{Sweep: swept}, err
}

// Parse reads the result of a check from the content of a file.
func Parse(data []byte) (*properties.Result, error) {
	var r properties.Result
	if err := decode(data, &r, "mode", "config", "chi", "epsilon", "properties"); err != nil {
		if isSweep(data) {
			return nil, errSweep
		}
		return nil, err
	}
	sampled := r.Mode == properties.Sampled && r.Sampling != nil && r.Sampling.Trials > 0
	exhaustive := r.Mode == properties.Exhaustive && r.Coverage != nil && r.Sampling == nil
	if !sampled && !exhaustive {
		return nil, errors.New("the result is neither sampled nor exhaustive: use the file as check wrote it")
	}
	return &r, r.Config.Validate()
}

// ParseSweep reads the result of a sweep from the content of a file.
func ParseSweep(data []byte) (*sweep.Result, error) {
	var r sweep.Result
	if err := decode(data, &r, "mode", "grid", "rows"); err != nil {
		return nil, err
	}
	return &r, r.Validate()
}

func isSweep(data []byte) bool {
	var top map[string]json.RawMessage
	return decode(data, &top, "grid") == nil
}

func decode[T any](data []byte, into *T, required ...string) error {
	return files.Decode(data, "result", options.NewestFormat(), into, required...)
}
