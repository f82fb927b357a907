package enumerate

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate/internal/unreduced"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// maxSmallVotes bounds n·q of the instances on which a smaller trace is looked for.
const maxSmallVotes = 64

// decideForgery rests on a survey, which puts to the checks every forgery within two edits of a genuine certificate.
func (c *checker) decideForgery(ctx context.Context) error {
	cfg := c.Job.Config
	if cfg.Coalition == 0 || c.found.Misjudged || c.isForgeryViolated() {
		return nil
	}
	if !unreduced.Auditable(cfg) {
		detail := fmt.Sprintf("no execution is audited: the honest agents make %d pulls, too few for %d agents",
			len(c.Protocol.Honest())*cfg.Q, cfg.N)
		c.SetVerdict(properties.Forgery, properties.Unknown, detail)
		return nil
	}
	survey, err := premises.NewSurvey(ctx, c.surveyed(), c.Job.Rules, c.Job.Workers)
	if err != nil {
		return err
	}
	c.Result.Coverage.Certificates = survey.Forged
	if survey.Passing() == 0 {
		return c.decideNonePasses(ctx, survey.Forged)
	}
	return c.decideSomePass(ctx, survey)
}

// surveyed returns the job's instance or, if that is too long to run, one with just the agents that
// the survey tells apart. It must be auditable too, or no forgery could pass, whatever the checks.
func (c *checker) surveyed() model.Config {
	cfg := c.Job.Config
	if !c.isTooLongToRun() {
		return cfg
	}
	const rounds = 8 // so that one honest agent can pull every label
	members := min(cfg.Coalition, 2)
	active := members + min(len(c.Protocol.Honest()), 2)
	few := resize.FewOfEachRole(cfg, active, min(cfg.Faulty, 1), rounds)
	if len(cfg.Colors) == 1 {
		few.Colors = []model.Group{{Name: cfg.Colors[0].Name, Count: active}}
	}
	return few
}

// whereSurveyed names the instance that was surveyed, if it is not the job's.
func (c *checker) whereSurveyed() string {
	if !c.isTooLongToRun() {
		return ""
	}
	few := c.surveyed()
	return fmt.Sprintf(", among %d agents at q = %d", few.N, few.Q)
}

func (c *checker) isForgeryViolated() bool {
	return c.Property(properties.Forgery).Verdict == properties.Violated
}

// decideNonePasses proves forgery only of the standard verifier. A changed one may
// tell apart labels, rounds and values that the survey takes to be alike.
func (c *checker) decideNonePasses(ctx context.Context, forgeries int) error {
	tried := words.Commas(forgeries) + " forgeries within two edits of a genuine one"
	switch {
	case c.hasMismatch():
		c.SetVerdict(properties.Forgery, properties.Unknown, c.mismatchDetail())
	case c.networkMayPreventAudit():
		c.SetVerdict(properties.Forgery, properties.Unknown,
			"no execution that was counted is audited: some agent is never heard by an honest one")
	case c.hasChangedVerifier():
		if err := c.huntForgery(ctx); err != nil {
			return err
		}
		c.SetVerdict(properties.Forgery, properties.Passed,
			"for "+tried+", and a hunt with each strategy; that is no proof for a changed verifier")
	default:
		how := "counted by role" + c.whereSurveyed() + c.givenPremises()
		c.SetVerdict(properties.Forgery, properties.Proved, "for all "+tried+"; "+how)
	}
	return nil
}

// networkMayPreventAudit reports whether the network can keep an agent from ever
// being heard, and no run has shown that it does not. The property would then hold vacuously.
func (c *checker) networkMayPreventAudit() bool {
	cfg := c.Job.Config
	if cfg.Graph == nil && cfg.Loss < 1 {
		return false
	}
	isEverAudited := func(a properties.Attack) bool { return a.Events["audited"].Exact.Sign() > 0 }
	return !slices.ContainsFunc(c.Result.Attacks, isEverAudited)
}

func (c *checker) hasChangedVerifier() bool {
	notInVerification := []string{"Adopt", "Conflict", "Decide"}
	for _, rule := range c.Result.Rules {
		if !slices.Contains(notInVerification, rule) {
			return true
		}
	}
	return c.found.Tally != ""
}

// decideSomePass counts a forgery that passes the checks as a violation only once an execution shows it.
func (c *checker) decideSomePass(ctx context.Context, survey premises.Survey) error {
	example, flaws := survey.Counterexample(ctx, 0)
	if flaws == 0 {
		detail := fmt.Sprintf("%d forgeries pass the checks, but no execution was found in which all adopt one",
			survey.Passing())
		c.SetVerdict(properties.Forgery, properties.Unknown, detail)
		return nil
	}
	if smaller, ok := c.smallerForgery(ctx, flaws); ok {
		example = smaller
	}
	detail := "a certificate is accepted although " + flaws.String()
	if c.isTooLongToRun() {
		detail += "; this was run on a smaller instance, with the same roles"
	}
	return c.SetViolated(ctx, properties.Forgery, example, detail)
}

// smallerForgery looks for the same flaws on the smallest instance that has them.
// The shrinker cannot do that, as a forgery is written for one instance.
func (c *checker) smallerForgery(ctx context.Context, flaws properties.Flaws) (counterexamples.Case, bool) {
	if c.Job.Out == "" {
		return counterexamples.Case{}, false // no trace will be saved
	}
	for small := range resize.Ladder(c.Job.Config, maxSmallVotes) {
		if ctx.Err() != nil {
			break
		}
		if !unreduced.Auditable(small) {
			continue
		}
		survey, err := premises.NewSurvey(ctx, small, c.Job.Rules, c.Job.Workers)
		if err != nil {
			continue // changed rules need not work on every instance
		}
		if example, found := survey.Counterexample(ctx, flaws); found != 0 {
			return example, true
		}
	}
	return counterexamples.Case{}, false
}
