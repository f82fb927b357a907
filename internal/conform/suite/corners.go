package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/model"
)

// Corner is a situation in which an agent is easily built wrong.
type Corner struct {
	Name string

	aim func(*sketch)
	met func(*facts) bool
	// needs, if it is set, tells the instances in which the corner can arise.
	needs func(model.Config) bool
	// size, if it is set, is the only one at which the corner is aimed at.
	size size
}

var allCorners = slices.Concat(
	commitmentCorners, malformedCorners(), votingCorners, findMinCorners,
	sumCorners, ledgerCorners, sealCorners, coherenceCorners, alarmCorners, mixedCorners(), largeCorners,
)

// Corners returns those that can arise under a protocol. Its N is 0 if any number of agents may take part.
func Corners(protocol model.Config) []Corner {
	return slices.DeleteFunc(slices.Clone(allCorners), func(c Corner) bool {
		return c.needs != nil && !c.needs(protocol)
	})
}

// at has a corner aimed at once, at a size of its own.
func (c Corner) at(size size) Corner {
	c.size = size
	return c
}

func (c Corner) hasOwnSize() bool { return c.size != size{} }

// cornersOfAnySize are those that can be aimed at in any election.
func cornersOfAnySize(cfg model.Config) []Corner {
	return slices.DeleteFunc(Corners(cfg), Corner.hasOwnSize)
}

// Met returns the names of the corners that an election met.
func Met(r *election.Record) []string {
	f := factsOf(r)
	var names []string
	for _, corner := range Corners(r.Config) {
		if corner.met(f) {
			names = append(names, corner.Name)
		}
	}
	return names
}

func threeAgents(cfg model.Config) bool { return cfg.N != 2 }
func seals(cfg model.Config) bool       { return cfg.Sealed }
func openLists(cfg model.Config) bool   { return !cfg.Sealed }
func theAlarm(cfg model.Config) bool    { return cfg.Alarm }

// asItIs aims at a corner that a plain sketch meets often enough.
func asItIs(*sketch) {}
