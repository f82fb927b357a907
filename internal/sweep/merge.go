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
	shards, err := commonShardCount(parts)
	if err != nil {
		return nil, err
	}
	s, versions, err := collect(parts)
	if err != nil {
		return nil, err
	}
	s.Out = out
	s.withoutLocal = slices.ContainsFunc(parts, (*Result).lacksLocal)
	for i := range s.result.Rows {
		if err := s.combine(ctx, &s.result.Rows[i], versions[i]); err != nil {
			return nil, fmt.Errorf("cell %d: %w", i, err)
		}
	}
	if s.result.Count(Unfinished) > 0 {
		s.result.Missing = missingShards(parts, shards)
	}
	return s.finish(), s.traceErr
}

func commonShardCount(parts []*Result) (int, error) {
	common := 0
	for _, part := range parts {
		count := part.shardCount()
		if common > 0 && count > 0 && count != common {
			return 0, fmt.Errorf("one sweep was split in %d and another in %d: merge shards of one split I/N",
				common, count)
		}
		common = max(common, count)
	}
	return common, nil
}

// shardCount is the number of shards that r is one of, or is waiting for; or 0.
func (r *Result) shardCount() int {
	if len(r.Missing) == 0 {
		return r.Part().Count
	}
	shard, err := parse.ParseShard(r.Missing[0])
	if err != nil || validateShard(shard) != nil {
		return r.Part().Count
	}
	return shard.Count
}

// collect lays out the whole sweep, and returns the versions that the parts have of each
// row. If one was begun before spoil, so is the whole, and the others' rows of spoil are left out.
func collect(parts []*Result) (*runner, [][]Row, error) {
	g := parts[0].Grid
	today := g.requests()
	beforeSpoil, places := g.requestsBeforeSpoil()

	requests := today
	cellCounts := make([]int, len(parts))
	for i, part := range parts {
		cellCounts[i] = len(part.restart().requests)
		if cellCounts[i] == len(today) {
			continue
		}
		if cellCounts[i] != len(beforeSpoil) {
			return nil, nil, errors.New("the sweeps have different cells: combine only runs with the same flags")
		}
		requests = beforeSpoil
	}

	s := newRunner(g, requests, parse.Shard{})
	versions := make([][]Row, len(requests))
	for i, part := range parts {
		for _, row := range part.Rows {
			index, kept := row.Index, true
			if cellCounts[i] != len(requests) {
				index, kept = slices.BinarySearch(places, row.Index)
			}
			if kept {
				row.Cell = s.result.Rows[index].Cell
				versions[index] = append(versions[index], row)
			}
		}
	}
	return s, versions, nil
}

// combine fills a row in from the versions that the parts have of it.
func (s *runner) combine(ctx context.Context, row *Row, versions []Row) error {
	finals := slices.DeleteFunc(slices.Clone(versions), func(version Row) bool { return !version.isFinal() })
	if len(finals) > 0 {
		return row.takeFinal(finals)
	}
	job, refusal := s.job(row.Cell)
	if refusal != nil {
		row.markImpossible(refusal)
		return nil
	}
	var parts []*properties.Result
	for _, version := range versions {
		if version.Sampling != nil {
			part, err := restore(job, version.Sampling)
			if err != nil {
				return err
			}
			parts = append(parts, part)
		} else if version.Verdict == properties.Violated {
			*row = version // an exact check that was interrupted after it found something
		}
	}
	if len(parts) == 0 {
		return nil
	}
	result, err := sample.Merge(ctx, job, parts...)
	return s.fillIn(row, result, err)
}

// takeFinal prefers a version with a best cheat, which those of the first release lack.
func (row *Row) takeFinal(finals []Row) error {
	*row = finals[0]
	for _, version := range finals {
		if !slices.Equal(version.figures(), row.figures()) {
			return errors.New("two results disagree about it: use files as one version of check wrote them")
		}
		if row.BestCheat == nil && version.BestCheat != nil {
			*row = version
		}
	}
	return nil
}

// missingShards names those that no part holds in full.
func missingShards(parts []*Result, shards int) []string {
	finished := map[string]bool{}
	merges := 0
	missedBy := map[string]int{}
	for _, part := range parts {
		if part.Complete {
			finished[part.Shard] = true
		}
		if len(part.Missing) > 0 {
			merges++
		}
		for _, name := range part.Missing {
			missedBy[name]++
		}
	}
	var names []string
	for i := range shards {
		name := parse.Shard{Index: i, Count: shards}.String()
		inEarlierMerge := missedBy[name] < merges // which holds all that it did not miss
		if !finished[name] && !inEarlierMerge {
			names = append(names, name)
		}
	}
	return names
}
