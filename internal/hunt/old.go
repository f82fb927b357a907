package hunt

import (
	"iter"

	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Sighting is the old name of [Summary].
//
//go:fix inline
type Sighting = Summary

// Sight is the old name of [Summarize].
//
//go:fix inline
func Sight(judge *properties.Judge, x *model.Execution) Summary { return Summarize(judge, x) }

// Ladder is the old name of [resize.Ladder].
//
//go:fix inline
func Ladder(cfg model.Config, maxVotes int) iter.Seq[model.Config] {
	return resize.Ladder(cfg, maxVotes)
}
