package premises

import "github.com/fairgossip/fairgossip/model"

// forgeryCase returns a case in which all the honest agents adopt a forgery. It is
// made by an edit of the genuine certificate of label, for which every agent votes 0
// in votingRound, unless that is noRound. The other sums are as high as can be.
func (e *examiner) forgeryCase(label model.Agent, votingRound model.Round, edit func(*plainCert) *plainCert) *testCase {
	t := newTestCase(e.cfg)
	if votingRound != noRound {
		t.setRound(model.Voting, votingRound, allTo(label))
	}
	t.setSums(func(u model.Agent) model.Residue {
		if u == label && !e.IsHonest(u) {
			return 0
		}
		return e.cfg.M - 1
	})
	t.setPhase(model.FindMin, allTo(e.Members()[0]))
	t.members = followDraws
	t.forge = func(own []*plainCert) *plainCert {
		if e.IsFaulty(label) {
			return edit(emptyForgery(label)) // it has no certificate of its own
		}
		return edit(own[label])
	}
	return t
}

// emptyForgery has k = 0, no votes and the first member's colour.
func emptyForgery(label model.Agent) *plainCert { return &plainCert{color: 1, owner: label} }

// ledgerCases has every honest agent pull every label in every round of Commitment,
// and hold a forgery to which only that pull objects, by each check in turn.
func (e *examiner) ledgerCases(add func(*testCase)) {
	rounds := e.testedRounds()
	for voter := model.Agent(1); int(voter) <= e.cfg.N; voter++ {
		for _, round := range rounds {
			for _, t := range e.forgeriesExposedBy(voter, round) {
				t.setPhase(model.Commitment, allTo(t.after(voter, 1)))
				t.setRound(model.Commitment, round, allTo(voter))
				add(t)
			}
		}
	}
}

// forgeriesExposedBy returns a case for each check that can fire against the voter's entry in a ledger.
func (e *examiner) forgeriesExposedBy(voter model.Agent, round model.Round) []*testCase {
	forger := e.Members()[0]
	votingRound := model.Round((int(round)+int(voter))%e.cfg.Q + 1)
	inventedVote := e.forgeryCase(forger, votingRound, func(c *plainCert) *plainCert {
		return c.plusVotes(model.Vote{Voter: voter, Round: round})
	})
	if e.IsFaulty(voter) {
		// It has no vote to omit, but its label can be borrowed.
		borrowedLabel := e.forgeryCase(voter, noRound, func(c *plainCert) *plainCert { return c })
		return []*testCase{inventedVote, borrowedLabel}
	}
	omittedVote := e.forgeryCase(forger, votingRound, func(c *plainCert) *plainCert {
		return c.minusVotes(func(v model.Vote) bool { return v.Voter == voter && v.Round == votingRound })
	})
	return []*testCase{inventedVote, omittedVote}
}

// impersonationCases offers each agent its own label on a certificate that only it
// can tell from its own. All pull the first member, which answers, and then does not.
func (e *examiner) impersonationCases(add func(*testCase)) {
	for _, u := range e.Active() {
		for _, play := range []memberPlay{followDraws, staySilent} {
			t := e.forgeryCase(u, noRound, func(*plainCert) *plainCert { return emptyForgery(u) })
			t.setPhase(model.Commitment, allTo(e.Members()[0]))
			t.members = play
			add(t)
		}
	}
}

// editedCertificateCases has all hold the first member's certificate with each kind of
// edit. Between them they pull every label, if they have the pulls.
func (e *examiner) editedCertificateCases(add func(*testCase)) {
	anyCertificate := &plainCert{votes: make([]model.Vote, 1)}
	kinds := len(e.singleEdits(anyCertificate, 0))
	for kind := range kinds {
		t := e.forgeryCase(e.Members()[0], 1, func(c *plainCert) *plainCert {
			return e.singleEdits(c, kind%len(c.votes))[kind]
		})
		for round := model.Round(1); int(round) <= e.cfg.Q; round++ {
			inTurn := func(u model.Agent) model.Agent { return t.after(1, int(u)*e.cfg.Q+int(round)) }
			t.setRound(model.Commitment, round, inTurn)
		}
		add(t)
	}
}
