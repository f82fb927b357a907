package main

import (
	"cmp"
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
	define: func(f *flagSet) action {
		o := claims.Default()
		var asJSON bool
		var html htmlFile
		value(f, &o.N, "n", "try elections of 32 up to `N` agents, and measure costs up to 16 N. N is 64 to 65,536 (default 1024)", parse.Whole[int])
		value(f, &o.Trials, "trials", "sample `K` elections for each measurement at the largest size, and more at smaller ones (default: at most 4000)", positive[int64])
		value(f, &o.Alpha, "alpha", "a share `A` of the agents is faulty, up to 0.9 (default 0.25)", parse.Share)
		value(f, &o.Gamma, "gamma", "each of the four phases has `G` times ln n rounds, rounded up (default 4)", parse.Float)
		value(f, &o.Only, "only", "measure only these `ROWS`, a comma list of "+strings.Join(claims.IDs(), ", "), func(list string) ([]string, error) {
			rows := strings.Split(list, ",")
			for i, row := range rows {
				rows[i] = parse.Spell(row, claims.IDs())
			}
			return rows, nil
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
			doc := render.Claims(result)
			err = html.report(c, result.Complete, doc)
			return exitCode(result.Verdict().Property()), cmp.Or(show(c, asJSON, result, doc), err)
		}
	},
}
