package story

import (
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Summary is the JSON of a replay.
type Summary struct {
	Format          int               `json:"format"`
	Mode            string            `json:"mode"`
	Config          model.Config      `json:"config"`
	Outcome         string            `json:"outcome"`
	Winner          string            `json:"winner,omitempty"`
	Violated        []properties.Name `json:"violated"`
	ForgeryAccepted bool              `json:"forgery_accepted"`
	Clashed         bool              `json:"failed_in_coherence"`
	Caught          model.Checks      `json:"caught_by"`
	Missing         model.Checks      `json:"missing_checks"`
	Stolen          bool              `json:"stolen,omitempty"`
	Lost            int               `json:"lost_messages,omitempty"`
	RulesNotRun     []string          `json:"rules_not_run,omitempty"`
	Decisions       []Camp            `json:"decisions"`
	Misled          bool              `json:"misled"`
	Disagreement    bool              `json:"disagreement"`
	Alarms          int               `json:"alarms,omitempty"`
	stopsSummary
}

// Summary returns how the story ends.
func (s *Story) Summary() Summary {
	f := s.Facts
	summary := Summary{
		Format:          options.Format(s.End.Config()),
		Mode:            "replay",
		Config:          s.End.Config(),
		Violated:        append([]properties.Name{}, f.Violated()...), // none is written as [], not null
		ForgeryAccepted: f.Accepted != 0,
		Clashed:         f.Clashed,
		Caught:          f.Caught,
		Missing:         s.missingChecks(),
		Stolen:          s.Stolen(),
		Lost:            len(s.Lost()),
		RulesNotRun:     s.rulesNotRun(),
		Decisions:       s.camps(),
		Misled:          f.Misled,
		Disagreement:    f.TwoLeaders,
		Alarms:          s.alarmsSent(),
		stopsSummary:    s.summarizeStops(),
	}
	switch {
	case f.Failed:
		summary.Outcome = "failure"
	case f.Split:
		summary.Outcome = "split"
	default:
		summary.Outcome = "consensus"
		summary.Winner = s.End.ColorName(f.Winner)
	}
	return summary
}
