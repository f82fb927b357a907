package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/internal/evidence/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// In an audited, coherent execution that accepts a certificate, every honest
// agent holds it and every label is in some ledger. So forgery holds if each
// forged certificate fails on its own, at its owner, or against some label
// wherever in a ledger that label stands.

func ruleForgery(ctx context.Context, r *verdict.Report) error {
	cfg := r.Job.Config
	if !auditable(cfg) {
		r.Rule(properties.Forgery, properties.Unknown, fmt.Sprintf(
			"no execution is audited: the honest agents make %d pulls, too few for %d agents", len(r.Protocol.Honest())*cfg.Q, cfg.N))
		return nil
	}
	if r.Property(properties.Forgery).Verdict == properties.Violated {
		return nil
	}
	s, err := search(ctx, r.Protocol, r.Job.Workers)
	if err != nil {
		return err
	}
	r.Result.Coverage.Certificates = s.forged
	if len(s.passing) == 0 {
		return ruleNoLoophole(ctx, r, words.Commas(s.forged)+" forgeries within two edits of a genuine one")
	}
	found, flaws := s.realise(ctx, r.Job.Rules, 0)
	if flaws == 0 {
		r.Rule(properties.Forgery, properties.Unknown,
			fmt.Sprintf("%d forgeries pass the checks, but no execution was found in which all adopt one", len(s.passing)))
		return nil
	}
	// The forgery is written for this instance, so the shrinker cannot move it to a smaller one.
	for small := range hunt.Ladder(cfg, 64) {
		if p, _ := model.New(small, r.Job.Rules); auditable(small) && r.Job.Out != "" && ctx.Err() == nil {
			if s, err := search(ctx, p, r.Job.Workers); err == nil {
				if c, same := s.realise(ctx, r.Job.Rules, flaws); same != 0 {
					found = c
					break
				}
			}
		}
	}
	return r.Violate(ctx, properties.Forgery, found, "a certificate is accepted although "+flaws.String())
}

// ruleNoLoophole proves forgery only of the standard verifier. A changed one may
// tell apart labels, rounds and values that the search takes to be alike.
func ruleNoLoophole(ctx context.Context, r *verdict.Report, tried string) error {
	verifies := func(rule string) bool { return rule != "Adopt" && rule != "Conflict" && rule != "Decide" }
	if !slices.ContainsFunc(r.Result.Rules, verifies) {
		r.Rule(properties.Forgery, properties.Proved, "for all "+tried+", by role")
		return nil
	}
	r.Rule(properties.Forgery, properties.Passed, "for "+tried+", and a hunt with each strategy; that is no proof for a changed verifier")
	catalogue, err := strategy.Parse("all", r.Job.Config)
	for _, s := range catalogue {
		if err == nil && r.Property(properties.Forgery).Verdict != properties.Violated {
			_, err = huntRun(ctx, r, s, changedBudget)
		}
	}
	return err
}

func auditable(cfg model.Config) bool { return (cfg.Active()-cfg.Coalition)*cfg.Q >= cfg.N }

// survey is what the verifier makes of the two-edit space.
type survey struct {
	protocol *model.Protocol
	forged   int
	passing  []loophole
}

// loophole is a forgery that passes if each label is pulled in the given round.
type loophole struct {
	scene
	certificate model.Certificate
	flaws       properties.Flaws
	pulls       [][]model.Agent // by round, from 0
}

func search(ctx context.Context, p *model.Protocol, workers int) (survey, error) {
	all := scenes(p)
	surveys := make([]survey, len(all))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i, s := range all {
		group.Go(func() (err error) {
			defer verdict.Survive(&err)
			surveys[i], err = s.survey(ctx, p)
			return err
		})
	}
	err, total := group.Wait(), survey{protocol: p}
	for _, s := range surveys {
		total.forged, total.passing = total.forged+s.forged, append(total.passing, s.passing...)
	}
	// A forgery in the coalition's colour is the one that a reader cares about.
	slices.SortStableFunc(total.passing, func(a, b loophole) int {
		return cmp.Compare(min(2, a.certificate.Color), min(2, b.certificate.Color))
	})
	return total, err
}

func (s scene) survey(ctx context.Context, p *model.Protocol) (result survey, err error) {
	x := model.NewExecution(p)
	if err := x.Run(ctx, s.strategy(nil), s.choices(p)); err != nil {
		return result, err
	}
	for _, c := range (editor{p, cast(p), withheld(p.Config())}).within(x.Own(s.owner)) {
		if err := ctx.Err(); err != nil {
			return result, err
		}
		flaws := properties.FlawsOf(x, c)
		if flaws == 0 {
			continue
		}
		result.forged++
		if pulls := s.slip(x, c); pulls != nil {
			result.passing = append(result.passing, loophole{s, c, flaws, pulls})
		}
	}
	return result, nil
}

// slip returns honest pulls that reach every label and yet let c pass, or nil if there are none.
func (s scene) slip(x *model.Execution, c model.Certificate) [][]model.Agent {
	cfg, rules := x.Config(), x.Rules()
	fired := rules.Inspect(x.Protocol, &c)
	if x.IsHonest(c.Owner) {
		fired |= rules.Recognize(new(x.Own(c.Owner)), &c)
	}
	if fired&cfg.Verify != 0 {
		return nil
	}
	declared := x.Declared(c.Owner)
	return schedule(cfg.N, cfg.Q, len(x.Honest()), func(voter model.Agent, round int) bool {
		silent := x.IsFaulty(voter) || s.silent && voter == x.Members()[0]
		entry := model.Entry{Round: model.Round(round + 1), Voter: voter, Silent: silent, Declared: votesBy(declared, voter)}
		return rules.Audit(&c, entry)&cfg.Verify == 0
	})
}

func votesBy(votes []model.Vote, voter model.Agent) (by []model.Vote) {
	for _, v := range votes {
		if v.Voter == voter {
			by = append(by, v)
		}
	}
	return by
}

// schedule gives each of n labels a round in which it passes, at most h to a
// round and at least one in each, or returns nil. It is bipartite matching by
// augmenting paths.
func schedule(n, q, h int, passes func(voter model.Agent, round int) bool) [][]model.Agent {
	pulls, tried := make([][]model.Agent, q), make([]bool, q)
	var place func(voter model.Agent) bool
	place = func(voter model.Agent) bool {
		for round := range q {
			if len(pulls[round]) < h && passes(voter, round) {
				pulls[round] = append(pulls[round], voter)
				return true
			}
		}
		for round := range q {
			if tried[round] || !passes(voter, round) {
				continue
			}
			tried[round] = true
			if i := slices.IndexFunc(pulls[round], place); i >= 0 {
				pulls[round][i] = voter
				return true
			}
		}
		return false
	}
	for voter := model.Agent(1); int(voter) <= n; voter++ {
		if clear(tried); !place(voter) {
			return nil
		}
	}
	for round := range pulls {
		for voter := model.Agent(1); len(pulls[round]) == 0; voter++ {
			if int(voter) > n {
				return nil
			}
			if passes(voter, round) {
				pulls[round] = []model.Agent{voter}
			}
		}
	}
	return pulls
}

// realise turns a loophole into an execution that violates forgery, and returns
// its flaws, or 0. Unless want is 0, only a loophole with those flaws will do.
func (s survey) realise(ctx context.Context, rules model.Rules, want properties.Flaws) (counterexamples.Case, properties.Flaws) {
	p, x := s.protocol, model.NewExecution(s.protocol)
	staged := map[scene]fixed{}
	var judge properties.Judge
	for _, l := range s.passing {
		if want != 0 && l.flaws != want || ctx.Err() != nil {
			continue
		}
		if staged[l.scene] == nil {
			staged[l.scene] = l.choices(p)
		}
		c := counterexamples.Case{Config: p.Config(), Rules: rules, Strategy: l.strategy(&l.certificate)}
		choices := staged[l.scene]
		for round, labels := range l.pulls {
			for i, u := range p.Honest() {
				choices.peer(model.Commitment, round+1, u, labels[i%len(labels)])
			}
		}
		if x.Run(ctx, c.Strategy, choices) != nil {
			continue
		}
		if facts := judge.Facts(x); facts.Shows(properties.Forgery) && facts.Accepted == l.flaws {
			c.Choices = maps.Clone(choices)
			return c, l.flaws
		}
	}
	return counterexamples.Case{}, 0
}
