package story

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Camp is the honest agents that decide on one colour.
type Camp struct {
	Color  string        `json:"color"`
	Agents []model.Agent `json:"agents"`
}

// camps returns one for each colour that is decided, in the order of the colours.
func (s *Story) camps() []Camp {
	deciders := map[model.Color][]model.Agent{}
	for _, u := range s.End.Honest() {
		if d := s.End.Decision(u); d.Decided {
			deciders[d.Color] = append(deciders[d.Color], u)
		}
	}
	camps := []Camp{} // none is written as [], not null
	for _, color := range slices.Sorted(maps.Keys(deciders)) {
		camps = append(camps, Camp{Color: s.End.ColorName(color), Agents: deciders[color]})
	}
	return camps
}

// whoIsMisled names the agents that decide although there is no consensus, or is "".
func (s *Story) whoIsMisled() string {
	if !s.Facts.Misled {
		return ""
	}
	var clauses []string
	for _, camp := range s.camps() {
		verb := "decide"
		if len(camp.Agents) == 1 {
			verb = "decides"
		}
		clauses = append(clauses, fmt.Sprintf("%s %s on colour %s", agents(camp.Agents), verb, camp.Color))
	}
	switch len(clauses) {
	case 1:
		return "Yet " + clauses[0] + "."
	case 2:
		return "There are two leaders: " + clauses[0] + ", and " + clauses[1] + "."
	}
	return fmt.Sprintf("There are %s leaders: %s.", words.Commas(len(clauses)), words.List(clauses, campsShown))
}

// whoKnows says whether the news of a failed election has reached the honest agents, or is "".
func (s *Story) whoKnows() string {
	switch {
	case !s.Facts.Failed || len(s.staying()) == 0:
		return ""
	case s.Facts.Misled && s.HasAlarm():
		return "No alarm reaches those that decide."
	case s.Facts.Misled:
		return "Nobody tells those that decide."
	case s.HasAlarm():
		return "No honest agent decides."
	}
	return ""
}
