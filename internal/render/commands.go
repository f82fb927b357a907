package render

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func repeatCommand(p properties.Property) document.Command {
	return document.Command{Label: "repeat it", Line: p.Command}
}

func searchCommand(r *properties.Result) document.Command {
	return document.Command{Label: "look for one", Line: instanceCommand("check search", r)}
}

func planCommand(r *properties.Result) document.Command {
	line := instanceCommand("check plan", r, "-q", "-colors", "-verify", "-chi", "-epsilon")
	return document.Command{Label: "to make failure rare", Line: line + " -risk 0.01"}
}

// canPlan reports whether check plan describes the instance of a result.
func canPlan(r *properties.Result) bool { return len(r.Rules) == 0 && planModels(r.Config) }

func planModels(cfg model.Config) bool {
	return len(options.Declined(cfg, options.Sealed, options.TieBreak)) == 0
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
