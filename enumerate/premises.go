package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/internal/evidence/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// conflicts says which different certificates the Conflict rule rejects.
type conflicts struct{ tied, untied bool }

const (
	// A changed rule is called on every pair of certificates that it can meet, of up to this many.
	maxProbed = 24_000
	// A standard rule meets the premises by its text, so it is only spot-checked: on this many values of k.
	spotValues = 24

	// Skewed executions are run for about this many votes.
	spotBudget    = 2_000
	forgerBudget  = 20_000
	changedBudget = 400_000
)

// premises is what the reduced engine needs to know of the rules.
type premises struct {
	conflicts
	tally, others string // how Tally, and how another rule, breaks its premise; or ""
}

// testPremises also runs the model itself, and reports any violation that it meets.
func testPremises(ctx context.Context, r *verdict.Report) (found premises, err error) {
	hunted, err := huntViolations(ctx, r)
	if err != nil {
		return found, err
	}
	defer verdict.Survive(&err)
	p := &prober{ctx: ctx, Protocol: r.Protocol, rules: r.Protocol.Rules(), changed: r.Result.Rules}
	for _, rule := range []string{"Inspect", "Recognize", "Audit"} {
		if slices.Contains(p.changed, rule) {
			return premises{others: rule + " is changed, and has too many inputs to try them all"}, nil
		}
	}
	conflicts, conflict := p.conflict()
	return premises{conflicts, p.tally(), cmp.Or(p.adopt(), conflict, p.decide(), hunted)}, ctx.Err()
}

func huntViolations(ctx context.Context, r *verdict.Report) (broken string, err error) {
	for _, s := range r.Runs() {
		budget := spotBudget
		if len(r.Result.Rules) > 0 {
			budget = changedBudget
		} else if s != nil {
			budget = forgerBudget
		}
		odd, err := huntRun(ctx, r, s, budget)
		if err != nil {
			return "", err
		}
		if odd {
			broken = "an agent that holds a genuine certificate may not decide its colour"
		}
	}
	return broken, nil
}

// huntRun reports each violation that it sees, and says whether a genuine
// certificate ever fared otherwise than the reduction takes it to.
func huntRun(ctx context.Context, r *verdict.Report, s model.Strategy, budget int) (odd bool, err error) {
	first, stolen := map[properties.Name]model.Choices{}, false
	err = hunt.Search(ctx, r.Protocol, s, hunt.Tries(r.Job.Config, budget), func(f hunt.Sighting, choices model.Choices) bool {
		odd = odd || s == nil && f.Caught != 0 || f.Undecided || f.MinimumLost || f.ColorInvented
		for _, name := range f.Violated() {
			// A forgery that steals the win tells the story best.
			better := name == properties.Forgery && f.Stolen && !stolen
			if stolen = stolen || better; better || first[name] == nil {
				first[name] = choices
			}
		}
		return true
	})
	for _, name := range verdict.Invariants {
		if choices := first[name]; choices != nil {
			err = cmp.Or(err, r.Violate(ctx, name, r.Case(s, choices), "in an execution "+verdict.Under(s)))
		}
	}
	return odd, err
}

// prober calls the rules. Each method returns how its rule breaks the premise, or "".
type prober struct {
	*model.Protocol
	ctx       context.Context
	rules     model.Rules
	changed   []string
	readVotes bool
}

// values returns the residues to try on a rule, or nil if they are too many.
func (p *prober) values(rule string, most model.Residue) []model.Residue {
	m := p.Config().M
	spot := m > spotValues && !slices.Contains(p.changed, rule)
	if !spot && m > most {
		return nil
	}
	var values []model.Residue
	for k := model.Residue(0); k < m; k++ {
		if spot && k == spotValues/2 {
			k = m - spotValues/2
		}
		values = append(values, k)
	}
	return values
}

func untestable(rule string) string {
	return rule + " is changed, and m is too large to try it on every input"
}

// tally must map 0 to 0, and keep a uniform sum uniform.
func (p *prober) tally() string {
	sums, m := p.values("Tally", 1<<22), p.Config().M
	if sums == nil {
		return untestable("Tally")
	}
	for _, u := range p.Active() {
		ks := make([]model.Residue, len(sums))
		for i, sum := range sums {
			ks[i] = p.rules.Tally(u, sum, m)
		}
		if ks[0] != 0 {
			return fmt.Sprintf("Tally does not give agent %d k = 0 for no votes", u)
		}
		if slices.Sort(ks); !slices.Equal(ks, sums) {
			return fmt.Sprintf("Tally does not give agent %d a uniform k", u)
		}
	}
	return ""
}

// pairs tries a rule on every pair of certificates that can meet: any k for
// each agent, and the label that ghost borrows.
func (p *prober) pairs(rule string, fits func(a, b *model.Certificate) bool, complaint string) string {
	owners := slices.Concat(p.Active(), p.Faulty()[:min(1, len(p.Faulty()))])
	values := p.values(rule, model.Residue(maxProbed/len(owners)))
	if values == nil {
		return untestable(rule)
	}
	var all []model.Certificate
	for _, u := range owners {
		c := model.Certificate{Color: max(1, p.Color(u)), Owner: u}.Watched(func() { p.readVotes = true })
		for _, c.K = range values {
			all = append(all, c)
		}
	}
	p.readVotes = false
	for i := 0; i < len(all) && p.ctx.Err() == nil; i++ {
		for j := range all {
			// An agent makes one certificate, so two with one label never meet.
			if (i == j || all[i].Owner != all[j].Owner) && !fits(&all[i], &all[j]) {
				return rule + " " + complaint
			}
		}
		if p.readVotes {
			return rule + " looks at the votes"
		}
	}
	return ""
}

func (p *prober) adopt() string {
	return p.pairs("Adopt", func(held, offered *model.Certificate) bool {
		return held == offered || p.rules.Adopt(held, offered) == (offered.K < held.K)
	}, "does not simply prefer the lower k")
}

// conflict may depend on whether two certificates are one, tied or untied, as
// long as "does not conflict" sorts them into groups.
func (p *prober) conflict() (conflicts, string) {
	const complaint = "depends on more than whether certificates are equal or tied"
	var rejects, passes conflicts
	broken := p.pairs("Conflict", func(held, pushed *model.Certificate) bool {
		seen := &passes
		if p.rules.Conflict(held, pushed) {
			seen = &rejects
		}
		switch {
		case held == pushed:
			return seen == &passes
		case held.K == pushed.K:
			seen.tied = true
		default:
			seen.untied = true
		}
		return true
	}, complaint)
	if broken == "" && (rejects.tied && (passes.tied || passes.untied) || rejects.untied && passes.untied) {
		broken = "Conflict " + complaint
	}
	return conflicts{tied: !passes.tied, untied: !passes.untied}, broken
}

func (p *prober) decide() string {
	return p.pairs("Decide", func(own, held *model.Certificate) bool {
		color, decided := p.rules.Decide(own, held)
		return p.IsFaulty(own.Owner) || decided && color == held.Color
	}, "does not always take the certificate's colour")
}
