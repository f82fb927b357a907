package suite

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// lent returns some of the examination's test cases, and of the survey's forgeries.
func (s Suite) lent(ctx context.Context, rng *rand.Rand) ([]*election.Record, error) {
	const (
		mostAgents    = 8 // their number, and their cost, grow fast with n
		testCases     = 100
		forgeriesEach = 10
	)
	cfg := s.config(size{n: 4, q: 3, m: 64})
	if cfg.N > mostAgents {
		return nil, nil
	}
	cfg.Coalition = 1
	cfg.Faulty = min(1, cfg.N-2)
	staged, err := premises.StagedExecutions(cfg)
	if err != nil {
		return nil, err
	}
	forged, err := premises.SurveyedForgeries(ctx, cfg, forgeriesEach, rng)
	if err != nil {
		return nil, err
	}
	shuffle(rng, staged)
	var records []*election.Record
	for _, c := range slices.Concat(staged[:min(len(staged), testCases)], forged) {
		e, _, err := viewOf(ctx, c, rng)
		if err != nil {
			return nil, err
		}
		record, err := e.Play(ctx)
		if err != nil {
			return nil, err
		}
		records = append(records, record)
	}
	return records, nil
}

// underSomeCheat returns a random execution, under any cheat of the catalogue or none.
func underSomeCheat(ctx context.Context, cfg model.Config, rng *rand.Rand) (election.Election, error) {
	c, err := randomCase(cfg, rng)
	if err != nil {
		return election.Election{}, err
	}
	e, _, err := viewOf(ctx, c, rng)
	return e, err
}

func randomCase(cfg model.Config, rng *rand.Rand) (counterexamples.Case, error) {
	// More members could give one agent so many votes that a line would pass 64 KiB.
	const mostMembers = 3
	cfg.Faulty = rng.IntN(cfg.N/3 + 1)
	cfg.Coalition = 1 + rng.IntN(min(mostMembers, cfg.Active()-1))
	if rng.IntN(2) == 0 {
		first := 1 + rng.IntN(cfg.Active()-1)
		cfg.Colors = []model.Group{{Name: "red", Count: first}, {Name: "blue", Count: cfg.Active() - first}}
	}
	cheats, err := strategy.Parse("all", cfg)
	cheatOrNone := pick(rng, append(cheats, nil, nil))
	return counterexamples.Case{Config: cfg, Strategy: cheatOrNone, Choices: &model.Random{Seed: rng.Uint64()}}, err
}

// viewOf runs the model, and returns what one of the honest agents saw, with the execution.
func viewOf(ctx context.Context, c counterexamples.Case, rng *rand.Rand) (election.Election, *model.Execution, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return election.Election{}, nil, err
	}
	honest := p.Honest()
	if c.Strategy == nil {
		honest = p.Active()
	}
	v := newView(c.Config, pick(rng, honest), rng)
	v.Colors = p.Colors()
	v.Color = p.Color(v.Agent)

	x := model.NewDefinition(p)
	x.Observer.Message = v.note
	if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
		return election.Election{}, nil, err
	}
	v.shuffle(rng)
	return v.Election, x, nil
}

// view is an election that is being filled in.
type view struct{ election.Election }

func newView(cfg model.Config, agent model.Agent, rng *rand.Rand) view {
	e := election.New(cfg)
	e.Agent = agent
	e.ID = randomHex(rng)
	return view{e}
}

// randomHex starts with a byte of 0 once in 16, as a node that reads it as a number loses that byte.
func randomHex(rng *rand.Rand) lines.Hex {
	h := lines.Digest(fmt.Append(nil, rng.Uint64()))
	if h[0] == '0' {
		return "00" + h[2:]
	}
	return h
}

// trueSalt returns the salt with which a voter seals its ballot for a round, if lists are sealed.
func trueSalt(e election.Election, voter model.Agent, round model.Round) lines.Hex {
	if !e.Config.Sealed {
		return ""
	}
	return lines.Digest(fmt.Append(nil, e.ID, voter, round))
}

// note keeps what the agent draws, and what others send it.
func (v *view) note(m model.Message) {
	r := v.At(m.Phase, m.Round)
	switch {
	case m.From == v.Agent && m.Phase == model.Voting:
		salt := trueSalt(v.Election, m.From, m.Round)
		v.Ballots = append(v.Ballots, lines.Ballot{To: m.To, Value: m.Vote, Salt: salt})
	case m.From == v.Agent && m.Kind != model.Answer:
		r.Peer = m.To
	case m.From != v.Agent && m.To == v.Agent:
		r.Arrivals = append(r.Arrivals, lines.Receive{From: m.From, Message: v.onLines(m)})
	}
}

func (v *view) onLines(m model.Message) lines.Message {
	switch {
	case m.Kind == model.Pull:
		return lines.Message{Kind: lines.KindPull}
	case m.Alarm:
		return lines.Message{Kind: lines.KindAlarm}
	case m.Phase == model.Voting:
		return lines.VoteMessage(m.Vote, trueSalt(v.Election, m.From, m.Round))
	case m.Phase == model.Commitment:
		var ballots []lines.Ballot
		for i, b := range m.Intention.Ballots() {
			salt := trueSalt(v.Election, m.From, model.Round(i+1))
			ballots = append(ballots, lines.Ballot{To: b.To, Value: b.Value, Salt: salt})
		}
		return lines.Declare(v.ID, m.From, ballots)
	}
	c := lines.Certificate{K: m.Certificate.K, Color: m.Certificate.Color, Owner: m.Certificate.Owner}
	for _, vote := range m.Certificate.Votes() {
		c.Votes = append(c.Votes, lines.Vote{Vote: vote, Salt: trueSalt(v.Election, vote.Voter, vote.Round)})
	}
	return c.Message()
}

// shuffle changes every order that should mean nothing: of a round's messages, and of a certificate's votes.
func (v *view) shuffle(rng *rand.Rand) {
	for _, r := range v.AllRounds() {
		shuffle(rng, r.Arrivals)
		r.OwnAfter = rng.IntN(len(r.Arrivals) + 1)
		for _, a := range r.Arrivals {
			if c := a.Message.Certificate; c != nil {
				shuffle(rng, c.Votes)
			}
		}
	}
}

func shuffle[T any](rng *rand.Rand, items []T) {
	rng.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}
