package parse

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/model"
)

// NonEmpty reads any text but none.
func NonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("give it a value that is not empty")
	}
	return text, nil
}

// Duration reads a time above 0.
func Duration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("use a time above 0 with its unit, such as 30s or 5m")
	}
	return d, nil
}

// Colors reads name=count,name=count. A name may itself hold an equals sign.
func Colors(text string) ([]model.Group, error) {
	var groups []model.Group
	for _, item := range colorItems(text) {
		equals := strings.LastIndex(item, "=")
		count, err := Whole[int](item[equals+1:])
		if equals < 0 || err != nil {
			return nil, fmt.Errorf("%q is not name=count: write colours as in red=4,blue=2", item)
		}
		groups = append(groups, model.Group{Name: strings.TrimSpace(item[:equals]), Count: count})
	}
	return groups, nil
}

// colorItems splits at the commas, except for one as in red=1,000.
func colorItems(text string) []string {
	var items []string
	for part := range strings.SplitSeq(text, ",") {
		continuesCount := len(items) > 0 && len(part) == 3 && thousands.MatchString("1,"+part)
		if continuesCount {
			items[len(items)-1] += "," + part
		} else {
			items = append(items, part)
		}
	}
	return items
}

// ColorList writes what [Colors] reads.
func ColorList(groups []model.Group) string {
	var items []string
	for _, g := range groups {
		items = append(items, fmt.Sprintf("%s=%d", g.Name, g.Count))
	}
	return strings.Join(items, ",")
}

// Checks reads a preset or a list of checks, joined by commas or plus signs, in any letter case.
func Checks(text string) (model.Checks, error) {
	list := strings.ToLower(strings.ReplaceAll(text, "+", ","))
	var checks model.Checks
	err := checks.UnmarshalText([]byte(list))
	return checks, err
}

// Shard is part Index, from 0, of Count. The zero Shard is the whole run.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) { //nolint:revive // Shard is the type
	before, after, _ := strings.Cut(text, "/")
	index, errIndex := Whole[int](before)
	count, errCount := Whole[int](after)
	if errIndex != nil || errCount != nil || index < 0 || index >= count {
		return Shard{}, errors.New("use I/N with 0 ≤ I < N, such as 0/4")
	}
	return Shard{Index: index, Count: count}, nil
}

// String writes I/N, or "" for the whole run.
func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}
