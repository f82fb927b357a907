package request

import (
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// strategies returns those that r asks for, each once.
func (r Request) strategies(cfg model.Config) ([]model.Strategy, error) {
	if r.Strategy == nil {
		return strategy.Forgers(cfg), nil
	}
	return strategy.Parse(Strategies(*r.Strategy), cfg)
}

// Strategies spells the names in a comma list as the catalogue does.
func Strategies(list string) string {
	names := strings.Split(list, ",")
	for i, name := range names {
		names[i] = Spell(name, append(strategy.Names(), "all"))
	}
	return strings.Join(names, ",")
}

// Spell returns the known word that differs from the given one only in letter case,
// hyphens, underscores or the u of colour. If there is none it returns the word, trimmed.
func Spell(word string, known []string) string {
	if i := slices.IndexFunc(known, func(k string) bool { return bare(k) == bare(word) }); i >= 0 {
		return known[i]
	}
	return strings.TrimSpace(word)
}

func bare(word string) string {
	return strings.ReplaceAll(strings.Map(func(c rune) rune {
		if strings.ContainsRune("-_ ", c) {
			return -1
		}
		return c
	}, strings.ToLower(word)), "colour", "color")
}
