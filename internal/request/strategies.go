package request

import (
	"encoding"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/search"
	"github.com/fairgossip/fairgossip/strategy"
)

// strategies returns those that r asks for, each once.
func (r Request) strategies(cfg model.Config) ([]model.Strategy, error) {
	var programs, chosen []model.Strategy
	for _, text := range r.Programs {
		s, err := search.Parse([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("the strategy in the result is damaged: %w", err)
		}
		programs = append(programs, program{s, text})
	}
	var names []string
	switch {
	case r.Strategy == nil:
		chosen = strategy.Forgers(cfg)
	case *r.Strategy != "" || len(programs) == 0:
		names = Strategies(*r.Strategy)
	}
	for _, name := range append(names, Names(programs)...) {
		some, err := strategy.Parse(name, cfg)
		if i := slices.Index(Names(programs), name); i >= 0 {
			some, err = programs[i:i+1], nil
		}
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, slices.DeleteFunc(slices.Clone(some), func(s model.Strategy) bool { return slices.Contains(Names(chosen), s.Name()) })...)
	}
	return chosen, nil
}

// Strategies returns the names in a comma list, spelt as in the catalogue.
func Strategies(list string) []string {
	names := strings.Split(list, ",")
	for i, name := range names {
		names[i] = parse.Spell(name, append(strategy.Names(), "all"))
	}
	return names
}

// Names returns those of some strategies.
func Names(strategies []model.Strategy) (names []string) {
	for _, s := range strategies {
		names = append(names, s.Name())
	}
	return names
}

// program is the strategy of a file, with the text that a result keeps of it.
type program struct {
	model.Strategy
	text string
}

func (p program) MarshalText() ([]byte, error) { return []byte(p.text), nil }

const origin = "# from "

// Program reads a strategy file. Its text is returned in one spelling, under a
// comment that keeps the path for the command that repeats a run.
func Program(path string) (string, error) {
	data, err := files.Read(path, 1<<20)
	if err != nil {
		return "", err
	}
	s, err := search.Parse(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	text, err := s.(encoding.TextMarshaler).MarshalText()
	return origin + words.Safe(filepath.ToSlash(path)) + "\n" + string(text), err
}

// ProgramFlag returns the flag that gives the text of a strategy.
func ProgramFlag(text string) Flag {
	flag := Flag{"-strategy-file", "FILE", text}
	if rest, ok := strings.CutPrefix(text, origin); ok {
		flag.Value, _, _ = strings.Cut(rest, "\n")
	}
	if s, err := search.Parse([]byte(text)); err == nil {
		flag.Means = s.Name()
	}
	return flag
}
