package page

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

// shelf is the traces of a page.
type shelf struct {
	Traces  []*trace
	Missing []string       // why a trace is not shown
	places  map[string]int // by path, from 1
}

// Place returns that of a trace, from 1, or 0 if it is not shown.
func (s *shelf) Place(path string) int { return s.places[path] }

// loadShelf notes a trace that cannot be shown, since the verdicts stand without it.
func loadShelf(ctx context.Context, traces []document.Trace, rules model.Rules) *shelf {
	s := &shelf{places: map[string]int{}}
	tried := map[string]bool{}
	for _, t := range traces {
		if t.Path == "" || tried[t.Path] {
			continue
		}
		tried[t.Path] = true
		told, err := replay(ctx, t.Path, rules)
		if err != nil {
			s.Missing = append(s.Missing, fmt.Sprintf("The trace %s is not shown: %v.", t.Path, err))
			continue
		}
		s.Traces = append(s.Traces, traceOf(told, t.Name, t.Path))
		s.places[t.Path] = len(s.Traces)
	}
	return s
}

func replay(ctx context.Context, path string, rules model.Rules) (*story.Story, error) {
	t, err := counterexamples.Load(path)
	if err != nil {
		return nil, err
	}
	if err := Fits(t.Config); err != nil {
		return nil, err
	}
	return story.Under(ctx, t, rules)
}
