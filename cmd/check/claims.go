package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/fairgossip/fairgossip/internal/studies/claims"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/internal/telling"
	"github.com/fairgossip/fairgossip/internal/telling/page"
	"github.com/fairgossip/fairgossip/model"
)

var claimsCommand = command{
	name:    "claims",
	summary: "measure each of the paper's lemmas, theorems, claims and cost bounds",
	examples: []string{
		"check claims                      # everything, in a minute or two",
		"check claims -n 64 -trials 1000   # a first look, in a second or two",
		"check claims -only memory,messages",
	},
	define: func(f *flagSet) action {
		o := claims.Default()
		var asJSON bool
		var html htmlFile
		value(f, &o.N, "n", "sample sizes from 32 up to `N` agents, 64 to 65,536; costs go 16 times further (default 1024)", request.Whole[int])
		value(f, &o.Trials, "trials", "sample `K` executions of each run at the largest size, and more at smaller ones (default: at most 4000)", positive[int64])
		value(f, &o.Alpha, "alpha", "⌊`A`·n⌋ faulty agents, up to 0.9 (default 0.25)", request.Float)
		value(f, &o.Gamma, "gamma", "a phase has ⌈`G` ln n⌉ rounds (default 4)", request.Float)
		value(f, &o.Only, "only", "measure only these `ROWS`, a comma list of "+strings.Join(claims.IDs(), ", "), func(list string) ([]string, error) {
			return strings.Split(strings.ReplaceAll(list, " ", ""), ","), nil
		})
		f.seedFlag(&o.Seed)
		f.workersFlag(&o.Workers)
		f.timeoutFlag()
		f.jsonFlag(&asJSON)
		html.define(f)
		return func(ctx context.Context, c console, _ []string) (int, error) {
			if err := html.probe(); err != nil {
				return 0, err
			}
			bar := c.progress()
			o.Progress = bar.update
			result, err := claims.Measure(ctx, o)
			bar.clear()
			if err != nil {
				return 0, err
			}
			code := exitCode(result.Verdict().Property())
			err = html.write(func() ([]byte, error) { return page.Of(context.Background(), telling.Claims(result), model.Rules{}) })
			if asJSON {
				return code, cmp.Or(printJSON(c, result), err)
			}
			return code, cmp.Or(c.print(telling.Claims(result).Text(c.style)), err)
		}
	},
}
