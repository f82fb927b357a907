package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// This file says what a search did, and how to do it again.

func (s *searcher) describeEffort(interrupted bool) string {
	spent := words.Count(s.status.Executions, "execution") + " of a budget of " + words.Commas(s.status.Budget)
	if interrupted {
		return "The search was interrupted after " + spent +
			". This is the best so far, and it may have steps that it does not need."
	}
	return "The search took " + spent + "."
}

// describeCut is "" if the cheats were measured on all the trials that were wanted.
func (s *searcher) describeCut(ctx context.Context, r *properties.Result) string {
	if r.Sampling.Trials == s.wantedTrials() {
		return ""
	}
	cause := "as it was interrupted"
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		cause = "by the time limit"
	}
	return fmt.Sprintf("The sample was cut short %s, from %s to %s.",
		cause, words.Count(s.wantedTrials(), "trial"), words.Commas(r.Sampling.Trials))
}

// addCommands gives the command that repeats the figures. That is a check of the strategy's file
// if there is one, and otherwise the search itself. Nothing repeats an interrupted search.
func (s *searcher) addCommands(r *properties.Result, found *render.Found, interrupted bool) {
	const fileFlag = "-strategy-file"
	flags := request.FlagsOf(r)
	hasFile := found.Saved != "" && !files.IsStream(found.Saved)
	switch {
	case hasFile:
		i := slices.IndexFunc(flags, func(flag request.Flag) bool { return flag.Name == fileFlag })
		flags[i].Value = found.Saved
		found.Command = "check " + flags.String()
		request.AnnotateWith(r, found.Command)
	case !interrupted:
		flags = flags.Without("-strategy").Without(fileFlag)
		flags.AddIf(s.budget > 0, "-budget", strconv.FormatInt(s.budget, 10))
		request.AnnotateWith(r, "check search "+flags.String())
	}
}
