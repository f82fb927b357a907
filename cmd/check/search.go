package main

import (
	"cmp"
	"context"
	"encoding"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/witness"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/search"
	"github.com/fairgossip/fairgossip/strategy"
)

var searchCommand = command{
	name:    "search",
	summary: "invent the cheat that wins most, without being told how",
	details: "It races short programs of general steps, simplifies the winner, and measures that on fresh elections. " +
		"It exits 1 if a cheat is shown to win more than its share, and otherwise 0. " +
		"Finding nothing does not show safety.",
	examples: []string{
		"check search -n 6 -save cheat.txt # how can one agent in six cheat?",
		"check search -n 32 -coalition 2 -verify sum,votes,omissions # what does the owner check prevent?",
	},
	define: func(f *flagSet) action { return newSearcher(f).run },
}

type searcher struct {
	request.Request
	printer
	budget  int64
	workers int
	save    string
	traces  string

	status search.Status // the latest
}

const (
	// By default the cheat is measured on a share of the budget, or on the fewest trials if that is more.
	budgetPerTrial = 15
	fewestTrials   = 200

	// An interrupted search may take this long to measure what it has, on this many times fewer trials than a check.
	overtime       = 2 * time.Second
	overtimeShrink = 250

	searchLimits = "The search tries short programs, so a better cheat may exist. Its steps cannot tell one " +
		"asker from another, name a particular agent or round, or heed the messages of Voting."
)

func newSearcher(f *flagSet) *searcher {
	s := new(searcher)
	f.sizeFlags(&s.Request)
	f.optionFlags(&s.Request)
	f.verifyFlag(&s.Verify, "strict")
	optional(f, &s.Coalition, "coalition", parse.Positive, "the first `T` agents cheat together (default 1)")
	optional(f, &s.Chi, "chi", parse.Float, "seek the most wins less `X` times the failed elections (default 0)")
	f.epsilonFlag(&s.Request)
	f.requireSafeFlag(&s.Request)
	f.heading("The search")
	value(f, &s.budget, "budget", parse.Positive,
		"run at most `B` elections while searching (default: 150,000, and fewer if they are slow)")
	value(f, &s.Trials, "trials", parse.Positive,
		"then measure each cheat on `K` fresh elections (default: a fifteenth of the budget, and at least 200)")
	f.seedFlag(&s.Seed)
	f.workersFlag(&s.workers)
	f.timeoutFlag()
	s.formFlags(f)
	f.verboseFlag()
	value(f, &s.save, "save", parse.NonEmpty,
		"write the cheat to `FILE`, to read, to edit, or to run with -strategy-file")
	f.tracesFlag(&s.traces)
	return s
}

func (s *searcher) run(ctx context.Context, c console, _ []string) (int, error) {
	job, err := s.prepare(ctx, c)
	if err != nil {
		return 0, err
	}
	best, err := s.search(ctx, c, job)
	if err != nil {
		return 0, err
	}
	interrupted := ctx.Err() != nil
	found := render.Found{
		Steps:  strings.Split(fmt.Sprint(best), "\n"),
		Effort: s.describeEffort(interrupted),
		Notes:  []string{searchLimits},
	}
	// The strategy is saved first, and a failure to do so does not stop it from being told.
	saveErr := s.saveStrategy(best, &found)
	result, traceErr := s.measure(ctx, c, job, best)
	if result == nil {
		return 0, traceErr
	}
	found.CutShort = s.describeCut(ctx, result)
	s.addCommands(result, &found, interrupted)
	doc := render.Search(result, found)
	if found.CutShort != "" {
		result.BestCheat.Detail = found.CutShort + " " + result.BestCheat.Detail // for JSON, which has no other place
	}
	showErr := show(c, s.printer, result, result.Complete, doc)
	return s.exitCode(result), cmp.Or(saveErr, showErr, traceErr)
}

// prepare fails before a long search would end in vain.
func (s *searcher) prepare(ctx context.Context, c console) (properties.Job, error) {
	graphNote, err := loadGraph(&s.Request)
	if err != nil {
		return properties.Job{}, err
	}
	job, err := s.Job()
	if err != nil {
		return job, err
	}
	if err := (sample.Options{Trials: s.Trials}).Validate(); err != nil {
		return job, err
	}
	if err := s.probeOutputs(); err != nil {
		return job, err
	}
	c.describeGraph(ctx, graphNote, job.Config)
	job.Workers = s.workers
	job.Out = s.traces
	return job, nil
}

func (s *searcher) probeOutputs() error {
	if err := distinct(s.save, s.traces); err != nil {
		return err
	}
	if s.save != "" {
		if err := files.Strategy.Probe(s.save); err != nil {
			return err
		}
	}
	return s.html.probe(s.save, s.traces)
}

func (s *searcher) search(ctx context.Context, c console, job properties.Job) (model.Strategy, error) {
	bar := c.progress()
	defer bar.clear()
	progress := func(now search.Status) {
		s.status = now
		bar.remark = fmt.Sprintf("best so far wins %.1f%%", 100*now.Wins)
		bar.update(float64(now.Executions) / float64(now.Budget))
	}
	return search.Best(ctx, job, search.Options{Seed: s.Seed, Budget: s.budget, Progress: progress})
}

// saveStrategy notes in found where the strategy was saved or, if it could not be, the lines of its file.
func (s *searcher) saveStrategy(best model.Strategy, found *render.Found) error {
	if s.save == "" {
		return nil
	}
	text, err := best.(encoding.TextMarshaler).MarshalText()
	if err != nil {
		return err
	}
	err = files.Strategy.Write(s.save, text)
	if err == nil {
		found.Saved = s.save
		return nil
	}
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "#") {
			found.Unsaved = append(found.Unsaved, line)
		}
	}
	return err
}

func (s *searcher) wantedTrials() int64 {
	return cmp.Or(s.Trials, max(s.status.Budget/budgetPerTrial, fewestTrials))
}

// measure runs the strategy found, and then the catalogue, on fresh trials.
// Like an engine, it returns a failure to save a trace beside its result.
func (s *searcher) measure(
	ctx context.Context, c console, job properties.Job, best model.Strategy,
) (*properties.Result, error) {
	catalogue, err := strategy.Parse("all", job.Config)
	if err != nil {
		return nil, err
	}
	job.Strategies = append([]model.Strategy{best}, catalogue...)
	o := sample.Options{Trials: s.wantedTrials(), Seed: s.Seed}
	if ctx.Err() != nil {
		return measureBriefly(ctx, job, o)
	}
	bar := c.progress()
	bar.remark = "measuring"
	job.Progress = bar.update
	result, err := sampleWithTrace(ctx, job, o)
	bar.clear()
	if result != nil && ctx.Err() != nil {
		return measureBriefly(ctx, job, o)
	}
	return result, err
}

// measureBriefly follows an interruption. Only a sample that runs to its end can show a gain, so it takes a short one.
func measureBriefly(ctx context.Context, job properties.Job, o sample.Options) (*properties.Result, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), overtime)
	defer cancel()
	job.Progress = nil
	o.Trials = min(o.Trials, max(trials.Default(job.Config)/overtimeShrink, 1))
	result, err := sampleWithTrace(ctx, job, o)
	if result != nil {
		result.Complete = false
	}
	return result, err
}

// sampleWithTrace also saves a trace of the strategy found, if it gains but one of the catalogue is the best cheat.
func sampleWithTrace(ctx context.Context, job properties.Job, o sample.Options) (*properties.Result, error) {
	result, err := sample.Check(ctx, job, o)
	if err != nil {
		return result, err
	}
	found := job.Strategies[0]
	hasTrace := result.BestCheat.Strategy == found.Name()
	if hasTrace || !result.Attacks[0].BeatsShare {
		return result, nil
	}
	path := filepath.Join(job.Out, witness.FileName(string(properties.Stolen), found.Name(), job.Config, "search"))
	saved, err := witness.Save(ctx, counterexamples.Case{Config: job.Config, Strategy: found}, properties.Stolen, path)
	if err != nil && !files.IsWriteError(err) {
		return nil, err
	}
	if saved {
		stolen := properties.Witness{Risk: properties.Stolen, Strategy: found.Name(), Trace: path}
		verdict.AddWitness(result, stolen)
	}
	return result, err
}

func (s *searcher) exitCode(r *properties.Result) int {
	switch verdict := r.BestCheat.Verdict; {
	case verdict == properties.Exposed:
		return exitViolated
	case verdict == properties.Open && s.RequireSafe:
		return exitUnknown
	}
	return exitOK
}
