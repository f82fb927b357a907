// Package report writes results and traces as the check command does, but under
// your own rules, and lets your tests require verdicts. Start at [Text] for a
// result, [Story] for a trace, and [Require] for a test.
//
// Rules are code, so neither a result nor a trace holds them. Pass the same ones
// that the job had. A result has traces only if its job had a folder in Out.
package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/page"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Text returns the full text of a result, as check -v prints it. The wording may
// change between releases: a program should read the result itself.
func Text(r *properties.Result) string { return render.Check(r).Text(document.Style{}) }

// Page returns a result as one HTML file, with charts and a viewer for its traces.
// It fails if the rules that are changed are not those that the result names.
func Page(ctx context.Context, r *properties.Result, rules model.Rules) ([]byte, error) {
	changed := rules.Changed()
	if !slices.Equal(changed, r.Rules) {
		return nil, fmt.Errorf("the result was made with changes to %s, and these rules change %s: "+
			"pass the rules of its job", listed(r.Rules), listed(changed))
	}
	return page.Of(ctx, render.Check(r), rules)
}

func listed(rules []string) string { return cmp.Or(strings.Join(rules, ", "), "no rule") }

// Story runs a trace under some rules, and tells round by round what happens.
// If they lack a change with which the trace was made, the story says so.
func Story(ctx context.Context, t *counterexamples.Trace, rules model.Rules) (string, error) {
	s, err := story.Under(ctx, t, rules)
	if err != nil {
		return "", err
	}
	return s.Text(document.Style{}.Heading), nil
}

// StoryPage is [Story] as one HTML file, in which to step through the trace.
func StoryPage(ctx context.Context, t *counterexamples.Trace, rules model.Rules) ([]byte, error) {
	if err := page.Fits(t.Config); err != nil {
		return nil, err
	}
	s, err := story.Under(ctx, t, rules)
	if err != nil {
		return nil, err
	}
	return page.Replay(s, "")
}
