package suite

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// The corners of Coherence, and of the alarm.

var coherenceCorners = []Corner{
	{
		Name: "the same certificate, with its votes in another order",
		aim:  func(s *sketch) { s.push(s.anyRound(), carrying(s.claim)) },
		met:  func(f *facts) bool { return f.isClean() && !f.holdsOwn() && f.isPushedInAnotherOrder() },
	},
	{
		Name: "the agent's own certificate comes back, with its votes in another order",
		aim: func(s *sketch) {
			s.voteForAgent(s.witness, s.anyRound(), s.anyValue())
			s.finally(func() { s.push(s.anyRound(), s.ownCertificate().Message()) })
		},
		met: func(f *facts) bool { return f.isClean() && f.holdsOwn() && f.isPushedInAnotherOrder() },
	},
	{
		Name: "the agent pushes to itself",
		aim:  func(s *sketch) { s.At(model.Coherence, s.anyRound()).Peer = s.Agent },
		met: func(f *facts) bool {
			isToItself := func(r election.Round) bool { return r.Peer == f.Agent }
			return f.isClean() && slices.ContainsFunc(f.Rounds[model.Coherence], isToItself)
		},
	},

	twin("in a lower k", func(c *lines.Certificate) { c.K = max(c.K, 1) - 1 }),
	twin("in a higher k", func(c *lines.Certificate) { c.K++ }),
	twin("in its colour", func(c *lines.Certificate) { c.Color = c.Color%2 + 1 }),
	twin("in its label", func(c *lines.Certificate) { c.Owner = c.Owner%2 + 1 }),
	voteTwin("in a vote's voter", func(v *lines.Vote) { v.Voter = v.Voter%2 + 1 }),
	voteTwin("in a vote's round", func(v *lines.Vote) { v.Round = v.Round%2 + 1 }),
	voteTwin("in a vote's value", func(v *lines.Vote) { v.Value ^= 1 }),
	voteTwin("in a value that is the same as a float", func(v *lines.Vote) {
		if sameAsFloats(v.Value, v.Value^1) {
			v.Value ^= 1
		}
	}),
	voteTwin("in a high bit of a value", func(v *lines.Vote) { v.Value ^= 1 << 62 }),
	voteTwin("in a vote's salt", func(v *lines.Vote) { v.Salt = lines.Digest(v.Salt.Bytes()) }).needing(seals),
	twin("by a missing vote", func(c *lines.Certificate) { c.Votes = c.Votes[:max(len(c.Votes), 1)-1] }),
	twin("by a vote that it has twice", func(c *lines.Certificate) {
		c.Votes = append(c.Votes, c.Votes[:min(len(c.Votes), 1)]...)
	}),
	twin("by an extra vote of 0", func(c *lines.Certificate) {
		if len(c.Votes) > 0 {
			extra := c.Votes[len(c.Votes)-1]
			extra.Round = extra.Round%2 + 1
			extra.Value = 0
			c.Votes = append(c.Votes, extra)
		}
	}),
	swapTwin("value", swapValues),
	swapTwin("salt", swapSalts).needing(seals).at(fewRounds),
	swapTwin("value and salt", func(a, b *lines.Vote) {
		swapValues(a, b)
		swapSalts(a, b)
	}).needing(seals).at(fewRounds),

	{
		Name: "another certificate in the first round, and then the same one",
		aim: func(s *sketch) {
			s.pushRival(1)
			s.push(s.lastRound(), carrying(s.claim))
		},
		met: func(f *facts) bool {
			isFirst := func(p push) bool { return p.round == 1 && p.Certificate != nil }
			return f.onlyDispute(isFirst) && last(f.pushes).round > 1
		},
	},
	{
		Name: "another certificate in the last round",
		aim:  func(s *sketch) { s.pushRival(s.lastRound()) },
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return f.isLast(p.round) && p.Certificate != nil })
		},
	},
	{
		Name: "another certificate among the same ones in one round",
		aim: func(s *sketch) {
			round := s.anyRound()
			s.push(round, carrying(s.claim))
			s.push(round, carrying(s.claim))
			s.pushRival(round)
		},
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return len(f.At(model.Coherence, p.round).Arrivals) > 1 })
		},
		needs: threeAgents,
	},
	{
		Name: "a certificate that was given up in Find-Min is pushed",
		aim: func(s *sketch) {
			s.finally(func() { s.push(s.anyRound(), s.ownCertificate().Message()) })
		},
		met: func(f *facts) bool { return f.onlyDispute(func(p push) bool { return p.Equal(f.Own().Message()) }) },
	},
}

// twin is the corner in which the agent is pushed its final certificate with one edit, and nothing else is wrong.
func twin(difference string, edit func(*lines.Certificate)) Corner {
	edited := func(c lines.Certificate) lines.Message {
		c.Votes = c.SortedVotes()
		edit(&c)
		return c.Message()
	}
	return Corner{
		Name: "a pushed certificate that differs only " + difference,
		aim:  func(s *sketch) { s.finally(func() { s.push(s.anyRound(), edited(*s.claim)) }) },
		met:  func(f *facts) bool { return f.onlyDispute(func(p push) bool { return p.Equal(edited(f.Final())) }) },
	}
}

// voteTwin edits one vote. The k picks which, so that it is not always the first or the last.
func voteTwin(difference string, edit func(*lines.Vote)) Corner {
	return twin(difference, func(c *lines.Certificate) {
		if len(c.Votes) > 0 {
			edit(&c.Votes[c.K%model.Residue(len(c.Votes))])
		}
	})
}

// swapTwin has two votes trade some of their fields.
func swapTwin(fields string, swap func(a, b *lines.Vote)) Corner {
	return twin("in which vote has which "+fields, func(c *lines.Certificate) {
		// With equal values, a swap of both fields would be one of the salts alone.
		if len(c.Votes) > 1 && c.Votes[0].Value != c.Votes[1].Value {
			swap(&c.Votes[0], &c.Votes[1])
		}
	})
}

func swapValues(a, b *lines.Vote) { a.Value, b.Value = b.Value, a.Value }
func swapSalts(a, b *lines.Vote)  { a.Salt, b.Salt = b.Salt, a.Salt }

func (s *sketch) pushRival(round model.Round) {
	s.push(round, carrying(s.rival(s.anyValue(), s.other())))
}

// ownCertificate is what others would have pulled from the agent, once the votes are cast.
func (s *sketch) ownCertificate() lines.Certificate {
	own := lines.Certificate{Color: s.Color, Owner: s.Agent, Votes: s.votesFor(s.Agent)}
	own.K = own.Sum(s.Config.M)
	return own
}

func (f *facts) isPushedInAnotherOrder() bool {
	return slices.ContainsFunc(f.pushes, func(p push) bool {
		return !slices.Equal(p.Certificate.Votes, f.Final().Votes)
	})
}

var alarmCorners = []Corner{
	{
		Name:  "the agent raises the alarm, as a check has failed",
		aim:   func(s *sketch) { *s.claim = *s.badRival(0) },
		met:   func(f *facts) bool { return f.raisesAlarmIn(1) },
		needs: func(cfg model.Config) bool { return cfg.Alarm && cfg.Verify != 0 },
	},
	{
		Name: "the agent raises the alarm, in the round after another certificate",
		aim:  func(s *sketch) { s.pushRival(s.anyRound()) },
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return p.Certificate != nil && f.raisesAlarmIn(p.round+1) })
		},
		needs: theAlarm,
	},
	{
		Name: "the agent passes an alarm on",
		aim:  func(s *sketch) { s.pushAlarm(s.anyRound()) },
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return p.Kind == lines.KindAlarm && f.raisesAlarmIn(p.round+1) })
		},
		needs: theAlarm,
	},
	{
		Name: "an alarm in the last round",
		aim:  func(s *sketch) { s.pushAlarm(s.lastRound()) },
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool { return p.Kind == lines.KindAlarm && f.isLast(p.round) })
		},
		needs: theAlarm,
	},
	{
		Name: "an alarm, and then the same certificate",
		aim: func(s *sketch) {
			s.pushAlarm(s.anyRound())
			s.push(s.lastRound(), carrying(s.claim))
		},
		met: func(f *facts) bool {
			return f.onlyDispute(func(p push) bool {
				return p.Kind == lines.KindAlarm && p.round < last(f.pushes).round
			})
		},
		needs: theAlarm,
	},
}

// pushAlarm does so only where one can be: with no checks, no agent has failed when Coherence begins.
func (s *sketch) pushAlarm(round model.Round) {
	if round > 1 || s.Config.Verify != 0 {
		s.push(round, alarm)
	}
}

func (f *facts) raisesAlarmIn(round model.Round) bool {
	return f.anyStep(func(step election.Step) bool {
		return step.Round == round && step.Reply.To != 0 && step.Reply.Message.Kind == lines.KindAlarm
	})
}
