package request

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Flag is one that decides a run's figures.
type Flag struct {
	Name  string // with its hyphen
	Value string // as it is typed, or "" for a switch
	// Means is what is compared, where that is not the value: the content of a
	// file, and not its path, or the strategies that "all" stands for.
	Means string
}

// Flags are those of a run that are not at their defaults, each in one spelling.
type Flags []Flag

// FlagsOf returns the flags that give a result.
func FlagsOf(result *properties.Result) (flags Flags) {
	cfg, standard := result.Config, model.Default(result.Config.N)
	add := func(needed bool, name, value string) {
		if needed {
			flags = append(flags, Flag{Name: name, Value: value})
		}
	}
	add(true, "-n", fmt.Sprint(cfg.N))
	add(cfg.Q != standard.Q, "-q", fmt.Sprint(cfg.Q))
	add(cfg.M != standard.M, "-m", fmt.Sprint(cfg.M))
	add(cfg.Faulty > 0, "-faulty", fmt.Sprint(cfg.Faulty))
	add(len(cfg.Colors) > 0, "-colors", parse.ColorList(cfg.Colors))
	add(cfg.Verify != standard.Verify, "-verify", cfg.Verify.String())
	add(cfg.Coalition != standard.Coalition, "-coalition", fmt.Sprint(cfg.Coalition))
	flags = append(flags, strategyFlags(result)...)
	for _, name := range options.Declined(cfg, options.Loss, options.Graph) {
		add(true, name, "")
	}
	add(cfg.Loss != 0, "-loss", number(cfg.Loss))
	if !Complete(cfg.Graph) {
		flags = append(flags, GraphFlag(*cfg.Graph))
	}
	add(result.Chi != 0, "-chi", number(result.Chi))
	add(!defaultEpsilon(result), "-epsilon", number(result.Epsilon))
	if result.MaxRisk != nil {
		add(true, "-max-risk", number(*result.MaxRisk))
	}
	add(result.RequireSafe, "-require-safe", "")
	if s := result.Sampling; s != nil {
		add(true, "-trials", fmt.Sprint(s.Trials))
		add(true, "-seed", fmt.Sprint(s.Seed))
		add(s.Shard != "", "-shard", s.Shard)
	}
	add(result.Sampling == nil, "-exhaustive", "")
	add(result.Coverage != nil && result.Coverage.Engine == "unreduced", "-unreduced", "")
	return flags
}

// GraphFlag returns the flag that gives a graph.
func GraphFlag(g model.Graph) Flag {
	if len(g.Edges) == 0 {
		return Flag{Name: "-graph", Value: g.Name}
	}
	edges, _ := g.Edges.MarshalText() // numbers cannot fail
	return Flag{"-graph", g.Name, fmt.Sprintf("%x", sha256.Sum256(edges))}
}

func strategyFlags(result *properties.Result) (flags Flags) {
	listed := result.Strategies
	if len(result.Programs) > 0 {
		listed = slices.DeleteFunc(slices.Clone(listed), outsideCatalogue)
	}
	all, _ := strategy.Parse("all", result.Config)
	switch list := strings.Join(listed, ","); {
	case slices.Equal(listed, Names(strategy.Forgers(result.Config))):
	case slices.Equal(listed, Names(all)):
		flags = append(flags, Flag{"-strategy", "all", list})
	case list != "":
		flags = append(flags, Flag{Name: "-strategy", Value: list})
	}
	for _, text := range result.Programs {
		flags = append(flags, ProgramFlag(text))
	}
	return flags
}

func outsideCatalogue(name string) bool { return !slices.Contains(strategy.Names(), name) }

// Differ is the one judge of whether flags agree with those of a saved run. It
// returns the names of those that do not.
func (f Flags) Differ(saved Flags) (names []string) {
	for _, flag := range slices.Concat(f, saved) {
		a, s := f.meaning(flag.Name), saved.meaning(flag.Name)
		switch {
		case slices.Equal(a, s), slices.Contains(names, flag.Name):
		case flag.Name == "-unreduced" && a == nil: // the saved run keeps its engine
		case flag.Name == "-strategy" && len(a) == 1 && len(s) == 1 && beforeSpoil(a[0], s[0]):
		default:
			names = append(names, flag.Name)
		}
	}
	return names
}

func (f Flags) meaning(name string) (values []string) {
	for _, flag := range f {
		if flag.Name == name {
			values = append(values, cmp.Or(flag.Means, flag.Value))
		}
	}
	return values
}

// beforeSpoil reports whether a list has the whole catalogue, and a saved one is
// what the same -strategy gave in the first release.
func beforeSpoil(asked, saved string) bool {
	names := strings.Split(asked, ",")
	whole := !slices.ContainsFunc(strategy.Names(), func(name string) bool { return name != "ghost" && !slices.Contains(names, name) })
	return whole && strings.Join(slices.DeleteFunc(names, func(name string) bool { return name == "spoil" }), ",") == saved
}

// Without returns the flags but for one.
func (f Flags) Without(name string) Flags {
	return slices.DeleteFunc(slices.Clone(f), func(flag Flag) bool { return flag.Name == name })
}

// Command returns the command line that gives a result.
func Command(result *properties.Result) string {
	args := []string{"check"}
	for _, flag := range FlagsOf(result) {
		if args = append(args, flag.Name); flag.Value != "" {
			args = append(args, words.Shell(flag.Value))
		}
	}
	return strings.Join(args, " ")
}

// Annotate gives each violation that no one trace proves the command that repeats it.
func Annotate(result *properties.Result) {
	for i, p := range result.Properties {
		if p.Verdict == properties.Violated && (p.Trace == "" || p.Name == properties.Fairness || p.Name == properties.Equilibrium) {
			result.Properties[i].Command = Command(result)
		}
	}
}
