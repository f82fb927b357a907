package request

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/support"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Command returns the command line that gives a result, without the flags that are at their defaults.
func Command(result *properties.Result) string {
	cfg, standard := result.Config, model.Default(result.Config.N)
	args := []string{"check", "-n", fmt.Sprint(cfg.N)}
	add := func(needed bool, flag, value string) {
		if needed {
			args = append(args, flag, words.Shell(value))
		}
	}
	job, strategies := properties.Job{Config: cfg}, strings.Join(result.Strategies, ",")
	if job.Strategies, _ = strategy.Parse("all", cfg); Matches(job, result) {
		strategies = "all"
	}
	job.Strategies = strategy.Forgers(cfg)
	add(cfg.Q != standard.Q, "-q", fmt.Sprint(cfg.Q))
	add(cfg.M != standard.M, "-m", fmt.Sprint(cfg.M))
	add(cfg.Faulty > 0, "-faulty", fmt.Sprint(cfg.Faulty))
	add(len(cfg.Colors) > 0, "-colors", ColorList(cfg.Colors))
	add(cfg.Verify != standard.Verify, "-verify", cfg.Verify.String())
	add(cfg.Coalition != standard.Coalition, "-coalition", fmt.Sprint(cfg.Coalition))
	add(!Matches(job, result), "-strategy", strategies)
	args = append(args, support.Declined(cfg, "Loss", "Graph")...)
	add(cfg.Loss != 0, "-loss", number(cfg.Loss))
	if cfg.Graph != nil {
		add(true, "-graph", cfg.Graph.Name)
	}
	add(result.Chi != 0, "-chi", number(result.Chi))
	add(!defaultEpsilon(result), "-epsilon", number(result.Epsilon))
	if result.MaxRisk != nil {
		add(true, "-max-risk", number(*result.MaxRisk))
	}
	if s := result.Sampling; s != nil {
		add(true, "-trials", fmt.Sprint(s.Trials))
		add(true, "-seed", fmt.Sprint(s.Seed))
		add(s.Shard != "", "-shard", s.Shard)
	} else {
		args = append(args, "-exhaustive")
	}
	return strings.Join(args, " ")
}

// Annotate gives each violation that has no trace the command that repeats it.
func Annotate(result *properties.Result) {
	for i, p := range result.Properties {
		if p.Verdict == properties.Violated && p.Trace == "" {
			result.Properties[i].Command = Command(result)
		}
	}
}
