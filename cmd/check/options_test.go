package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// These tests walk the table of options, so a new row is covered as soon as it is written.

// optionTest runs commands in a folder of its own, with one option at its example.
type optionTest struct {
	*testing.T
	value options.Value
	name  string // of the flag, with its hyphen
	flag  string // as it is typed
}

func forEachOption(t *testing.T, test func(optionTest)) {
	for _, option := range options.All() {
		t.Run(option.Flag(), func(t *testing.T) {
			t.Chdir(t.TempDir())
			flag := request.OptionFlag(option.Example())
			test(optionTest{T: t, value: option.Example(), name: flag.Name, flag: request.Flags{flag}.String()})
		})
	}
}

// try runs the words of a command line. It is declined if the command exits 2, and must then name the option.
func (o optionTest) try(line ...string) (stdout string, declined bool) {
	o.Helper()
	code, stdout, stderr := inProcess(o.Context(), nil, strings.Fields(strings.Join(line, " "))...)
	if code == exitUsage {
		require.Contains(o, stderr, o.name, line)
	}
	return stdout, code == exitUsage
}

func (o optionTest) run(line ...string) string {
	o.Helper()
	stdout, declined := o.try(line...)
	require.False(o, declined, line)
	return stdout
}

func (o optionTest) refuses(line ...string) {
	o.Helper()
	_, declined := o.try(line...)
	assert.True(o, declined, line)
}

func (o optionTest) check(line ...string) *properties.Result {
	o.Helper()
	r, err := results.Parse([]byte(o.run(append(line, "-json")...)))
	require.NoError(o, err)
	r.Timing = properties.Timing{}
	return r
}

func (o optionTest) sweep(line ...string) *sweep.Result {
	o.Helper()
	r, err := results.ParseSweep([]byte(o.run(append(line, "-json")...)))
	require.NoError(o, err)
	r.Timing = properties.Timing{}
	return r
}

func (o optionTest) isIn(cfg model.Config) {
	o.Helper()
	assert.Equal(o, []options.Value{o.value}, options.On(cfg))
}

const smallRun = "-n 3 -q 2 -coalition 0 -trials 40"

func TestEachOptionIsInTheHelp(t *testing.T) {
	forEachOption(t, func(o optionTest) {
		for _, subcommand := range []string{"", "sweep", "search", "plan", "export"} {
			assert.Contains(o, o.run(subcommand, "-h"), "\n  "+o.name+" ", subcommand)
		}
	})
}

func TestEachOptionSurvivesACheck(t *testing.T) {
	forEachOption(t, func(o optionTest) {
		whole := o.check(smallRun, o.flag, "-results whole.json")
		o.isIn(whole.Config)
		assert.Equal(o, options.Format(whole.Config), whole.Format)
		text := strings.Join(strings.Fields(o.run(smallRun, o.flag)), " ")
		assert.Contains(o, text, options.Phrase(whole.Config))
		assert.Equal(o, whole, o.check(strings.TrimPrefix(request.Command(whole), "check")))

		o.run(smallRun, o.flag, "-results started.json -timeout 1ns")
		assert.Equal(o, whole, o.check("-resume started.json"))
		assert.Equal(o, whole, o.check("-resume started.json", o.flag))

		o.run(smallRun, o.flag, "-shard 0/2 -results 0.json")
		o.run(smallRun, o.flag, "-shard 1/2 -results 1.json")
		assert.Equal(o, whole, o.check("merge 0.json 1.json"))

		o.run(smallRun, "-shard 1/2 -results plain.json")
		o.refuses("merge 0.json plain.json")
		o.refuses("-resume plain.json", o.flag)
		o.refuses(smallRun, "-results whole.json")
	})
}

func TestEachOptionSurvivesASweep(t *testing.T) {
	forEachOption(t, func(o optionTest) {
		option := o.value.Option()
		axis := o.flag
		if !option.IsSwitch() {
			axis = o.name + " " + option.In(model.Config{}).String() + "," + o.value.String()
		}
		whole := o.sweep("sweep", smallRun, axis, "-results whole.json")
		row := whole.Rows[len(whole.Rows)-1]
		o.isIn(whole.Grid.OptionsOf(row.Cell))
		single := o.check(strings.TrimPrefix(row.Command, "check"))
		o.isIn(single.Config)
		assert.Equal(o, single.Outcomes, row.Outcomes)
		assert.Equal(o, single.Format, whole.Format)

		records, err := csv.NewReader(strings.NewReader(o.run("sweep -resume whole.json -csv"))).ReadAll()
		require.NoError(o, err)
		require.Contains(o, records[0], option.Key())
		assert.Equal(o, o.value.String(), records[len(records)-1][slices.Index(records[0], option.Key())])

		o.run("sweep", smallRun, axis, "-results started.json -timeout 1ns")
		assert.Equal(o, whole, o.sweep("sweep -resume started.json"))
		o.run("sweep", smallRun, axis, "-shard 0/2 -results 0.json")
		o.run("sweep", smallRun, axis, "-shard 1/2 -results 1.json")
		assert.Equal(o, whole, o.sweep("merge 0.json 1.json"))

		o.run("sweep", smallRun, "-results plain.json")
		o.refuses("sweep -resume plain.json", axis)
		o.refuses("sweep", smallRun, "-results whole.json")
	})
}

func TestEachOptionSurvivesATrace(t *testing.T) {
	forEachOption(t, func(o optionTest) {
		path := o.run(smallRun, o.flag, "-save-trial 0")
		var told struct{ Config model.Config }
		require.NoError(o, json.Unmarshal([]byte(o.run("replay -json", path)), &told))
		o.isIn(told.Config)
		o.try("export -format itf", path)
	})
}

// On so small an instance, an option that changes anything changes it by far more than the sampling error.
var tinyInstance = model.Config{N: 3, Q: 1, M: 2, Verify: model.Strict}

const (
	tinyFlags  = "-n 3 -q 1 -m 2 -coalition 0"
	tinyTrials = 20_000
	tolerance  = 0.015 // over four standard errors
)

// winsByDefinition returns how often each colour wins. Colour 0 stands for no consensus.
func winsByDefinition(t *testing.T, cfg model.Config) map[model.Color]float64 {
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	x := model.NewDefinition(p)
	wins := map[model.Color]float64{}
	for trial := range uint64(tinyTrials) {
		require.NoError(t, x.Run(t.Context(), nil, &model.Random{Trial: trial}))
		wins[properties.OutcomeOf(x, x.Honest()).Winner] += 1.0 / tinyTrials
	}
	return wins
}

func TestSlowEachEngineModelsOrDeclinesEachOption(t *testing.T) {
	slow.Skip(t)
	without := winsByDefinition(t, tinyInstance)
	forEachOption(t, func(o optionTest) {
		cfg := tinyInstance
		o.value.Set(&cfg)
		if adjusted := o.value.Option().Adjusts(); adjusted != nil {
			adjusted.Example().Set(&cfg)
			o.name = "-" + adjusted.Flag()
			o.flag += " " + request.Flags{request.OptionFlag(adjusted.Example())}.String()
		}
		want := winsByDefinition(o.T, cfg)
		hasOptions := func(got model.Config) { assert.Equal(o, options.On(cfg), options.On(got)) }

		for _, engine := range []string{"-trials 100000", "-exhaustive", "-unreduced"} {
			stdout, declined := o.try(tinyFlags, o.flag, engine, "-json")
			if declined {
				continue
			}
			r, err := results.Parse([]byte(stdout))
			require.NoError(o, err)
			hasOptions(r.Config)
			for color := model.Color(1); int(color) <= cfg.N; color++ {
				assert.InDelta(o, want[color], r.Wins[fmt.Sprint(color)].Value, tolerance, engine)
			}
		}

		if stdout, declined := o.try("plan -json", tinyFlags, o.flag); !declined {
			var answer plan.Answer
			require.NoError(o, json.Unmarshal([]byte(stdout), &answer))
			hasOptions(answer.Config)
			assert.LessOrEqual(o, want[0], answer.NoConsensus.High+tolerance)
		}

		const export = "export -format prism -n 3 -q 1 -m 2"
		if source, declined := o.try(export, o.flag); !declined && source == o.run(export) {
			assert.Equal(o, without, want, "the model for PRISM ignores an option that has an effect")
		}

		// A quarter of the trials doubles the error.
		searched := o.check("search -n 3 -q 2 -budget 100 -trials 5000", o.flag)
		hasOptions(searched.Config)
		if best := searched.BestCheat; best.Ceiling == nil {
			assert.NotEqual(o, properties.Safe, best.Verdict)
		} else {
			for _, attack := range searched.Attacks {
				assert.LessOrEqual(o, attack.CoalitionWins.Value, *best.Ceiling+2*tolerance, attack.Strategy)
			}
		}
	})
}
