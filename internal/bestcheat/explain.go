package bestcheat

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// explain gives what the figures of the best cheat do not: the reason for its verdict, and the remedy.
func (in Inquiry) explain(ctx context.Context, r *verdict.Report, unspoilt bool) string {
	best, cfg := r.Result.BestCheat, r.Job.Config
	var all []string
	say := func(applies bool, format string, args ...any) {
		if applies {
			all = append(all, fmt.Sprintf(format, args...))
		}
	}
	if best.Verdict == properties.Safe {
		say(true, "No strategy can win more than the share plus ε = %.3g.", r.Result.Epsilon)
		say(r.Result.Mode == properties.Sampled, "That is an argument, whose premises were tested on the model with at most six agents.")
		say(in.bound.Unspread(r.Result.Epsilon), "That is only because the rounds are too few for a certificate to spread, so honest elections fail too.")
		say(best.Wins != nil && best.Wins.Low > *best.Ceiling, "The sample of %s is above the ceiling. That should be chance: if another seed repeats it, please report a bug.", best.Strategy)
		return strings.Join(all, " ")
	}
	open, partial := best.Verdict == properties.Open, r.Rates.Partial
	say(partial, "The strategies are judged once all trials are in.")
	say(!partial && unspoilt, "The strongest known cheat was not run: check again with -strategy %s.", Spoil)
	say(!partial && open && best.Wins == nil, "No strategy that was run is shown to beat the share.")
	say(!partial && open && best.Wins != nil, "No strategy that was run is shown to beat the share by more than ε = %.3g.", r.Result.Epsilon)
	say(!partial && open && in.lacking == nil, "The ceiling is too high to rule out one that does.")
	if in.lacking != nil && !errors.Is(in.lacking, ctx.Err()) {
		reason := in.lacking.Error()
		say(true, "%s%s.", strings.ToUpper(reason[:1]), reason[1:])
	}
	say(cfg.Graph != nil && !open, "On a graph a good position can beat the share by itself: equilibrium compares with following the protocol.")
	say(cfg.Loss > 0 && open, "Lost messages make elections fail, so a cheat can pay and still be below the share.")
	// Where the instance has a ceiling and the running model has none, no flag will help.
	if !partial && !errors.Is(in.lacking, errEdited) && (in.lacking == nil || len(r.Result.Rules) > 0 || !hasCeiling(cfg)) {
		all = append(all, remedy(ctx, r))
	}
	return strings.Join(all, " ")
}

func hasCeiling(cfg model.Config) bool {
	_, err := ceiling.Of(cfg)
	return err == nil
}

// remedy names the least change that the ceiling shows to be safe. Where it shows
// none, it says so, and names only what stops the cheat that was found.
func remedy(ctx context.Context, r *verdict.Report) string {
	cfg, best := r.Job.Config, r.Result.BestCheat
	var changes []string
	if cfg.Verify != model.Strict {
		cfg.Verify, changes = model.Strict, append(changes, "-verify strict")
	}
	// An instance that is safe because its elections fail is no remedy.
	safe := func(b ceiling.Bound) bool { return b.Safe(r.Result.Epsilon) && !b.Unspread(r.Result.Epsilon) }
	bound, err := ceiling.Of(cfg)
	if err != nil {
		if !cfg.Sealed && (best.Strategy == Spoil || best.Strategy == "late-commit") {
			changes = append(changes, "-sealed")
		}
		if len(changes) == 0 {
			return "No remedy is known for this network."
		}
		return "No remedy is proved for this network: try " + strings.Join(changes, " ") + ", and check again."
	}
	if !safe(bound) && !cfg.Sealed {
		cfg.Sealed, changes = true, append(changes, "-sealed")
		bound, _ = ceiling.Of(cfg)
	}
	if !safe(bound) {
		if q := moreRounds(cfg, safe); q > 0 {
			cfg.Q, changes = q, append(changes, fmt.Sprint("-q ", q))
			bound, _ = ceiling.Of(cfg)
		}
	}
	switch {
	case safe(bound):
		return cure(ctx, r, cfg, changes, "it is safe")
	case len(changes) > 0 && (best.Ceiling == nil || bound.Ceiling < *best.Ceiling) && bound.Ceiling < 1:
		return cure(ctx, r, cfg, changes, "no strategy wins more than "+words.AtMost(bound.Ceiling, 5)+", though that is not within ε of the share")
	}
	return "No number of rounds is shown to make it safe: try a smaller coalition, or a larger -m or -epsilon."
}

// cure promises an effect only if the running model bears out the ceiling of the changed instance.
func cure(ctx context.Context, r *verdict.Report, cfg model.Config, changes []string, effect string) string {
	with := strings.Join(changes, " ")
	if len(r.Result.Rules) > 0 {
		with = strings.TrimSuffix("the standard rules and "+with, " and ")
	}
	switch _, err := ceiling.Confirmed(ctx, properties.Job{Config: cfg}); {
	case ctx.Err() != nil:
		return "The check was interrupted before a remedy was confirmed."
	case err != nil:
		return fmt.Sprintf("No remedy is confirmed: with %s, %v.", with, err)
	}
	return "Remedy: with " + with + " " + effect + "."
}

// moreRounds returns a higher q that makes a sealed instance safe, or 0. More
// rounds never hurt there, so it doubles q and then bisects.
func moreRounds(cfg model.Config, safe func(ceiling.Bound) bool) int {
	works := func(q int) bool {
		at := cfg
		at.Q = q
		bound, err := ceiling.Of(at)
		return err == nil && safe(bound)
	}
	low, high := cfg.Q, 2*cfg.Q
	for ; !works(high); low, high = high, 2*high {
		if high > 1000 {
			return 0
		}
	}
	for high-low > 1 {
		if middle := (low + high) / 2; works(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	if cfg.Q = high; cfg.Validate() != nil {
		return 0
	}
	return high
}
