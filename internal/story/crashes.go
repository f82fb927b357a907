package story

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// stop is a crash: an agent stops for good before a round.
type stop struct {
	agent model.Agent
	phase model.Phase
	round model.Round
	// without is how the same choices end if only this agent stays up. It is nil if that is not known.
	without *properties.Outcome
}

func (c *stop) when() string { return fmt.Sprintf("before round %d of %v", c.round, c.phase) }

// precedesVote reports whether the agent stops before it can send the vote of a round.
func (c *stop) precedesVote(round model.Round) bool {
	return c.phase < model.Voting || c.phase == model.Voting && c.round <= round
}

// MayStop reports whether the instance lets agents crash.
func (s *Story) MayStop() bool { return s.End.Config().Crash > 0 }

func hasStopped(x *model.Execution, u model.Agent) bool {
	return x.IsHonest(u) && x.Decision(u).Crashed
}

// StaysUp reports whether u is honest and never crashes, and so counts towards the outcome.
func (s *Story) StaysUp(u model.Agent) bool { return s.End.IsHonest(u) && !hasStopped(s.End, u) }

// staying returns the honest agents that never crash. There may be none.
func (s *Story) staying() []model.Agent { return lists.Filter(s.End.Honest(), s.StaysUp) }

// HasCertified is false of a faulty agent, and of one that crashed before Voting ended.
func (s *Story) HasCertified(u model.Agent) bool { return s.isActive(u) && s.End.Own(u).Owner == u }

// findStops returns the crashes, in order of time.
func (s *Story) findStops() []*stop {
	var stops []*stop
	before := make([]bool, s.End.Config().N+1)
	for _, r := range s.Rounds {
		for _, u := range s.End.Honest() {
			if r.Stopped[u] && !before[u] {
				stops = append(stops, &stop{agent: u, phase: r.Phase, round: r.Number})
			}
		}
		before = r.Stopped
	}
	return stops
}

// stopOf returns nil unless u crashes.
func (s *Story) stopOf(u model.Agent) *stop {
	if !hasStopped(s.End, u) {
		return nil
	}
	return s.stops[slices.IndexFunc(s.stops, func(c *stop) bool { return c.agent == u })]
}

// weighStops runs the same choices without each crash in turn, as far as the budget goes.
func (s *Story) weighStops(ctx context.Context, c counterexamples.Case) {
	for _, crash := range s.stops[:min(len(s.stops), s.alternativesToTry())] {
		at := model.Address{Phase: crash.phase, Round: crash.round, Agent: crash.agent, Slot: model.CrashSlot}
		c.Choices = averting{Choices: s.choices, event: at}
		x, err := run(ctx, c)
		if err == nil && !hasStopped(x, crash.agent) {
			crash.without = new(properties.OutcomeOf(x, x.Honest()))
		}
	}
}

// findFatalStop returns the crash on which a check fired or, failing that, one
// without which there would have been a consensus. It may be nil.
func (s *Story) findFatalStop() *stop {
	if s.Facts.Consensus() {
		return nil
	}
	if crash, _ := s.stopThatFiredCheck(); crash != nil {
		return crash
	}
	for _, crash := range s.stops {
		if isConsensus(crash.without) {
			return crash
		}
	}
	return nil
}

// stopThatFiredCheck returns the crash that kept a declared vote out of the first catcher's
// certificate, and that vote. The crash is nil if there is none.
func (s *Story) stopThatFiredCheck() (*stop, model.Vote) {
	catchers := s.catchers()
	if len(catchers) == 0 || s.changesChecks() {
		return nil, model.Vote{}
	}
	held := s.End.Held(catchers[0])
	o := s.firstObjection(catchers[0])
	isGenuine := s.HasCertified(held.Owner) && held.Equal(s.End.Own(held.Owner))
	if o == nil || !isGenuine || !hasStopped(s.End, o.To) {
		return nil, model.Vote{}
	}
	crash := s.stopOf(o.To)
	for _, vote := range ledgerEntry(held.Owner, o.round, o.Exchange).Declared {
		if crash.precedesVote(vote.Round) {
			return crash, vote
		}
	}
	return nil, model.Vote{}
}

// stoppedWinner returns the crash of the agent that wins, or nil.
func (s *Story) stoppedWinner() *stop {
	if !s.Facts.WinnerCrashed {
		return nil
	}
	return s.stopOf(s.End.Held(s.staying()[0]).Owner)
}

// stoppedVictim returns the crash of the agent in whose name an accepted forgery is, or nil.
func (s *Story) stoppedVictim() *stop {
	c, found := s.mainForgery()
	if s.Facts.Accepted == 0 || !found || properties.FlawsOf(s.End, c)&properties.Impersonation == 0 {
		return nil
	}
	return s.stopOf(c.Owner)
}

// stopMoments tells a few crashes. Those that bear on the outcome come first, the weightiest at the front.
func (s *Story) stopMoments(steps []Step) []*Moment {
	var told []*stop
	for _, crash := range append([]*stop{s.fatalStop, s.stoppedVictim(), s.stoppedWinner()}, s.stops...) {
		if crash != nil && len(told) < stopsShown && !slices.Contains(told, crash) {
			told = append(told, crash)
		}
	}
	var moments []*Moment
	for _, crash := range told {
		text := sentences(fmt.Sprintf("Agent %d crashes %s.", crash.agent, crash.when()), s.whatCameOf(crash))
		step := stepOfRound(steps, crash.phase, crash.round)
		moments = append(moments, &Moment{Step: step, Agent: crash.agent, Text: text})
	}
	return moments
}

func (s *Story) whatCameOf(crash *stop) string {
	if culprit, vote := s.stopThatFiredCheck(); culprit == crash {
		owner := s.End.Held(s.catchers()[0]).Owner
		return fmt.Sprintf("It has declared a vote of %d for agent %d, and never sends it. "+
			"So %s lacks a declared vote, as a forgery might. This crash makes the election fail.",
			vote.Value, owner, s.Name(s.End.Own(owner)))
	}
	var parts []string
	if !s.HasCertified(crash.agent) {
		parts = append(parts, "It never makes a certificate.")
	}
	if crash == s.stoppedWinner() {
		parts = append(parts, "Its colour wins all the same.")
	}
	switch {
	case crash.without == nil:
	case s.outcome(*crash.without) == s.outcome(s.Facts.Outcome):
		parts = append(parts, "Without this crash the outcome is the same.")
	default:
		parts = append(parts, "Without this crash, the same choices end in "+s.outcome(*crash.without)+".")
	}
	return sentences(parts...)
}

// Stops has a sentence for each agent that crashes just before a round.
func (s *Story) Stops(r Round) []string {
	var lines []string
	for _, crash := range s.stops {
		if crash.phase == r.Phase && crash.round == r.Number {
			lines = append(lines, fmt.Sprintf("Agent %d crashes.", crash.agent))
		}
	}
	return lines
}

// whoStops is "" if nobody does.
func (s *Story) whoStops() string {
	if len(s.stops) == 0 {
		return ""
	}
	var items []string
	for _, crash := range s.stops {
		items = append(items, fmt.Sprintf("agent %d %s", crash.agent, crash.when()))
	}
	return "Crashes: " + words.List(items, stopsShown) + "."
}

// whoCounts must stand before a sentence that speaks of all the honest agents, or of none.
func (s *Story) whoCounts() string {
	if len(s.stops) == 0 {
		return ""
	}
	return "Agents that crash do not count."
}

// stopsSummary is the part of a [Summary] that is about crashes.
type stopsSummary struct {
	Crashes       []stopSummary `json:"crashes,omitempty"`
	WinnerCrashed bool          `json:"winner_crashed,omitempty"`
}

// stopSummary has the keys of a crash in a trace's file.
type stopSummary struct {
	Agent model.Agent `json:"agent"`
	Phase string      `json:"before"`
	Round model.Round `json:"round"`
}

func (s *Story) summarizeStops() stopsSummary {
	summary := stopsSummary{WinnerCrashed: s.Facts.WinnerCrashed}
	for _, crash := range s.stops {
		phase := strings.ReplaceAll(strings.ToLower(crash.phase.String()), "-", "_")
		summary.Crashes = append(summary.Crashes, stopSummary{Agent: crash.agent, Phase: phase, Round: crash.round})
	}
	return summary
}
