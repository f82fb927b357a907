package story

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

var phases = [...]model.Phase{model.Commitment, model.Voting, model.FindMin, model.Coherence}

// checkShape fails unless the run had the shape of Protocol P, which the sentences
// of a story take for granted: four phases of q rounds, and in each round one pull
// or one push by each agent, as its phase requires.
func (s *Story) checkShape() error {
	err := s.checkPhases()
	for i := 0; err == nil && i < len(s.Rounds); i++ {
		err = s.checkMessages(s.Rounds[i])
	}
	if err != nil {
		return fmt.Errorf("its rounds cannot be told, as they are not those of Protocol P: %w", err)
	}
	return nil
}

func (s *Story) checkPhases() error {
	q := s.End.Config().Q
	played := map[model.Phase]int{}
	for _, r := range s.Rounds {
		played[r.Phase]++
	}
	for _, phase := range phases {
		if played[phase] != q {
			return fmt.Errorf("%v has %s, and not q = %d", phase, words.Count(played[phase], "round"), q)
		}
	}
	for i, r := range s.Rounds {
		isInPlace := i/q < len(phases) && r.Phase == phases[i/q] && int(r.Number) == i%q+1
		if !isInPlace {
			return fmt.Errorf("round %d of %v is out of order", r.Number, r.Phase)
		}
	}
	return nil
}

func (s *Story) checkMessages(r Round) error {
	misfit := func(u model.Agent, does string) error {
		return fmt.Errorf("in round %d of %v, agent %d %s", r.Number, r.Phase, u, does)
	}
	isPullPhase := r.Phase == model.Commitment || r.Phase == model.FindMin
	hasSent := map[model.Agent]bool{}
	awaited := map[model.Agent]model.Agent{} // by puller: the peer whose answer may still come
	for _, m := range r.Messages {
		switch {
		case m.Kind == model.Push && isPullPhase:
			return misfit(m.From, "pushes")
		case m.Kind == model.Pull && !isPullPhase:
			return misfit(m.From, "pulls")
		case m.Kind == model.Answer && awaited[m.To] != m.From:
			return misfit(m.From, "answers more often than it is pulled")
		case m.Kind == model.Answer:
			delete(awaited, m.To)
			continue
		case hasSent[m.From]:
			return misfit(m.From, "sends more than one message")
		}
		hasSent[m.From] = true
		if m.Kind == model.Pull {
			awaited[m.From] = m.To
		}
	}
	// A member may sit a round out.
	for _, u := range s.End.Honest() {
		if !hasSent[u] && !r.Stopped[u] {
			return misfit(u, "sends nothing")
		}
	}
	return nil
}
