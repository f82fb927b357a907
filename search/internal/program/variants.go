package program

import (
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Steps lists every step but Forge that can do something in an instance.
func Steps(cfg model.Config) (steps []Step) {
	for verb := range verbs {
		some := []Step{New(verb)}
		for f := range fields {
			for _, s := range some {
				some = append(some, s.varied(f)...)
			}
		}
		steps = append(steps, some...)
	}
	return slices.DeleteFunc(steps, func(s Step) bool { return s.Verb == Forge || !s.fits(cfg) })
}

// varied returns s with each other word in a field.
func (s Step) varied(f field) (steps []Step) {
	for _, word := range grammar[s.Verb].words[f] {
		if other := s; word != s.Words[f] {
			other.Words[f] = word
			steps = append(steps, other)
		}
	}
	return steps
}

// fits is false of a step that does nothing, or the same as a plainer one.
func (s Step) fits(cfg model.Config) bool {
	w := s.Words
	aimed := w[value] == best || w[value] == worst
	switch {
	case cfg.Coalition == 1 && (w[by] == first || w[by] == others || w[to] == first),
		cfg.Faulty == 0 && w[to] == faulty,
		w[to] == same && w[value] == same,
		w[to] == nobody && w[value] != same,
		(w[when] == unasked || w[when] == always) && !aimed:
		return false
	}
	return true
}

// Plain reports whether s is among the steps to try first: those that all
// members take, in one round or in all.
func (s Step) Plain() bool {
	return s.Verb == Hush || s.Words[by] == all && s.Words[rounds] != later && s.Words[when] != always
}

// Neighbors lists the programs that lack one step of p other than Forge, or differ from it in one word.
func (p Program) Neighbors(cfg model.Config) (near []Program) {
	for i, s := range p {
		if s.Verb != Forge {
			near = append(near, p.replace(i))
		}
		for f := range fields {
			for _, other := range s.varied(f) {
				if other.fits(cfg) {
					near = append(near, p.replace(i, other))
				}
			}
		}
	}
	return near
}

// Simpler lists the empty program, and those with one part fewer than p: a
// step, an edit, or a word that is not the default.
func (p Program) Simpler() (simpler []Program) {
	if len(p) > 1 {
		simpler = append(simpler, Program{})
	}
	for i := range p {
		simpler = append(simpler, p.replace(i))
	}
	for edit := borrow; edit != 0; edit >>= 1 {
		if p.Edits()&edit != 0 {
			simpler = append(simpler, p.WithEdits(p.Edits()&^edit))
		}
	}
	for i, s := range p {
		for f, plainest := range New(s.Verb).Words {
			if other := s; s.Words[f] != plainest {
				other.Words[f] = plainest
				simpler = append(simpler, p.replace(i, other))
			}
		}
	}
	return simpler
}

// replace returns p with other steps, or none, in place of one.
func (p Program) replace(i int, steps ...Step) Program {
	return Program{}.With(slices.Concat(p[:i], steps, p[i+1:])...)
}

// Draw picks one of the steps, so that a verb with few words is not crowded out.
func Draw(steps []Step, random *rand.Rand) Step {
	for {
		s := steps[random.IntN(len(steps))]
		if s.Words[to] == "" || random.IntN(4) == 0 {
			return s
		}
	}
}
