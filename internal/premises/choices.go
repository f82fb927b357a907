package premises

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

func peerAddress(phase model.Phase, round model.Round, u model.Agent) model.Address {
	return model.Address{Phase: phase, Round: round, Agent: u, Slot: model.PeerSlot}
}

func voteAddress(round model.Round, u model.Agent) model.Address {
	return model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot}
}

// has reports whether the case fixes the choice at an address: a peer, or a vote.
func (t *testCase) has(at model.Address) bool {
	isPeer := at.Slot == model.PeerSlot && at.Phase <= model.Coherence
	isVote := at.Slot == model.ValueSlot && at.Phase == model.Voting
	inRange := at.Round >= 1 && int(at.Round) <= t.q && at.Agent >= 1 && int(at.Agent) <= t.n
	return (isPeer || isVote) && inRange
}

// choicesFor returns what a backend is given to run a case.
func (in *instance) choicesFor(t *testCase) model.Choices {
	if t.random != nil {
		return t.random
	}
	return &checkedChoices{test: t, protocol: in.Protocol}
}

// checkedChoices gives a backend the choices of a test case, and checks what the
// backend asks for. The fractions count a peer from n labels and a vote from m
// residues, so any other question is a mismatch.
type checkedChoices struct {
	test     *testCase
	protocol *model.Protocol
	mismatch string // the first
}

// Choose implements [model.Choices].
func (c *checkedChoices) Choose(at model.Address, bound uint64) uint64 {
	t := c.test
	if c.mismatch != "" {
		return 0
	}
	if !t.has(at) {
		c.note(at, "makes a choice that is neither its peer nor its vote")
		return 0
	}
	drawsDecoy := t.members.drawsDecoys() && c.protocol.IsMember(at.Agent)

	if at.Slot == model.ValueSlot {
		if bound != uint64(t.m) {
			c.note(at, fmt.Sprintf("draws its vote from %d residues and not %d", bound, t.m))
		}
		if drawsDecoy {
			return uint64(t.decoy(at.Round, at.Agent).Value)
		}
		return uint64(t.vote(at.Round, at.Agent))
	}

	if bound != uint64(t.n) {
		c.note(at, fmt.Sprintf("draws its peer from %d labels and not %d", bound, t.n))
	}
	if drawsDecoy {
		return uint64(t.decoyPeer(at.Phase, at.Round, at.Agent) - 1)
	}
	return uint64(t.peer(at.Phase, at.Round, at.Agent) - 1)
}

func (c *checkedChoices) note(at model.Address, what string) {
	c.mismatch = fmt.Sprintf("%s, agent %d %s", during(at.Phase, at.Round), at.Agent, what)
}

func during(phase model.Phase, round model.Round) string {
	return fmt.Sprintf("in round %d of %v", round, phase)
}

// uncheckedChoices gives a backend the choices of a test case, on any network. Nothing
// is lost, and an agent that is not linked to its peer takes the first that it is linked to.
type uncheckedChoices struct {
	test     *testCase
	protocol *model.Protocol
}

// Choose implements [model.Choices].
func (c uncheckedChoices) Choose(at model.Address, _ uint64) uint64 {
	if !c.test.has(at) {
		return 0
	}
	if at.Slot == model.ValueSlot {
		return uint64(c.test.vote(at.Round, at.Agent))
	}
	peer := c.test.peer(at.Phase, at.Round, at.Agent)
	if c.protocol.Config().Graph == nil {
		return uint64(peer - 1)
	}
	linked := slices.Collect(c.protocol.Peers(at.Agent))
	return uint64(max(0, slices.Index(linked, peer)))
}
