package premises

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// checkRoles confirms who is faulty, who is a member and who has which colour,
// as all the other tests take those from the model.
func (e *examiner) checkRoles() string {
	active, faulty := splitLabels(e.cfg)
	if e.hasRoles(active, faulty) && e.hasColors(active, faulty) {
		return ""
	}
	return "at the start, the agents do not have the roles and colours that the instance gives them"
}

// splitLabels returns the labels that cfg makes active, and those that it makes faulty.
func splitLabels(cfg model.Config) (active, faulty []model.Agent) {
	for u := model.Agent(1); int(u) <= cfg.N; u++ {
		isFaulty := int(u) > cfg.N-cfg.Faulty
		if len(cfg.FaultySet) > 0 {
			_, isFaulty = slices.BinarySearch(cfg.FaultySet, u)
		}
		if isFaulty {
			faulty = append(faulty, u)
		} else {
			active = append(active, u)
		}
	}
	return active, faulty
}

func (e *examiner) hasRoles(active, faulty []model.Agent) bool {
	for _, u := range faulty {
		if !e.IsFaulty(u) || e.IsMember(u) || e.IsHonest(u) {
			return false
		}
	}
	for i, u := range active {
		isMember := i < e.cfg.Coalition
		if e.IsFaulty(u) || e.IsMember(u) != isMember || e.IsHonest(u) == isMember {
			return false
		}
	}
	return e.cfg.Active() == len(active) &&
		slices.Equal(e.Active(), active) &&
		slices.Equal(e.Faulty(), faulty) &&
		slices.Equal(e.Members(), active[:e.cfg.Coalition]) &&
		slices.Equal(e.Honest(), active[e.cfg.Coalition:])
}

func (e *examiner) hasColors(active, faulty []model.Agent) bool {
	groups := e.cfg.Colors
	if len(groups) == 0 { // leader election
		groups = slices.Repeat([]model.Group{{Count: 1}}, len(active))
	}
	pastLast := model.Color(len(groups) + 1)
	if e.Colors() != len(groups) || e.Supporters(0) != 0 || e.Supporters(pastLast) != 0 {
		return false
	}
	rest := active
	for i, group := range groups {
		color := model.Color(i + 1)
		if e.Supporters(color) != group.Count || !e.allHaveColor(rest[:group.Count], color) {
			return false
		}
		rest = rest[group.Count:]
	}
	return e.allHaveColor(faulty, 0)
}

func (e *examiner) allHaveColor(agents []model.Agent, color model.Color) bool {
	return !slices.ContainsFunc(agents, func(u model.Agent) bool { return e.Color(u) != color })
}
