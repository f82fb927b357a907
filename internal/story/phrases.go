package story

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// So that a large trace still fits a screen, a story shows only so many of each thing.
const (
	roundsShown     = 3  // of a phase
	itemsShown      = 6  // of a list
	votesShown      = 4  // of a certificate or an intention
	neighborsShown  = 16 // agents, with their neighbours
	intentionsShown = 3  // with more agents, none is
	stopsShown      = 3  // crashes
	campsShown      = 3  // colours, with the agents that decide on them
	victimsShown    = 3  // agents whose k an undeclared vote moved
)

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(lists.Filter(all, func(sentence string) bool { return sentence != "" }), " ")
}

// agents is "agent 1" or "agents 1, 2 and 3".
func agents(all []model.Agent) string {
	labels := make([]string, len(all))
	for i, u := range all {
		labels[i] = fmt.Sprint(u)
	}
	if len(all) == 1 {
		return "agent " + labels[0]
	}
	return "agents " + shortList(labels)
}

func shortList(items []string) string {
	if len(items) > itemsShown {
		return words.List(items, itemsShown)
	}
	return words.And(items)
}

// capped replaces all lines after the first few with their number.
func capped(lines []string, most int, what string) []string {
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most:most], fmt.Sprintf("(%s more %s)", words.Commas(len(lines)-most), what))
}

// votes lists votes with their voters.
func votes(all []model.Vote) string {
	var items []string
	for _, v := range all {
		items = append(items, fmt.Sprintf("%d from agent %d in round %d", v.Value, v.Voter, v.Round))
	}
	switch len(all) {
	case 0:
		return "no votes"
	case 1:
		return "vote " + items[0]
	}
	return "votes " + words.List(items, votesShown)
}

// votesOfOne lists votes that have one voter.
func votesOfOne(all []model.Vote) string {
	var items []string
	for _, v := range all {
		items = append(items, fmt.Sprintf("%d (round %d)", v.Value, v.Round))
	}
	switch len(all) {
	case 0:
		return "no vote"
	case 1:
		return "a vote of " + items[0]
	}
	return "votes of " + words.List(items, votesShown)
}

func ballots(list []model.Ballot) string {
	if len(list) == 0 {
		return "silence"
	}
	var items []string
	for _, b := range list {
		items = append(items, fmt.Sprintf("%d for agent %d", b.Value, b.To))
	}
	return "[" + words.List(items, votesShown) + "]"
}
