package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// Merge returns the result of a sweep from valid ones of its shards, in any order
// and with any repeats. Apart from timing it is what Run returns without shards.
// If work is missing, it is incomplete, names the shards, and can be resumed.
// The caller has made sure that their grids mean the same.
//
// Traces of sampled cells are saved in out. Those of exact cells stay where their shard put them.
func Merge(ctx context.Context, out string, parts ...*Result) (*Result, error) {
	if len(parts) == 0 {
		return nil, errors.New("there is nothing to merge: name at least one result")
	}
	split := 0
	for _, part := range parts {
		if n := part.split(); split > 0 && n > 0 && n != split {
			return nil, fmt.Errorf("one sweep was split in %d and another in %d: merge shards of one split I/N", split, n)
		}
		split = max(split, part.split())
	}
	s, versions, err := collect(parts)
	if err != nil {
		return nil, err
	}
	s.Out = out
	for i := range s.result.Rows {
		if err := s.combine(ctx, &s.result.Rows[i], versions[i]); err != nil {
			return nil, fmt.Errorf("cell %d: %w", i, err)
		}
	}
	if s.result.Count(Unfinished) > 0 {
		s.result.Missing = missing(parts, split)
	}
	return s.finish(), nil
}

// collect lays out the whole sweep, and returns what the parts have of each cell. If
// one was begun before spoil, so is the whole, and the others' rows of spoil are left out.
func collect(parts []*Result) (*study, [][]Row, error) {
	g := parts[0].Grid
	cells := g.cells()
	earlier, places := g.beforeSpoil()
	early := make([]bool, len(parts))
	for i, part := range parts {
		size := len(part.layout().cells)
		if early[i] = size != len(cells); early[i] && size != len(earlier) {
			return nil, nil, errors.New("the sweeps have different cells: combine only runs with the same flags")
		}
	}
	mixed := slices.Contains(early, true)
	if mixed {
		cells = earlier
	}
	s, versions := newStudy(g, cells, parse.Shard{}), make([][]Row, len(cells))
	for i, part := range parts {
		for _, row := range part.Rows {
			at, kept := row.Index, true
			if mixed && !early[i] {
				at, kept = slices.BinarySearch(places, at)
			}
			if kept {
				row.Cell = s.result.Rows[at].Cell
				versions[at] = append(versions[at], row)
			}
		}
	}
	return s, versions, nil
}

// split is the number of shards that r is one of, or is waiting for; or 0.
func (r *Result) split() int {
	if len(r.Missing) > 0 {
		if shard, err := parse.ParseShard(r.Missing[0]); err == nil && validShard(shard) == nil {
			return shard.Count
		}
	}
	return r.Part().Count
}

// combine fills a row in from what the parts know of its cell.
func (s *study) combine(ctx context.Context, row *Row, versions []Row) error {
	if i := slices.IndexFunc(versions, Row.final); i >= 0 {
		judged := slices.IndexFunc(versions, func(v Row) bool { return v.final() && v.BestCheat != nil })
		*row = versions[max(i, judged)]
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
		if name := shardName(parse.Shard{Index: i, Count: shards}); !held[name] && lacked[name] >= merges {
			names = append(names, name)
		}
	}
	return names
}
