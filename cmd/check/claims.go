package main

import (
	"context"
	"strings"

	"github.com/fairgossip/fairgossip/internal/claims"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render"
)

var claimsCommand = command{
	name:    "claims",
	summary: "measure each of the paper's lemmas, theorems, claims and cost bounds",
	examples: []string{
		"check claims                      # everything",
		"check claims -n 64 -trials 1000   # a quick first look",
		"check claims -only memory,messages",
	},
	define: func(f *flagSet) action { return newClaimer(f).run },
}

type claimer struct {
	printer
	options claims.Options
}

func newClaimer(f *flagSet) *claimer {
	k := &claimer{options: claims.Default()}
	o := &k.options
	value(f, &o.N, "n", parse.Whole,
		"try elections of 32 up to `N` agents, and measure costs up to 16 N. N is 64 to 65,536 (default 1024)")
	value(f, &o.Trials, "trials", parse.Positive,
		"sample `K` elections for each measurement at the largest size, and more at smaller ones "+
			"(default: at most 4000)")
	value(f, &o.Alpha, "alpha", parse.Share,
		"a share `A` of the agents is faulty, up to 0.9 (default 0.25)")
	value(f, &o.Gamma, "gamma", parse.Float,
		"each of the four phases has `G` times ln n rounds, rounded up (default 4)")
	value(f, &o.Only, "only", parseClaims,
		"measure only these `ROWS`, a comma list of "+strings.Join(claims.IDs(), ", "))
	f.seedFlag(&o.Seed)
	f.workersFlag(&o.Workers)
	f.timeoutFlag()
	k.formFlags(f)
	return k
}

func parseClaims(list string) ([]string, error) { return parse.Names(list, claims.IDs()), nil }

func (k *claimer) run(ctx context.Context, c console, _ []string) (int, error) {
	if err := k.html.probe(); err != nil {
		return 0, err
	}
	bar := c.progress()
	k.options.Progress = bar.update
	result, err := claims.Measure(ctx, k.options)
	bar.clear()
	if err != nil {
		return 0, err
	}
	code := exitCode(result.Verdict().Property())
	return code, show(c, k.printer, result, result.Complete, render.Claims(result))
}
