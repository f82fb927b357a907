package request

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Flag is one that decides a run's figures.
type Flag struct {
	Name  string // with its hyphen
	Value string // as it is typed, or "" for a switch
	// Means is what is compared, where that is not the value: the content of a
	// file, and not its path, or the strategies that "all" stands for.
	Means string
}

const graphFormatFlag = "-graph-format"

// Flags are those of a run that are not at their defaults, each in one spelling.
type Flags []Flag

// AddIf appends a flag, if it is needed.
func (f *Flags) AddIf(needed bool, name, value string) {
	if needed {
		*f = append(*f, Flag{Name: name, Value: value})
	}
}

// FlagsOf returns the flags that give a result.
func FlagsOf(result *properties.Result) Flags { return nearestTo(result).Flags() }

// Flags spells a valid request.
func (r Request) Flags() Flags {
	cfg, _ := r.Config()
	flags := instanceFlags(cfg)
	flags = append(flags, r.strategyFlags(cfg)...)
	for _, value := range options.On(cfg) {
		flag := OptionFlag(value)
		format := ""
		if value.Option() == options.Graph {
			flag.Value, format = options.GraphSource(flag.Value)
		}
		flags = append(flags, flag)
		flags.AddIf(format != "", graphFormatFlag, format)
	}

	chi := valueOr(r.Chi, 0)
	epsilon := valueOr(r.Epsilon, defaultEpsilon(cfg.N))
	flags.AddIf(chi != 0, "-chi", parse.SpellFloat(chi))
	flags.AddIf(epsilon != defaultEpsilon(cfg.N), "-epsilon", parse.SpellFloat(epsilon))
	flags.AddIf(r.MaxRisk != nil, "-max-risk", parse.SpellFloat(valueOr(r.MaxRisk, 0)))
	flags.AddIf(r.RequireSafe, "-require-safe", "")
	return append(flags, r.effortFlags(cfg)...)
}

func instanceFlags(cfg model.Config) Flags {
	defaults := model.Default(cfg.N)
	flags := Flags{{Name: "-n", Value: strconv.Itoa(cfg.N)}}
	flags.AddIf(cfg.Q != defaults.Q, "-q", strconv.Itoa(cfg.Q))
	flags.AddIf(cfg.M != defaults.M, "-m", strconv.FormatUint(uint64(cfg.M), 10))
	flags.AddIf(cfg.Faulty > 0, "-faulty", strconv.Itoa(cfg.Faulty))
	flags.AddIf(len(cfg.Colors) > 0, "-colors", parse.ColorList(cfg.Colors))
	flags.AddIf(cfg.Verify != defaults.Verify, "-verify", cfg.Verify.String())
	flags.AddIf(cfg.Coalition != defaults.Coalition, "-coalition", strconv.Itoa(cfg.Coalition))
	return flags
}

func (e Effort) effortFlags(cfg model.Config) Flags {
	if e.Unreduced {
		return Flags{{Name: "-exhaustive"}, {Name: "-unreduced"}}
	}
	if e.Exhaustive {
		return Flags{{Name: "-exhaustive"}}
	}
	flags := Flags{
		{Name: "-trials", Value: strconv.FormatInt(cmp.Or(e.Trials, trials.Default(cfg)), 10)},
		{Name: "-seed", Value: strconv.FormatUint(e.Seed, 10)},
	}
	flags.AddIf(e.Shard.Count > 0, "-shard", e.Shard.String())
	return flags
}

// OptionFlag returns the flag that gives an option a value.
func OptionFlag(value options.Value) Flag {
	flag := Flag{Name: "-" + value.Option().Flag(), Means: value.Identity()}
	if !value.Option().IsSwitch() {
		flag.Value = value.String()
	}
	return flag
}

func defaultEpsilon(n int) float64 {
	epsilon, _ := measure.DefaultEpsilon(n).Float64()
	return epsilon
}

// Differ returns the names of the flags that do not agree with those of a saved run.
func (f Flags) Differ(saved Flags) []string {
	var names []string
	for _, flag := range slices.Concat(f, saved) {
		if slices.Contains(names, flag.Name) {
			continue
		}
		if !agree(flag.Name, f.meanings(flag.Name), saved.meanings(flag.Name)) {
			names = append(names, flag.Name)
		}
	}
	return names
}

func agree(name string, asked, saved []string) bool {
	switch {
	case slices.Equal(asked, saved):
		return true
	case name == graphFormatFlag:
		return true // -graph is compared by the edges that were read
	case name == "-unreduced":
		return asked == nil // the saved run keeps its engine
	case name == "-strategy" && len(asked) == 1 && len(saved) == 1:
		return isAllBeforeSpoil(asked[0], saved[0])
	}
	return false
}

// meanings has one for each time that a flag stands.
func (f Flags) meanings(name string) []string {
	var values []string
	for _, flag := range f {
		if flag.Name == name {
			values = append(values, cmp.Or(flag.Means, flag.Value))
		}
	}
	return values
}

// Without returns the flags but for one.
func (f Flags) Without(name string) Flags {
	return slices.DeleteFunc(slices.Clone(f), func(flag Flag) bool { return flag.Name == name })
}

// String writes the flags for a shell.
func (f Flags) String() string {
	var args []string
	for _, flag := range f {
		args = append(args, flag.Name)
		if flag.Value != "" {
			args = append(args, words.Shell(flag.Value))
		}
	}
	return strings.Join(args, " ")
}

// Command returns the command line that gives a result.
func Command(result *properties.Result) string { return "check " + FlagsOf(result).String() }

// Annotate gives each violation that no one trace proves the command that repeats it.
func Annotate(result *properties.Result) { AnnotateWith(result, Command(result)) }

// AnnotateWith is [Annotate] for a result that another command repeats.
func AnnotateWith(result *properties.Result, command string) {
	for i, p := range result.Properties {
		showsInCounts := p.Name == properties.Fairness || p.Name == properties.Equilibrium
		if p.Verdict == properties.Violated && (p.Trace == "" || showsInCounts) {
			result.Properties[i].Command = command
		}
	}
}
