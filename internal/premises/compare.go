package premises

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// comparison runs a test case once, on one backend, and compares that with its prediction.
type comparison struct {
	want      *prediction
	wantFacts properties.Facts
	x         *model.Execution
	judge     *properties.Judge

	roundsSeen int
	mismatch   string // the first difference in the model
	misjudged  string // a difference in what the judge says, which counts only if the model has none
}

func (c *comparison) note(format string, args ...any) {
	if c.mismatch == "" {
		c.mismatch = fmt.Sprintf(format, args...)
	}
}

// run compares after each round if it is observed, and otherwise only at the end.
func (c *comparison) run(ctx context.Context, observed bool) error {
	c.x.Observer = model.Observer{}
	if observed {
		c.x.Observer = model.Observer{Round: c.compareRound, Message: func(model.Message) {}}
	}
	choices := c.want.choicesFor(c.want.test)
	err := c.x.Run(ctx, c.want.strategy(c.compareKnowledge), choices)

	// A choice that is not as assumed explains whatever follows from it, even an error.
	if checked, ok := choices.(*checkedChoices); ok && checked.mismatch != "" {
		c.mismatch = checked.mismatch
		return nil
	}
	if err != nil {
		return err
	}
	if !observed {
		c.compareOwn()
		c.compareHeld(model.Round(c.want.cfg.Q))
	}
	if c.mismatch != "" {
		return nil
	}
	c.compareDecisions()
	c.compareDeclared()
	if c.want.test.random != nil {
		c.compareContacts()
	}
	c.misjudged = c.compareJudge()
	return nil
}

// pinpoint runs a case again under an observer, as a mismatch that was seen only at the end does not name its round.
func (c *comparison) pinpoint(ctx context.Context) {
	again := comparison{want: c.want, wantFacts: c.wantFacts, x: c.x, judge: c.judge}
	if err := again.run(ctx, true); err == nil && again.mismatch != "" {
		c.mismatch = again.mismatch
	}
}

func (c *comparison) compareRound(phase model.Phase, round model.Round) {
	q := c.want.cfg.Q
	duePhase := model.Phase(c.roundsSeen / q)
	dueRound := model.Round(c.roundsSeen%q + 1)
	c.roundsSeen++
	if phase != duePhase || round != dueRound {
		c.note("round %d of %v is not played in its turn", dueRound, duePhase)
	}
	if c.mismatch != "" {
		return
	}
	if c.want.test.endsVoting(phase, round) {
		c.compareOwn()
	}
	if phase == model.FindMin {
		c.compareHeld(round)
	}
}

// compareOwn compares the certificates that the agents make after Voting.
func (c *comparison) compareOwn() {
	m := c.want.cfg.M
	for _, u := range c.want.Active() {
		own := c.x.Own(u)
		got, want := plain(own), c.want.own[u]
		sameVotes := slices.Equal(got.votes, want.votes) &&
			own.NumVotes() == len(want.votes) &&
			c.x.Voted(u) == (len(want.votes) > 0)
		switch {
		case !sameVotes:
			c.note("in Voting, agent %d does not get just the votes that are addressed to it", u)
		case got.k != want.k || own.Sum(m) != want.sum(m):
			c.note("after Voting, agent %d has k = %d and not %d, the tally of its votes", u, got.k, want.k)
		case !got.equals(want):
			c.note("after Voting, the certificate of agent %d lacks its colour or its label", u)
		}
	}
}

// compareHeld compares the certificates that the agents hold after a round of Find-Min.
func (c *comparison) compareHeld(round model.Round) {
	isLast := int(round) == c.want.cfg.Q
	for _, u := range c.want.Active() {
		got, want := c.x.Held(u), c.want.held[round][u]
		same := got.Owner == want.owner && got.K == want.k && got.Color == want.color
		if same && isLast { // votes are too slow to compare in every round
			same = slices.Equal(got.Votes(), want.votes)
		}
		if !same {
			c.note("%s, agent %d pulls agent %d and is left with the certificate of agent %d, "+
				"and not the one assumed, of agent %d",
				during(model.FindMin, round), u, c.want.test.peer(model.FindMin, round, u), got.Owner, want.owner)
		}
	}
}

// compareKnowledge confirms that the coalition knows the lists that it has pulled, and no more.
// It looks in the first and last rounds of Commitment and Voting, as a seal must hold to the end.
func (c *comparison) compareKnowledge(coalition *model.Coalition, phase model.Phase, round model.Round) {
	q := c.want.cfg.Q
	firstOrLast := round == 1 || int(round) == q
	if phase > model.Voting || !firstOrLast {
		return
	}
	for _, u := range c.want.Honest() {
		list, known := coalition.Declared(u)
		firstPull := c.want.pulledByMembers[u]
		pulled := firstPull != noRound && (firstPull <= round || phase == model.Voting)
		if known != pulled || !c.showsJustWhatItMay(list, u, pulled) {
			c.note("%s, the coalition does not see of agent %d's list just what its pulls show",
				during(phase, round), u)
		}
	}
}

// showsJustWhatItMay reports whether a list is what the coalition should see of an honest agent's.
func (c *comparison) showsJustWhatItMay(list model.Intention, u model.Agent, pulled bool) bool {
	ballots := list.Ballots()
	if !pulled {
		return len(ballots) == 0
	}
	if list.Len() != c.want.cfg.Q || len(ballots) != c.want.cfg.Q {
		return false
	}
	for i, got := range ballots {
		want := c.want.test.ballot(model.Round(i+1), u)
		if c.want.cfg.Sealed {
			want.Value = 0
		}
		if got != want {
			return false
		}
	}
	return true
}

func (c *comparison) compareDecisions() {
	orAlarm := ""
	if c.want.cfg.Alarm {
		orAlarm = " or alarm"
	}
	for _, u := range c.want.followers() {
		got, want := c.x.Decision(u), c.want.decided[u]
		switch {
		case got.Clashed && !want.Clashed:
			c.note("in Coherence, agent %d fails although no other certificate%s is pushed to it", u, orAlarm)
		case want.Clashed && !got.Clashed:
			c.note("in Coherence, agent %d does not fail although another certificate%s is pushed to it", u, orAlarm)
		case got.Caught != want.Caught:
			c.note("in Verification, the checks that fire at agent %d are %q and not %q", u, got.Caught, want.Caught)
		case got != want:
			c.note("in Verification, agent %d does not decide the colour of a certificate exactly if it passes", u)
		}
	}
}

// compareDeclared compares the votes on record for the label that the first follower ends with.
func (c *comparison) compareDeclared() {
	label := c.want.final(c.want.followers()[0]).owner
	if !slices.Equal(c.x.Declared(label), c.want.declaredFor(label)) {
		c.note("in Commitment, the votes on record for label %d are not those that were declared", label)
	}
}

// compareContacts compares the record of who reached whom, which the judge reads.
func (c *comparison) compareContacts() {
	for phase := range model.Phase(phases) {
		isPush := phase == model.Voting || phase == model.Coherence
		for round := model.Round(1); int(round) <= c.want.cfg.Q; round++ {
			for _, u := range c.want.followers() {
				peer, arrived := c.x.Contact(phase, round, u)
				shouldArrive := isPush || !c.want.IsFaulty(peer)
				if peer != c.want.test.peer(phase, round, u) || arrived != shouldArrive {
					c.note("%s, agent %d is not on record as reaching the peer that it drew", during(phase, round), u)
				}
			}
		}
	}
}

// compareJudge says what the judge gets wrong, or returns "".
func (c *comparison) compareJudge() string {
	got, want := c.judge.Facts(c.x), c.wantFacts
	// Hidden is not predicted. Nor is Disagreed, but it can be true only if Conflict lets certificates pass.
	want.Hidden = got.Hidden
	conflictIsLax := !c.want.behavior.RejectsTied || !c.want.behavior.RejectsUntied
	want.Disagreed = got.Disagreed && conflictIsLax

	accepted := want.Accepted != 0
	violated := accepted && want.Audited && want.Coherent
	if got != want || got.Shows(properties.ForgeryAccepted) != accepted || got.Shows(properties.Forgery) != violated {
		return "the judge, or the record that it reads, gives an execution other facts than it has"
	}
	forgery := c.want.forgery
	if forgery != nil && properties.FlawsOf(c.x, forgery.toModel()) != c.want.flawsOf(forgery) {
		return "the judge does not find in a certificate just the flaws that it has"
	}
	return ""
}
