package shrink

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// rewrite renames the labels, rounds or values of an election, wherever they stand. What was in order
// stays so: a seal that a vote opened is made again, and a k is as far from its sum as it was.
type rewrite struct {
	old election.Election
	cfg model.Config

	label func(model.Agent) model.Agent
	round func(model.Round) model.Round // of Voting; 0 for one that is dropped
	value func(model.Residue) model.Residue
	keeps func(lines.Vote) bool // in certificates
}

func same[T any](x T) T { return x }

// newRewrite returns one that changes nothing.
func newRewrite(e election.Election) rewrite {
	return rewrite{
		old: e, cfg: e.Config,
		label: same[model.Agent], round: same[model.Round], value: same[model.Residue],
		keeps: func(lines.Vote) bool { return true },
	}
}

func (w rewrite) apply() election.Election {
	e := w.old.Clone()
	e.Config = w.cfg
	e.Agent = w.label(e.Agent)
	e.Colors = min(e.Colors, w.cfg.N)
	e.Color = w.color(e.Color)
	e.Ballots = nil
	for i, b := range w.old.Ballots {
		if w.round(model.Round(i+1)) != 0 {
			e.Ballots = append(e.Ballots, lines.Ballot{To: w.label(b.To), Value: w.value(b.Value), Salt: b.Salt})
		}
	}
	for _, r := range e.AllRounds() {
		r.Peer = w.label(r.Peer)
	}
	for _, a := range arrivals(e) {
		w.message(a.From, &a.Message)
		a.From = w.label(a.From)
	}
	return e
}

// color fits one to the agents that are left.
func (w rewrite) color(c model.Color) model.Color {
	before := model.Color(w.old.Colors)
	after := min(before, model.Color(w.cfg.N))
	if c > before {
		return c - before + after
	}
	return min(c, after)
}

func (w rewrite) message(from model.Agent, m *lines.Message) {
	switch m.Kind {
	case lines.KindList:
		m.List = w.list(from, m.List)
	case lines.KindVote:
		m.Value = new(w.value(*m.Value))
	case lines.KindCertificate:
		m.Certificate = w.certificate(*m.Certificate)
	}
}

func (w rewrite) list(voter model.Agent, old []lines.Entry) []lines.Entry {
	list := []lines.Entry{}
	for i, entry := range old {
		round := model.Round(i + 1)
		if w.round(round) == 0 {
			continue
		}
		if entry.Value != nil {
			entry.Value = new(w.value(*entry.Value))
		} else if opening, found := w.opening(voteKey{voter, round}, entry); found {
			entry.Seal = lines.Seal(w.old.ID, w.vote(opening), w.label(entry.To))
		}
		entry.To = w.label(entry.To)
		list = append(list, entry)
	}
	return list
}

// opening looks for a vote that opens a seal, among all that reach the agent.
func (w rewrite) opening(key voteKey, entry lines.Entry) (lines.Vote, bool) {
	var votes []lines.Vote
	for _, c := range certificates(w.old) {
		votes = append(votes, c.Votes...)
	}
	for round, r := range w.old.In(model.Voting) {
		for _, a := range r.Arrivals {
			votes = append(votes, lines.Ballot{Value: *a.Message.Value, Salt: a.Message.Salt}.Cast(a.From, round))
		}
	}
	i := slices.IndexFunc(votes, func(v lines.Vote) bool { return keyOf(v) == key && entry.Holds(w.old.ID, v) })
	if i < 0 {
		return lines.Vote{}, false
	}
	return votes[i], true
}

func (w rewrite) vote(v lines.Vote) lines.Vote {
	return lines.Ballot{Value: w.value(v.Value), Salt: v.Salt}.Cast(w.label(v.Voter), w.round(v.Round))
}

func (w rewrite) certificate(old lines.Certificate) *lines.Certificate {
	c := &lines.Certificate{K: w.value(old.K), Color: w.color(old.Color), Owner: w.label(old.Owner)}
	c.Votes = []lines.Vote{}
	for _, v := range old.Votes {
		if w.keeps(v) {
			c.Votes = append(c.Votes, w.vote(v))
		}
	}
	if m := w.old.Config.M; old.K < m {
		excess := coalition.Minus(old.K, old.Sum(m), m)
		c.K = coalition.Plus(c.Sum(w.cfg.M), w.value(excess), w.cfg.M)
	}
	return c
}

// withModulus keeps a value that is near m as near to it, and one that is out of range out of it.
func withModulus(e election.Election, m model.Residue) election.Election {
	old := e.Config.M
	w := newRewrite(e)
	w.cfg.M = m
	w.value = func(v model.Residue) model.Residue {
		switch {
		case v >= old:
			return m + (v-old)%m
		case v > old/2:
			return m - 1 - (old-1-v)%m
		}
		return v % m
	}
	return w.apply()
}
