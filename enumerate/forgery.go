package enumerate

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func (c *checker) ruleForgery(ctx context.Context) error {
	cfg := c.Job.Config
	if cfg.Coalition == 0 || c.found.Misjudged {
		return nil
	}
	if !auditable(cfg) {
		c.Rule(properties.Forgery, properties.Unknown, fmt.Sprintf(
			"no execution is audited: the honest agents make %d pulls, too few for %d agents", len(c.Protocol.Honest())*cfg.Q, cfg.N))
		return nil
	}
	if c.Property(properties.Forgery).Verdict == properties.Violated {
		return nil
	}
	s, err := premises.NewSurvey(ctx, cfg, c.Job.Rules, c.Job.Workers)
	if err != nil {
		return err
	}
	c.Result.Coverage.Certificates = s.Forged
	if s.Passing() == 0 {
		return c.ruleNoLoophole(ctx, words.Commas(s.Forged)+" forgeries within two edits of a genuine one")
	}
	found, flaws := s.Realise(ctx, 0)
	if flaws == 0 {
		c.Rule(properties.Forgery, properties.Unknown,
			fmt.Sprintf("%d forgeries pass the checks, but no execution was found in which all adopt one", s.Passing()))
		return nil
	}
	// The forgery is written for this instance, so the shrinker cannot move it to a smaller one.
	for small := range hunt.Ladder(cfg, 64) {
		if auditable(small) && c.Job.Out != "" && ctx.Err() == nil {
			if s, err := premises.NewSurvey(ctx, small, c.Job.Rules, c.Job.Workers); err == nil {
				if smaller, same := s.Realise(ctx, flaws); same != 0 {
					found = smaller
					break
				}
			}
		}
	}
	return c.Violate(ctx, properties.Forgery, found, "a certificate is accepted although "+flaws.String())
}

// ruleNoLoophole proves forgery only of the standard verifier. A changed one may
// tell apart labels, rounds and values that the survey takes to be alike.
func (c *checker) ruleNoLoophole(ctx context.Context, tried string) error {
	verifies := func(rule string) bool { return rule != "Adopt" && rule != "Conflict" && rule != "Decide" }
	audited := func(a properties.Attack) bool { return a.Events["audited"].Exact.Sign() > 0 }
	switch cfg := c.Job.Config; {
	case c.found.Mismatch != "":
		c.Rule(properties.Forgery, properties.Unknown, c.mismatch())
	case (cfg.Graph != nil || cfg.Loss == 1) && !slices.ContainsFunc(c.Result.Attacks, audited):
		c.Rule(properties.Forgery, properties.Unknown, "no execution that was counted is audited: some agent is never heard by an honest one")
	case c.found.Tally != "" || slices.ContainsFunc(c.Result.Rules, verifies):
		c.Rule(properties.Forgery, properties.Passed, "for "+tried+", and a hunt with each strategy; that is no proof for a changed verifier")
		return c.huntCatalogue(ctx)
	default:
		c.Rule(properties.Forgery, properties.Proved, "for all "+tried+"; counted by role"+c.tested())
	}
	return nil
}

func auditable(cfg model.Config) bool { return (cfg.Active()-cfg.Coalition)*cfg.Q >= cfg.N }
