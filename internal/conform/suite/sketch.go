package suite

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// sketch is an election in which all goes well, for a corner to change in one way. So
// whatever then goes wrong has that one cause, and a node that overlooks it is found out.
//
// The agent pulls the list of a witness, which votes for some owner. It adopts that
// owner's genuine certificate, the claim, as its own k is the highest there is.
// In Coherence it is pushed the claim. Everything else is random.
type sketch struct {
	view
	rng *rand.Rand

	witness, owner model.Agent
	lists          map[model.Agent][]lines.Ballot // of those that take part, the agent too
	// The rounds in which the witness is pulled and votes for the owner, the
	// agent votes for itself, and the claim is offered.
	pulledIn, votesIn, ownVoteIn, offeredIn model.Round

	claim *lines.Certificate // every message that carries it shares it, until the sketch is finished
	ownK  model.Residue
	// finishing are changes to make last, as they depend on the claim or on the votes that are cast.
	finishing []func()
}

// sketchFor returns an election that is aimed at some corners.
func sketchFor(cfg model.Config, rng *rand.Rand, corners ...Corner) election.Election {
	s := newSketch(cfg, rng)
	for _, corner := range corners {
		corner.aim(s)
	}
	s.castVotes()
	for _, change := range s.finishing {
		change()
	}
	finished := view{s.Clone()}
	finished.shuffle(rng)
	return finished.Election
}

func newSketch(cfg model.Config, rng *rand.Rand) *sketch {
	s := &sketch{rng: rng, claim: &lines.Certificate{}, lists: map[model.Agent][]lines.Ballot{}}
	s.view = newView(cfg, edgy(rng, model.Agent(1), model.Agent(cfg.N)), rng)
	s.Colors = edgy(rng, 1, cfg.N)
	s.Color = s.anyColor()
	s.witness = s.other()
	s.owner = s.other()
	s.pulledIn = s.anyRound()
	s.votesIn = s.anyRound()
	s.ownVoteIn = s.anyRound()
	s.offeredIn = s.anyRound()
	s.ownK = cfg.M - 1

	for _, u := range []model.Agent{s.Agent, s.witness, s.owner, s.other(), s.other()} {
		s.list(u)
	}
	s.Ballots = s.list(s.Agent)
	s.Ballots[s.ownVoteIn-1].To = s.Agent
	s.list(s.witness)[s.votesIn-1].To = s.owner
	s.claim.Color = s.anyColor()
	s.fillRounds()
	s.update()
	return s
}

func (s *sketch) fillRounds() {
	bystanders := slices.DeleteFunc(s.cast(), func(u model.Agent) bool { return u == s.Agent || u == s.witness })
	for round, r := range s.In(model.Commitment) {
		r.Peer = s.witness
		if round != s.pulledIn && len(bystanders) > 0 {
			r.Peer = pick(s.rng, bystanders)
		}
		s.send(r, r.Peer, lines.Message{Kind: lines.KindList}) // update fills it in
	}
	for _, r := range s.In(model.FindMin) {
		r.Peer = s.anyone()
	}
	s.offer(s.offeredIn, s.claim)
	for phase, r := range s.AllRounds() {
		if phase == model.Coherence {
			r.Peer = s.anyone()
		}
		const rarity = 3
		switch {
		case phase == model.Voting || s.rng.IntN(rarity) > 0:
		case phase == model.Coherence:
			s.send(r, s.other(), carrying(s.claim))
		default:
			s.send(r, s.other(), pull)
		}
	}
}

var (
	pull  = lines.Message{Kind: lines.KindPull}
	alarm = lines.Message{Kind: lines.KindAlarm}
)

// carrying shares c, so later changes to it show in the message.
func carrying(c *lines.Certificate) lines.Message {
	return lines.Message{Kind: lines.KindCertificate, Certificate: c}
}

// edgy returns a number from low to high. Half of the time it is one of the two.
func edgy[T ~int | ~int32 | ~uint64](rng *rand.Rand, low, high T) T {
	anyOne := low + T(rng.Uint64N(uint64(high-low)+1))
	return pick(rng, []T{low, high, anyOne, anyOne})
}

func (s *sketch) anyone() model.Agent     { return edgy(s.rng, 1, model.Agent(s.Config.N)) }
func (s *sketch) anyRound() model.Round   { return edgy(s.rng, 1, s.lastRound()) }
func (s *sketch) anyColor() model.Color   { return edgy(s.rng, 1, model.Color(s.Colors)) }
func (s *sketch) anyValue() model.Residue { return edgy(s.rng, 0, s.Config.M-1) }
func (s *sketch) lastRound() model.Round  { return model.Round(s.Config.Q) }
func (s *sketch) other() model.Agent      { return s.anyoneBut(s.Agent) }

func (s *sketch) anyoneBut(u model.Agent) model.Agent {
	other := edgy(s.rng, 1, model.Agent(s.Config.N-1))
	if other >= u {
		other++
	}
	return other
}

// roundBut returns another round, if there is one.
func (s *sketch) roundBut(round model.Round) model.Round {
	return (round+model.Round(s.rng.IntN(max(1, s.Config.Q-1))))%s.lastRound() + 1
}

func (s *sketch) plus(a, b model.Residue) model.Residue {
	return coalition.Plus(a%s.Config.M, b%s.Config.M, s.Config.M)
}

func (s *sketch) minus(a, b model.Residue) model.Residue {
	return coalition.Minus(a%s.Config.M, b%s.Config.M, s.Config.M)
}

// cast returns the agents that have lists, in order.
func (s *sketch) cast() []model.Agent { return slices.Sorted(maps.Keys(s.lists)) }

// list returns the ballots of u, to read or to change. It draws them when first asked.
func (s *sketch) list(u model.Agent) []lines.Ballot {
	for round := model.Round(len(s.lists[u]) + 1); round <= s.lastRound(); round++ {
		// A long list has no more ballots for the owner than a short one, which keeps lines short.
		to := s.anyone()
		if s.rng.IntN(s.Config.Q+2) == 0 {
			to = s.owner
		}
		s.lists[u] = append(s.lists[u], lines.Ballot{To: to, Value: s.anyValue(), Salt: trueSalt(s.Election, u, round)})
	}
	return s.lists[u]
}

// update makes the answers in Commitment, and the claim, true to the lists.
func (s *sketch) update() {
	s.claim.Owner = s.owner
	s.claim.Votes = s.votesFor(s.owner)
	s.retally()
	for _, u := range s.cast() {
		s.declare(u, s.list(u))
	}
}

// votesFor returns those that the lists have for a label.
func (s *sketch) votesFor(label model.Agent) []lines.Vote {
	var votes []lines.Vote
	for _, u := range s.cast() {
		for i, b := range s.list(u) {
			if b.To == label {
				votes = append(votes, b.Cast(u, model.Round(i+1)))
			}
		}
	}
	return votes
}

func (s *sketch) retally() { s.claim.K = s.claim.Sum(s.Config.M) }

// castVotes sends the agent its votes. Its own vote for itself makes them add up to ownK.
func (s *sketch) castVotes() {
	var sum model.Residue
	for _, v := range s.votesFor(s.Agent) {
		sum = s.plus(sum, v.Value)
		if v.Voter != s.Agent {
			s.send(s.At(model.Voting, v.Round), v.Voter, lines.VoteMessage(v.Value, v.Salt))
		}
	}
	if own := &s.Ballots[s.ownVoteIn-1]; own.To == s.Agent {
		own.Value = s.plus(own.Value, s.minus(s.ownK, sum))
	}
}
