package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// Merge returns the result of a sweep from valid ones of its shards, in any order
// and with any repeats. Apart from timing it is what Run returns without shards.
// If work is missing, it is incomplete, names the shards, and can be resumed.
//
// Traces of sampled cells are saved in out. Those of exact cells stay where their shard put them.
func Merge(ctx context.Context, out string, parts ...*Result) (*Result, error) {
	if len(parts) == 0 {
		return nil, errors.New("there is nothing to merge: name at least one result")
	}
	s := newStudy(parts[0].Grid, request.Shard{})
	s.Out = out
	versions, split := make([][]Row, len(s.cells)), parts[0]
	for _, part := range parts {
		if err := split.Conflict(part); err != nil {
			return nil, err
		}
		if part.split() > 0 {
			split = part
		}
		for _, row := range part.Rows {
			versions[row.Index] = append(versions[row.Index], row)
		}
	}
	for i := range s.result.Rows {
		if err := s.combine(ctx, &s.result.Rows[i], versions[i]); err != nil {
			return nil, fmt.Errorf("cell %d: %w", i, err)
		}
	}
	if s.result.Count(Unfinished) > 0 {
		s.result.Missing = missing(parts, split.split())
	}
	return s.finish(), nil
}

// Conflict says why two results are not parts of one sweep, or is nil.
func (r *Result) Conflict(other *Result) error {
	if flags := r.Grid.Differences(other.Grid); len(flags) > 0 {
		return fmt.Errorf("the sweeps differ in -%s: combine only runs with the same flags", strings.Join(flags, ", -"))
	}
	if a, b := r.split(), other.split(); a > 0 && b > 0 && a != b {
		return fmt.Errorf("one sweep was split in %d and another in %d: merge shards of one split I/N", a, b)
	}
	return nil
}

// split is the number of shards that r is one of, or is waiting for; or 0.
func (r *Result) split() int {
	if len(r.Missing) > 0 {
		if shard, err := request.ParseShard(r.Missing[0]); err == nil && validShard(shard) == nil {
			return shard.Count
		}
	}
	return r.Part().Count
}

// combine fills a row in from what the parts know of its cell.
func (s *study) combine(ctx context.Context, row *Row, versions []Row) error {
	if i := slices.IndexFunc(versions, Row.final); i >= 0 {
		*row = versions[i]
		if slices.ContainsFunc(versions, func(other Row) bool { return other.final() && !slices.Equal(other.figures(), row.figures()) }) {
			return errors.New("two results disagree about it: use files as one version of check wrote them")
		}
		return nil
	}
	job, possible := s.admit(row)
	if !possible {
		return nil
	}
	var parts []*properties.Result
	for _, version := range versions {
		if version.Sampling == nil {
			if version.Verdict == properties.Violated {
				*row = version // an exact check that was interrupted after it found something
			}
			continue
		}
		part, err := restore(job, version.Sampling)
		if err != nil {
			return err
		}
		parts = append(parts, part)
	}
	if len(parts) == 0 {
		return nil
	}
	result, err := sample.Merge(ctx, job, parts...)
	if err == nil {
		*row = newRow(row.Cell, result)
	}
	return err
}

// missing names the shards that no part holds in full. An earlier merge holds all that it did not miss.
func missing(parts []*Result, shards int) (names []string) {
	held, lacked, merges := map[string]bool{}, map[string]int{}, 0
	for _, part := range parts {
		held[part.Shard] = held[part.Shard] || part.Complete
		merges += min(1, len(part.Missing))
		for _, name := range part.Missing {
			lacked[name]++
		}
	}
	for i := range shards {
		if name := shardName(request.Shard{Index: i, Count: shards}); !held[name] && lacked[name] >= merges {
			names = append(names, name)
		}
	}
	return names
}
