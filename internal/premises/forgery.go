package premises

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// In an audited, coherent execution that accepts a certificate, every honest
// agent holds it and every label is in some ledger. So forgery holds if each
// forged certificate fails on its own, at its owner, or against some label
// wherever in a ledger that label stands.

// Forgery surveys the standard verifier with the checks of p, on a small
// likeness of p. It says what kind of forgery passes, or is "" if none does.
func Forgery(ctx context.Context, p *model.Protocol) (mismatch string, err error) {
	// The survey goes by roles, so it needs no more agents. It has the pulls to reach every label.
	whole := p.Config()
	cfg := model.Config{M: min(whole.M, 64), Coalition: min(whole.Coalition, 2), Faulty: min(whole.Faulty, 1), Verify: whole.Verify}
	cfg.N = cfg.Coalition + 2 + cfg.Faulty
	if cfg.Q = 3; cfg.Coalition == 0 {
		return "", nil
	}
	found, err := remembered("forgery", cfg, func() (found Findings, err error) {
		s, err := NewSurvey(ctx, cfg, model.Rules{}, runtime.GOMAXPROCS(0))
		if s.Passing() > 0 {
			found.Mismatch = "a certificate passes Verification although " + s.passing[0].flaws.String()
		}
		return found, err
	})
	return found.Mismatch, err
}

// Survey is what the verifier makes of the forgeries within two edits of a genuine certificate.
type Survey struct {
	Forged int // how many there are

	cfg     model.Config
	rules   model.Rules
	passing []loophole
}

// loophole is a forgery that passes if each label is pulled in the given round.
type loophole struct {
	origin
	certificate model.Certificate
	flaws       properties.Flaws
	pulls       [][]model.Agent // by round, from 0
}

// Passing returns how many of the forgeries pass although every label is pulled.
func (s Survey) Passing() int { return len(s.passing) }

// NewSurvey takes an instance with a coalition. The checks know nothing of the
// network, so it is surveyed on the complete graph and without loss.
func NewSurvey(ctx context.Context, cfg model.Config, rules model.Rules, workers int) (Survey, error) {
	total := Survey{cfg: cfg, rules: rules}
	cfg.Graph, cfg.Loss = nil, 0
	p, err := model.New(cfg, rules)
	if err != nil {
		return total, err
	}
	all := origins(p)
	surveys := make([]Survey, len(all))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i, o := range all {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			surveys[i], err = o.survey(ctx, p)
			return err
		})
	}
	err = group.Wait()
	for _, s := range surveys {
		total.Forged, total.passing = total.Forged+s.Forged, append(total.passing, s.passing...)
	}
	// A forgery in the coalition's colour is the one that a reader cares about.
	slices.SortStableFunc(total.passing, func(a, b loophole) int {
		return cmp.Compare(min(2, a.certificate.Color), min(2, b.certificate.Color))
	})
	return total, err
}

func (o origin) survey(ctx context.Context, p *model.Protocol) (result Survey, err error) {
	x := model.NewDefinition(p)
	if err := x.Run(ctx, o.strategy(nil), cue{o.scene(p), p}); err != nil {
		return result, err
	}
	for _, c := range (editor{p, cast(p), withheld(p.Config())}).within(x.Own(o.owner)) {
		if err := ctx.Err(); err != nil {
			return result, err
		}
		flaws := properties.FlawsOf(x, c)
		if flaws == 0 {
			continue
		}
		result.Forged++
		if pulls := o.slip(x, c); pulls != nil {
			result.passing = append(result.passing, loophole{o, c, flaws, pulls})
		}
	}
	return result, nil
}

// slip returns honest pulls that reach every label and yet let c pass, or nil if there are none.
func (o origin) slip(x *model.Execution, c model.Certificate) [][]model.Agent {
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
		silent := x.IsFaulty(voter) || o.silent && voter == x.Members()[0]
		entry := model.Entry{Round: model.Round(round + 1), Voter: voter, Silent: silent, Declared: VotesBy(declared, voter)}
		return rules.Audit(&c, entry)&cfg.Verify == 0
	})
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

// Realise turns a loophole into an execution that violates forgery, and returns
// its flaws, or 0. Unless want is 0, only a loophole with those flaws will do.
func (s Survey) Realise(ctx context.Context, want properties.Flaws) (counterexamples.Case, properties.Flaws) {
	p, _ := model.New(s.cfg, s.rules) // NewSurvey has validated it
	x := model.NewDefinition(p)
	var judge properties.Judge
	for _, l := range s.passing {
		if want != 0 && l.flaws != want || ctx.Err() != nil {
			continue
		}
		staged := l.scene(p)
		for i, labels := range l.pulls {
			for j, u := range p.Honest() {
				*staged.peer(model.Commitment, model.Round(i+1), u) = labels[j%len(labels)]
			}
		}
		c := counterexamples.Case{Config: s.cfg, Rules: s.rules, Strategy: l.strategy(&l.certificate), Choices: cue{staged, p}}
		if x.Run(ctx, c.Strategy, c.Choices) != nil {
			continue
		}
		if facts := judge.Facts(x); facts.Shows(properties.Forgery) && facts.Accepted == l.flaws {
			return c, l.flaws
		}
	}
	return counterexamples.Case{}, 0
}

// cue is the choices of a scene on any network. Nothing is lost, and an agent
// that is not linked to its peer takes the first that it is linked to.
type cue struct {
	*scene
	p *model.Protocol
}

func (c cue) Choose(at model.Address, _ uint64) uint64 {
	switch {
	case at.Slot > model.ValueSlot || at.Round < 1 || int(at.Round) > c.q || at.Agent < 1 || int(at.Agent) > c.n:
		return 0
	case at.Slot == model.ValueSlot:
		return uint64(*c.value(at.Round, at.Agent))
	case c.p.Config().Graph == nil:
		return uint64(*c.peer(at.Phase, at.Round, at.Agent) - 1)
	}
	return uint64(max(0, slices.Index(slices.Collect(c.p.Peers(at.Agent)), *c.peer(at.Phase, at.Round, at.Agent))))
}
