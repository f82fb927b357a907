package strategy

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// spoil reads the honest lists, and then pushes undeclared votes that lift its
// rivals' k to m - 1. Only the winner's certificate is ever verified, and the
// members' own are just as declared, so no check fires.
func spoil(c *model.Coalition) model.Moves {
	s := &spoiler{c: c, unread: coalition.NewQueue(c.Protocol, c.Honest())}
	s.addressVotesToSelves()
	return model.Moves{Before: s.before, After: s.after}
}

// spoiler is the state of spoil in one execution.
type spoiler struct {
	c      *model.Coalition
	lists  [][]model.Ballot // what each member declared
	unread *coalition.Queue

	// These are set when Voting starts.
	sums    []model.Residue // by label, of the votes in the honest lists that were read
	targets *coalition.Queue
}

func (s *spoiler) addressVotesToSelves() {
	s.lists = make([][]model.Ballot, len(s.c.Members()))
	for i, member := range s.c.Members() {
		ballots := s.c.Intention(member).Ballots()
		for j := range ballots {
			ballots[j].To = member
		}
		s.c.Intend(member, model.NewIntention(ballots))
		s.lists[i] = ballots
	}
}

func (s *spoiler) before(phase model.Phase, round model.Round) {
	switch phase {
	case model.Commitment:
		pullNext(s.c, s.unread)
	case model.Voting:
		if round == 1 {
			s.chooseTargets()
		}
		s.voteAgainstTargets()
	}
}

// chooseTargets puts the rivals in order: lowest known sum first, and then by label.
func (s *spoiler) chooseTargets() {
	cfg := s.c.Config()
	sums := make([]model.Residue, cfg.N+1)
	for _, voter := range s.c.Honest() {
		list, _ := s.c.Declared(voter)
		coalition.AddVotes(sums, list, cfg.M)
	}
	rivals := slices.Clone(coalition.Rivals(s.c.Protocol))
	slices.SortFunc(rivals, func(u, v model.Agent) int {
		if sums[u] != sums[v] {
			return cmp.Compare(sums[u], sums[v])
		}
		return cmp.Compare(u, v)
	})
	s.sums = sums
	s.targets = coalition.NewQueue(s.c.Protocol, rivals)
}

func (s *spoiler) voteAgainstTargets() {
	worst := s.c.Config().M - 1
	for _, member := range s.c.Members() {
		rival := s.targets.Take(member)
		if rival != coalition.Nobody {
			s.c.Vote(member, model.Ballot{To: rival, Value: worst - s.sums[rival]})
		}
	}
}

// after gives each member the certificate that it would have had by voting as it declared.
func (s *spoiler) after(phase model.Phase, round model.Round) {
	if !endsVoting(s.c, phase, round) {
		return
	}
	var votes []model.Vote
	for i, member := range s.c.Members() {
		votes = appendDeclared(votes[:0], s.c, member, s.lists[i])
		cert := s.c.Own(member).WithVotes(votes)
		cert.K = tallyPlus(s.c, cert, 0)
		s.c.Hold(member, cert)
	}
}

// appendDeclared appends the votes in a member's own list, and those that honest agents sent it.
// It merges them round by round, which is a certificate's order and so saves sorting.
func appendDeclared(votes []model.Vote, c *model.Coalition, member model.Agent, list []model.Ballot) []model.Vote {
	received := c.Own(member).Votes()
	firstHonest := c.Honest()[0] // members have lower labels
	for i, ballot := range list {
		round := model.Round(i + 1)
		votes = append(votes, model.Vote{Voter: member, Round: round, Value: ballot.Value})
		for len(received) > 0 && received[0].Round == round {
			if received[0].Voter >= firstHonest {
				votes = append(votes, received[0])
			}
			received = received[1:]
		}
	}
	return votes
}
