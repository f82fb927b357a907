package request

import (
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// all stands for every strategy of the catalogue that applies.
const all = "all"

// ParseStrategies reads a comma list, and spells its names as the catalogue does.
func ParseStrategies(list string) ([]string, error) {
	if _, err := parse.NonEmpty(list); err != nil {
		return nil, err
	}
	return parse.Names(list, append(strategy.Names(), all)), nil
}

// ExpandStrategies replaces "all" by the strategies that apply to cfg, and drops
// repeats. A name that does not apply stays, for [Request.Job] to refuse.
func ExpandStrategies(names []string, cfg model.Config) []string {
	var expanded []string
	for _, name := range names {
		found, err := strategy.Parse(name, cfg)
		if err != nil {
			expanded = appendNew(expanded, name)
			continue
		}
		expanded = appendNew(expanded, namesOf(found)...)
	}
	return expanded
}

func appendNew(list []string, names ...string) []string {
	for _, name := range names {
		if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}

func namesOf(strategies []model.Strategy) []string {
	var names []string
	for _, s := range strategies {
		names = append(names, s.Name())
	}
	return names
}

func outsideCatalogue(name string) bool { return !slices.Contains(strategy.Names(), name) }

// listed returns the strategies that r names, or else the default ones.
func (r Request) listed(cfg model.Config) []string {
	if r.Strategies == nil {
		return namesOf(strategy.Forgers(cfg))
	}
	return ExpandStrategies(r.Strategies, cfg)
}

// strategies returns those that r asks for, each once.
func (r Request) strategies(cfg model.Config) ([]model.Strategy, error) {
	programs, err := parsePrograms(r.Programs)
	if err != nil {
		return nil, err
	}
	programNames := namesOf(programs)
	var chosen []model.Strategy
	for _, name := range appendNew(r.listed(cfg), programNames...) {
		if i := slices.Index(programNames, name); i >= 0 {
			chosen = append(chosen, programs[i])
			continue
		}
		found, err := strategy.Parse(name, cfg)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, found...)
	}
	return chosen, nil
}

func (r Request) strategyFlags(cfg model.Config) Flags {
	listed := r.listed(cfg)
	// A file's strategy need not be named, unless it runs alone: with no -strategy the forgers would join it.
	known := slices.DeleteFunc(slices.Clone(listed), outsideCatalogue)
	if len(r.Programs) > 0 && len(known) > 0 {
		listed = known
	}
	var flags Flags
	isDefault := slices.Equal(listed, namesOf(strategy.Forgers(cfg)))
	if !isDefault && len(listed) > 0 {
		list := strings.Join(listed, ",")
		flag := Flag{Name: "-strategy", Value: list, Means: list}
		if slices.Equal(listed, ExpandStrategies([]string{all}, cfg)) {
			flag.Value = all
		}
		flags = append(flags, flag)
	}
	for _, text := range r.Programs {
		flags = append(flags, ProgramFlag(text))
	}
	return flags
}

// isAllBeforeSpoil reports whether a list has the whole catalogue, and a saved one
// is what the same -strategy gave in the first release, which had no spoil.
func isAllBeforeSpoil(asked, saved string) bool {
	names := strings.Split(asked, ",")
	for _, name := range strategy.Names() {
		alwaysApplies := name != "ghost"
		if alwaysApplies && !slices.Contains(names, name) {
			return false
		}
	}
	withoutSpoil := slices.DeleteFunc(names, func(name string) bool { return name == "spoil" })
	return strings.Join(withoutSpoil, ",") == saved
}
