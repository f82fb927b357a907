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
	"github.com/fairgossip/fairgossip/internal/witness"
	"github.com/fairgossip/fairgossip/internal/words"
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
		"It exits 1 if a cheat is shown to win more than its share, and otherwise 0. Finding nothing does not show safety.",
	examples: []string{
		"check search -n 6 -save cheat.txt # how can one agent in six cheat?",
		"check search -n 32 -coalition 2 -verify sum,votes,omissions # what does the owner check prevent?",
	},
	define: func(f *flagSet) action {
		s := new(seeker)
		f.sizeFlags(&s.Request)
		f.optionFlags(&s.Request)
		f.verifyFlag(&s.Verify, "strict")
		optional(f, &s.Coalition, "coalition", "the first `T` agents cheat together (default 1)", positive[int])
		optional(f, &s.Chi, "chi", "seek the most wins less `X` times the failed elections (default 0)", parse.Float)
		optional(f, &s.Epsilon, "epsilon", "a gain of up to `E` does not count (default 1/n²)", parse.Share)
		f.safetyFlag(&s.RequireSafe)
		f.heading("The search")
		value(f, &s.options.Budget, "budget", "run at most `B` elections while searching (default: 150,000, and fewer if they are slow)", positive[int64])
		value(f, &s.trials, "trials", "then measure each cheat on `K` fresh elections (default: a fifteenth of the budget, and at least 200)", positive[int64])
		f.seedFlag(&s.options.Seed)
		f.workersFlag(&s.workers)
		f.timeoutFlag()
		f.jsonFlag(&s.json)
		f.verboseFlag()
		s.html.define(f)
		value(f, &s.save, "save", "write the cheat to `FILE`, to read, to edit, or to run with -strategy-file", nonEmpty)
		s.traces = "counterexamples/found"
		value(f, &s.traces, "out", "save traces, which are executions to replay, in `DIR` (default counterexamples/found)", nonEmpty)
		return s.run
	},
}

// seeker is check search.
type seeker struct {
	request.Request
	output
	options search.Options
	trials  int64
	workers int
	save    string

	status search.Status
}

// overtime is how long an interrupted search may take to measure what it has.
const overtime = 2 * time.Second

func (s *seeker) run(ctx context.Context, c console, _ []string) (int, error) {
	job, err := s.prepare(ctx, c)
	if err != nil {
		return 0, err
	}
	found, err := s.seek(ctx, c, job)
	if err != nil {
		return 0, err
	}
	told := render.Found{Steps: strings.Split(fmt.Sprint(found), "\n"), Effort: s.effort(ctx.Err() != nil), Notes: []string{limits}}
	// The strategy is saved first, and a failure to do so does not stop it from being told.
	unsaved := s.write(found, &told)
	r, err := s.measure(ctx, c, job, found)
	if err != nil {
		return 0, err
	}
	if told.Saved != "" {
		told.Command = strings.Replace(request.Command(r), "-strategy-file FILE", "-strategy-file "+words.Shell(s.save), 1)
	}
	request.Annotate(r)
	doc := render.Search(r, told)
	err = cmp.Or(unsaved, s.html.report(c, r.Complete, doc))
	return s.exitCode(r), cmp.Or(show(c, s.json, r, doc), err)
}

const limits = "The search tries short programs, so a better cheat may exist. Its steps cannot tell one asker from another, " +
	"name a particular agent or round, or heed the messages of Voting."

// prepare fails before a long search would end in vain.
func (s *seeker) prepare(ctx context.Context, c console) (properties.Job, error) {
	note, err := load(&s.Request)
	if err != nil {
		return properties.Job{}, err
	}
	job, err := s.Job()
	if err = cmp.Or(err, sample.Options{Trials: s.trials}.Validate(), distinct(s.save, s.traces)); err != nil {
		return job, err
	}
	if s.save != "" {
		err = files.Strategy.Probe(s.save)
	}
	if err = cmp.Or(err, s.html.probe(s.save, s.traces)); err == nil {
		c.survey(ctx, note, job.Config)
	}
	job.Workers, job.Out = s.workers, s.traces
	return job, err
}

func (s *seeker) seek(ctx context.Context, c console, job properties.Job) (model.Strategy, error) {
	bar := c.progress()
	defer bar.clear()
	s.options.Progress = func(now search.Status) {
		s.status, bar.remark = now, fmt.Sprintf("best so far wins %.1f%%", 100*now.Wins)
		bar.update(float64(now.Executions) / float64(now.Budget))
	}
	return search.Best(ctx, job, s.options)
}

func (s *seeker) effort(interrupted bool) string {
	spent := fmt.Sprintf("%s of a budget of %s", words.Count(s.status.Executions, "execution"), words.Commas(s.status.Budget))
	if interrupted {
		return "The search was interrupted after " + spent + ". This is the best so far, and it may have steps that it does not need."
	}
	return "The search took " + spent + "."
}

func (s *seeker) write(found model.Strategy, told *render.Found) error {
	if s.save == "" {
		return nil
	}
	text, err := found.(encoding.TextMarshaler).MarshalText()
	if err = cmp.Or(err, files.Strategy.Write(s.save, text)); err == nil {
		told.Saved = s.save
		return nil
	}
	told.Notes = append(told.Notes, "It could not be saved. These are the lines of its file:")
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			told.Notes = append(told.Notes, line)
		}
	}
	return err
}

// measure runs the strategy found, and then the catalogue, on fresh trials.
func (s *seeker) measure(ctx context.Context, c console, job properties.Job, found model.Strategy) (*properties.Result, error) {
	catalogue, err := strategy.Parse("all", job.Config)
	if err != nil {
		return nil, err
	}
	job.Strategies = append([]model.Strategy{found}, catalogue...)
	o := sample.Options{Trials: cmp.Or(s.trials, max(s.status.Budget/15, 200)), Seed: s.options.Seed}
	if ctx.Err() == nil {
		bar := c.progress()
		job.Progress, bar.remark = bar.update, "measuring"
		r, err := s.sample(ctx, job, o)
		if bar.clear(); err != nil || ctx.Err() == nil {
			return r, err
		}
	}
	// Only a sample that runs to its end can show a gain, so take a short one.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), overtime)
	defer cancel()
	job.Progress, o.Trials = nil, min(o.Trials, max(trials.Default(job.Config)/250, 1))
	r, err := s.sample(ctx, job, o)
	if err == nil {
		r.Complete = false
	}
	return r, err
}

// sample also saves a trace of the strategy found, if it gains but one of the catalogue is the best cheat.
func (s *seeker) sample(ctx context.Context, job properties.Job, o sample.Options) (*properties.Result, error) {
	r, err := sample.Check(ctx, job, o)
	found := job.Strategies[0]
	if err != nil || !r.Attacks[0].BeatsShare || r.BestCheat.Strategy == found.Name() {
		return r, err
	}
	path := filepath.Join(job.Out, witness.FileName(string(properties.Stolen), found.Name(), job.Config, "search"))
	saved, err := witness.Save(ctx, counterexamples.Case{Config: job.Config, Strategy: found}, properties.Stolen, path)
	if saved {
		r.Witnesses = append(r.Witnesses, properties.Witness{Risk: properties.Stolen, Strategy: found.Name(), Trace: path})
	}
	return r, err
}

func (s *seeker) exitCode(r *properties.Result) int {
	switch verdict := r.BestCheat.Verdict; {
	case verdict == properties.Exposed:
		return exitViolated
	case verdict == properties.Open && s.RequireSafe:
		return exitUnknown
	}
	return exitOK
}
