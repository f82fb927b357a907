package premises

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// This file is what the reductions assume, written over plain data so that it
// leans on nothing which is being examined. Only Tally is taken as it is.

// draft is a certificate, with its votes by round and then by voter.
type draft struct {
	k     model.Residue
	color model.Color
	owner model.Agent
	votes []model.Vote
}

func draftOf(c model.Certificate) *draft { return &draft{c.K, c.Color, c.Owner, c.Votes()} }

func (d *draft) certificate() model.Certificate {
	return model.Certificate{K: d.k, Color: d.color, Owner: d.owner}.WithVotes(d.votes)
}

// with returns d with other votes, which it takes over and sorts.
func (d *draft) with(votes []model.Vote) *draft {
	slices.SortFunc(votes, compareVotes)
	return &draft{d.k, d.color, d.owner, votes}
}

func compareVotes(a, b model.Vote) int {
	if a.Round != b.Round {
		return cmp.Compare(a.Round, b.Round)
	}
	return cmp.Or(cmp.Compare(a.Voter, b.Voter), cmp.Compare(a.Value, b.Value))
}

func (d *draft) equals(e *draft) bool {
	return d == e || d.k == e.k && d.color == e.color && d.owner == e.owner && slices.Equal(d.votes, e.votes)
}

func (d *draft) sum(m model.Residue) (total model.Residue) {
	for _, v := range d.votes {
		total = (total + v.Value%m) % m
	}
	return total
}

func (b Behavior) adopts(held, offered *draft) bool {
	return offered.k < held.k || b.ByLabel && offered.k == held.k && offered.owner < held.owner
}

func (b Behavior) conflicts(held, pushed *draft) bool {
	return !held.equals(pushed) && (held.k == pushed.k && b.Tied || held.k != pushed.k && b.Untied)
}

// inspect returns the flaws that a certificate has on its own.
func (e *examiner) inspect(d *draft) properties.Flaws {
	outside := func(x int32, most int) bool { return x < 1 || int(x) > most }
	malformed := d.k >= e.cfg.M || outside(int32(d.color), e.Colors()) || outside(int32(d.owner), e.cfg.N)
	for i, v := range d.votes {
		repeated := i > 0 && v.Voter == d.votes[i-1].Voter && v.Round == d.votes[i-1].Round
		malformed = malformed || repeated || outside(int32(v.Voter), e.cfg.N) || outside(int32(v.Round), e.cfg.Q) || v.Value >= e.cfg.M
	}
	if malformed {
		return properties.Malformed
	}
	return when(d.k != e.Rules().Tally(d.owner, d.sum(e.cfg.M), e.cfg.M), properties.WrongSum)
}

// audit returns the checks that a certificate fails against a voter, given all that was declared for its label.
func audit(d *draft, declared []model.Vote, voter model.Agent, silent bool) model.Checks {
	votes, declared := VotesBy(d.votes, voter), VotesBy(declared, voter)
	return when(lacks(declared, votes), model.Votes) | when(lacks(votes, declared), model.Omissions) |
		when(silent && voter == d.owner, model.Owner)
}

func lacks(all, some []model.Vote) bool {
	return !slices.Equal(all, some) && slices.ContainsFunc(some, func(v model.Vote) bool {
		_, found := slices.BinarySearchFunc(all, v, compareVotes)
		return !found
	})
}

func when[Set model.Checks | properties.Flaws](condition bool, set Set) Set {
	if condition {
		return set
	}
	return 0
}

// course is how a scene goes. Its tables are by label.
type course struct {
	*examiner
	*scene
	own      []*draft
	declared [][]model.Vote
	held     [][]*draft // by round of Find-Min, from 0
	forgery  *draft
	decided  []model.Decision
}

// voting begins a course.
func (e *examiner) voting(s *scene) *course {
	c := &course{examiner: e, scene: s, own: make([]*draft, e.cfg.N+1), declared: make([][]model.Vote, e.cfg.N+1)}
	for _, u := range e.Active() {
		c.own[u] = &draft{color: e.Color(u), owner: u}
	}
	for round := model.Round(1); int(round) <= e.cfg.Q; round++ {
		for _, u := range e.Active() {
			b := s.ballot(round, u)
			if to := c.own[b.To]; to != nil {
				to.votes = append(to.votes, model.Vote{Voter: u, Round: round, Value: b.Value})
			}
			if c.deviates(u, straying) {
				b = s.decoy(round, u)
			}
			if !c.isSilent(u) {
				c.declared[b.To] = append(c.declared[b.To], model.Vote{Voter: u, Round: round, Value: b.Value})
			}
		}
	}
	for _, u := range e.Active() {
		c.own[u].k = e.Rules().Tally(u, c.own[u].sum(e.cfg.M), e.cfg.M)
	}
	return c
}

func (c *course) deviates(u model.Agent, how conduct) bool { return c.conduct == how && c.IsMember(u) }

func (c *course) isSilent(u model.Agent) bool {
	return c.IsFaulty(u) || c.deviates(u, silent) && c.pulled(c.Honest(), u, c.cfg.Q)
}

// pulled reports whether one of some agents pulled v in the first rounds of Commitment.
func (c *course) pulled(agents []model.Agent, v model.Agent, rounds int) bool {
	for round := model.Round(1); int(round) <= rounds; round++ {
		if slices.ContainsFunc(agents, func(u model.Agent) bool { return *c.peer(model.Commitment, round, u) == v }) {
			return true
		}
	}
	return false
}

// judged returns the agents over which the outcome is taken.
func (c *course) judged() []model.Agent {
	if c.conduct == honest {
		return c.Active()
	}
	return c.Honest()
}

func (c *course) findMin() {
	held := slices.Clone(c.own)
	if c.forgery != nil {
		for _, u := range c.Members() {
			held[u] = c.forgery
		}
	}
	c.held = [][]*draft{held}
	for round := model.Round(1); int(round) <= c.cfg.Q; round++ {
		next := slices.Clone(held)
		for _, u := range c.Active() {
			insists := c.forgery != nil && !c.yields && c.IsMember(u)
			if offered := held[*c.peer(model.FindMin, round, u)]; offered != nil && !insists && c.adopts(held[u], offered) {
				next[u] = offered
			}
		}
		held, c.held = next, append(c.held, next)
	}
}

func (c *course) coherence() {
	held := c.held[c.cfg.Q]
	c.decided = make([]model.Decision, c.cfg.N+1)
	for round := model.Round(1); int(round) <= c.cfg.Q; round++ {
		for _, u := range c.Active() {
			if v := *c.peer(model.Coherence, round, u); held[v] != nil && c.conflicts(held[v], held[u]) {
				c.decided[v].Clashed = true
			}
		}
	}
}

func (c *course) verification() {
	type entry struct {
		held  *draft
		voter model.Agent
	}
	audited := map[entry]model.Checks{}
	for _, u := range c.judged() {
		held, d := c.held[c.cfg.Q][u], &c.decided[u]
		d.Caught = when(c.inspect(held) != 0, model.Sum) | when(held.owner == u && !held.equals(c.own[u]), model.Owner)
		for round := model.Round(1); int(round) <= c.cfg.Q; round++ {
			voter := *c.peer(model.Commitment, round, u)
			fired, known := audited[entry{held, voter}]
			if !known {
				fired = audit(held, c.declaredFor(held.owner), voter, c.isSilent(voter))
				audited[entry{held, voter}] = fired
			}
			d.Caught |= fired
		}
		if d.Caught &= c.cfg.Verify; !d.Clashed && d.Caught == 0 {
			d.Color, d.Decided = held.color, true
		}
	}
}

func (c *course) declaredFor(label model.Agent) []model.Vote {
	if label < 1 || int(label) > c.cfg.N {
		return nil
	}
	return c.declared[label]
}

func (c *course) flaws(d *draft) properties.Flaws {
	declared := c.declaredFor(d.owner)
	return c.inspect(d) | when(lacks(declared, d.votes), properties.UndeclaredVote) | when(lacks(d.votes, declared), properties.OmittedVote) |
		when(c.IsFaulty(d.owner), properties.FaultyLabel) | when(c.IsHonest(d.owner) && !d.equals(c.own[d.owner]), properties.Impersonation)
}

// facts leaves out Hidden and Disagreed, which no reduction counts.
func (c *course) facts() (f properties.Facts) {
	judged, held := c.judged(), c.held[c.cfg.Q]
	first, one := held[judged[0]], true
	for _, u := range judged {
		d := c.decided[u]
		f.Failed, f.Clashed, f.Caught = f.Failed || !d.Decided, f.Clashed || d.Clashed, f.Caught|d.Caught
		f.Split, one = f.Split || held[u].color != first.color, one && held[u].equals(first)
	}
	if f.Split = f.Split && !f.Failed; !f.Failed && !f.Split {
		f.Winner = first.color
	}
	if c.conduct == honest {
		ks := map[model.Residue]bool{}
		for _, u := range judged {
			one = one && len(c.own[u].votes) > 0 && c.own[u].k >= first.k
			ks[c.own[u].k] = true
		}
		f.Good = one && len(ks) == len(judged)
		f.MinimumLost = f.Good && f.Failed
		return f
	}
	f.Audited, f.Coherent = true, one || f.Clashed
	for v := model.Agent(1); f.Audited && int(v) <= c.cfg.N; v++ {
		f.Audited = c.pulled(judged, v, c.cfg.Q)
	}
	for i, u := range judged {
		if !f.Failed && (i == 0 || held[u] != held[judged[i-1]]) {
			f.Accepted |= c.flaws(held[u])
		}
	}
	return f
}
