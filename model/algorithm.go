package model

// This file is the definition of Protocol P: Algorithm 1 of the paper, step by
// step. An agent knows the instance, its own fields and the messages that reach
// it, and nothing else. delivery.go carries the messages. The decisions that a
// variant may change are in rules.go.

// agent is one agent that follows the protocol.
type agent struct {
	*Protocol // Initialize: n, q and m
	label     Agent
	random    *source
	outbox    *outbox // for pull and push

	H   *ballots     // its vote intentions
	L   []ledgerLine // its ledger: the intentions that it pulled
	W   voteSet      // the votes that it received
	own Certificate  // CE_u
	min Certificate  // CE_u^min: the one that it holds

	decision Decision
}

// ledgerLine is one pull in a ledger. H is nil if the voter was silent.
type ledgerLine struct {
	round Round
	voter Agent
	H     *ballots
}

// algorithm1 has every active agent take each step.
func (n *network) algorithm1() {
	n.locally((*agent).votingIntention)
	n.admitCoalition()
	n.play(Commitment, step{
		send:    (*agent).pullIntention,
		answer:  (*agent).sendIntention,
		receive: (*agent).noteIntention,
	})
	n.play(Voting, step{
		send:    (*agent).pushVote,
		receive: (*agent).collectVote,
		end:     (*agent).certify,
	})
	n.play(FindMin, step{
		send:    (*agent).pullCertificate,
		answer:  (*agent).sendCertificate,
		receive: (*agent).keepMinimum,
	})
	if n.cfg.Alarm {
		n.locally((*agent).verification)
	}
	n.play(Coherence, step{
		send:    (*agent).pushCertificate,
		receive: (*agent).compareCertificate,
	})
	if !n.cfg.Alarm {
		n.locally((*agent).verification)
	}
	n.locally((*agent).decide)
}

// roundsIn returns the length of a phase. In the paper all four are equal.
func (p *Protocol) roundsIn(phase Phase) Round { //nolint:revive,unparam // a variant may tell the phases apart
	return Round(p.cfg.Q)
}

// randomPeer is uniform over the agent itself and its neighbours: in the paper, over all n.
func (u *agent) randomPeer(phase Phase, round Round) Agent {
	at := Address{phase, round, u.label, PeerSlot}
	place := u.random.choose(at, u.peerCount(u.label))
	return u.peerAt(u.label, place)
}

// randomVote is uniform over the m residues.
func (u *agent) randomVote(round Round) Residue {
	at := Address{Voting, round, u.label, ValueSlot}
	return Residue(u.random.choose(at, uint64(u.cfg.M)))
}

// Voting-Intention: choose q votes, and whom each is for.

func (u *agent) votingIntention() {
	for round := Round(1); int(round) <= u.cfg.Q; round++ {
		ballot := Ballot{To: u.randomPeer(Voting, round), Value: u.randomVote(round)}
		u.H.list = append(u.H.list, ballot)
	}
}

// Commitment: pull the intentions of random agents into the ledger. An agent
// counts as silent unless its answer comes (footnote 4).

func (u *agent) pullIntention(round Round) {
	v := u.randomPeer(Commitment, round)
	u.L = append(u.L, ledgerLine{round: round, voter: v})
	u.pull(v)
}

func (u *agent) sendIntention(answer *Message) {
	answer.Intention = Intention{ballots: u.H}
}

func (u *agent) noteIntention(answer *Message) {
	u.L[len(u.L)-1].H = answer.Intention.ballots
}

// Voting: push the votes as intended, collect those that arrive, and make of
// them k and the certificate (k, W, colour, label).

func (u *agent) pushVote(round Round) {
	ballot := u.H.list[round-1]
	u.push(Message{To: ballot.To, Vote: ballot.Value})
}

func (u *agent) collectVote(push *Message) {
	vote := Vote{Voter: push.From, Round: push.Round, Value: push.Vote}
	u.W.list = append(u.W.list, vote)
}

func (u *agent) certify() {
	var sum Residue
	for _, vote := range u.W.list {
		sum = add(sum, vote.Value, u.cfg.M)
	}
	k := u.rules.Tally(u.label, sum, u.cfg.M)
	u.own = Certificate{K: k, votes: &u.W, Color: u.Color(u.label), Owner: u.label}
	u.min = u.own
}

// Find-Min: pull certificates from random agents, and keep the one with the lowest k.

func (u *agent) pullCertificate(round Round) {
	u.pull(u.randomPeer(FindMin, round))
}

func (u *agent) sendCertificate(answer *Message) {
	answer.Certificate = u.min
}

func (u *agent) keepMinimum(answer *Message) {
	if u.rules.Adopt(&u.min, &answer.Certificate) {
		u.min = answer.Certificate
	}
}

// Coherence: push that certificate to random agents, and fail on receiving another.
// With the alarm, an agent that has failed says so instead, and whoever hears that fails too.
func (u *agent) pushCertificate(round Round) {
	v := u.randomPeer(Coherence, round)
	if u.cfg.Alarm && u.decision.Failed() && !u.IsMember(u.label) {
		u.push(Message{To: v, Alarm: true})
		return
	}
	u.push(Message{To: v, Certificate: u.min})
}

func (u *agent) compareCertificate(push *Message) {
	if push.Alarm || u.rules.Conflict(&u.min, &push.Certificate) {
		u.decision.Clashed = true
	}
}

// Verification: fail unless the certificate's k is the sum of its votes, and those
// are consistent with the ledger. Otherwise support its colour.

func (u *agent) verification() {
	if u.IsMember(u.label) {
		return // outcomes are over the honest agents
	}
	fired := u.rules.Inspect(u.Protocol, &u.min)
	if u.min.Owner == u.label {
		fired |= u.rules.Recognize(&u.own, &u.min)
	}
	var declared []Vote
	for _, l := range u.L {
		declared = l.appendVotesFor(declared[:0], u.min.Owner)
		entry := Entry{Round: l.round, Voter: l.voter, Silent: l.H == nil, Declared: declared}
		fired |= u.rules.Audit(&u.min, entry)
	}
	u.decision.Caught = fired & u.cfg.Verify
}

func (u *agent) decide() {
	if !u.decision.Failed() && !u.IsMember(u.label) {
		u.decision.Color, u.decision.Decided = u.rules.Decide(&u.own, &u.min)
	}
}

// appendVotesFor adds the votes that the line's voter declared for a label.
func (l ledgerLine) appendVotesFor(votes []Vote, label Agent) []Vote {
	if l.H == nil {
		return votes
	}
	for i, ballot := range l.H.list {
		if ballot.To == label {
			votes = append(votes, Vote{Voter: l.voter, Round: Round(i + 1), Value: ballot.Value})
		}
	}
	return votes
}
