package render

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func repeatCommand(p properties.Property) document.Command {
	return document.Command{Label: "repeat it", Line: p.Command}
}

func searchCommand(r *properties.Result) document.Command {
	return document.Command{Label: "look for one", Line: instanceCommand("check search", r)}
}

// The plan that a check suggests.
const (
	plannedRisk = 0.01
	mostSolved  = 2000 // agents; with more, finding out whether a plan works would slow the check down
	mostLoss    = 0.5  // which a few tries overcome at any size
)

// planCommand returns a plan that makes failure rare. Its line is "" if failure is rare already, or no plan would.
func planCommand(r *properties.Result) document.Command {
	if !failsOften(r.Outcomes) || len(r.Rules) > 0 {
		return document.Command{}
	}
	planned := *r
	cfg := &planned.Config
	cfg.Resend = 0 // the plan chooses it
	cfg.Verify = model.Strict
	if odds.TieFloor(*cfg).High > plannedRisk/2 {
		// Ties then take half of the risk at most.
		cfg.M = model.Residue(math.Round(float64(cfg.Active()) / plannedRisk))
	}
	if !planSucceeds(*cfg) {
		return document.Command{}
	}
	line := instanceCommand("check plan", &planned, "-q", "-chi", "-epsilon")
	return document.Command{Label: "to make failure rare", Line: fmt.Sprint(line, " -risk ", plannedRisk)}
}

func planSucceeds(cfg model.Config) bool {
	if !planModels(cfg) {
		return false
	}
	if cfg.N > mostSolved {
		return cfg.Graph == nil && cfg.Loss <= mostLoss
	}
	cfg.Coalition = 0
	answer, err := plan.Solve(context.Background(), plan.Request{Config: cfg, Risk: plannedRisk})
	return err == nil && answer.Target.Met
}

func planModels(cfg model.Config) bool {
	return len(plan.Declined(cfg)) == 0 && cfg.Loss < 1
}

// isIdeal is true of the standard rules on the paper's network, where only ties and too few rounds cause failures.
func isIdeal(r *properties.Result) bool {
	return len(r.Rules) == 0 && hasIdealNetwork(r.Config)
}

func hasIdealNetwork(cfg model.Config) bool {
	return len(options.Declined(cfg, options.Sealed, options.TieBreak, options.Alarm)) == 0
}

// mostExhaustive is the n above which it would take time to ask whether a check could be exhaustive.
const mostExhaustive = 10_000

// exhaustiveNote tells a sampled check that -exhaustive would have taken its job.
func exhaustiveNote(r *properties.Result) string {
	isOwnJob := len(r.Rules) > 0 || len(r.Programs) > 0
	if r.Sampling == nil || r.Sampling.Shard != "" || isOwnJob || r.Config.N > mostExhaustive {
		return ""
	}
	job := properties.Job{Config: r.Config, Strategies: []model.Strategy{}}
	for _, name := range r.Strategies {
		named, err := strategy.Parse(name, r.Config)
		if err != nil {
			return ""
		}
		job.Strategies = append(job.Strategies, named...)
	}
	if enumerate.Validate(job) != nil {
		return ""
	}
	return "-exhaustive can cover every execution."
}

// runFlags say how an instance was checked, and not what it is.
var runFlags = []string{
	"-strategy", "-strategy-file", "-max-risk", "-require-safe",
	"-trials", "-seed", "-shard", "-exhaustive", "-unreduced",
}

// instanceCommand returns a command with the flags of a result's instance, less some.
func instanceCommand(command string, r *properties.Result, without ...string) string {
	for _, flag := range request.FlagsOf(r) {
		if slices.Contains(runFlags, flag.Name) || slices.Contains(without, flag.Name) {
			continue
		}
		command += " " + flag.Name
		if flag.Value != "" {
			command += " " + words.Shell(flag.Value)
		}
	}
	return command
}
