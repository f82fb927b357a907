package sample

import (
	"fmt"
	"math/bits"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Each benchmark times two things in turn, so that its ratio survives a busy machine.

// bare makes an execution's 5·n·q draws with the model's hash, and one table access each.
func bare(table []uint32, q int, state uint64) uint64 {
	for range 5 * len(table) * q {
		state += 0x9e3779b97f4a7c15
		z := (state ^ state>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		i, _ := bits.Mul64(z^z>>31, uint64(len(table)))
		table[i]++
	}
	return state
}

// race returns the mean seconds that each of two jobs took.
func race(b *testing.B, first, second func()) (float64, float64) {
	var spent [2]time.Duration
	first()
	second()
	for b.Loop() {
		for i, job := range [...]func(){first, second} {
			start := time.Now()
			job()
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(0, "ns/op")
	return spent[0].Seconds() / float64(b.N), spent[1].Seconds() / float64(b.N)
}

// trialBlock returns a job that runs a block of new trials, judged and counted as in a check.
func trialBlock(b *testing.B, cfg model.Config, s model.Strategy) (job func(), trials int64) {
	return trialBlockOn(b, model.NewExecution, cfg, s)
}

func trialBlockOn(b *testing.B, engine func(*model.Protocol) *model.Execution, cfg model.Config, s model.Strategy) (job func(), trials int64) {
	p, err := model.New(cfg, model.Rules{})
	require.NoError(b, err)
	x, judge, counts, choices := engine(p), new(properties.Judge), measure.NewCounts(), Choices(1, s, 0)
	trials = max(1, int64(2_000_000/(cfg.N*cfg.Q)))
	return func() {
		for range trials {
			choices.Trial++
			if x.Run(b.Context(), s, choices) != nil {
				b.Fatal("trial", choices.Trial, "failed")
			}
			measure.Count(counts, p, x, judge.Facts(x))
		}
	}, trials
}

func BenchmarkAgainstBareLoop(b *testing.B) {
	for _, n := range []int{6, 1000, 100_000} {
		cfg := model.Default(n)
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) { raceBareLoop(b, cfg) })
		cfg.Alarm = true
		b.Run(fmt.Sprintf("n=%d,alarm", n), func(b *testing.B) { raceBareLoop(b, cfg) })
	}
}

func raceBareLoop(b *testing.B, cfg model.Config) {
	table := make([]uint32, cfg.N)
	var state uint64
	job, trials := trialBlock(b, cfg, nil)
	ours, loop := race(b, job, func() {
		for range trials {
			state = bare(table, cfg.Q, state)
		}
	})
	b.ReportMetric(float64(trials)/ours, "executions/s")
	b.ReportMetric(loop/ours, "of-bare-rate")
}

func BenchmarkTenTimesTheAgents(b *testing.B) {
	for n := 100; n <= 1_000_000; n *= 10 {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			small, large := model.Default(n/10), model.Default(n)
			fewer, fewerTrials := trialBlock(b, small, nil)
			more, moreTrials := trialBlock(b, large, nil)
			before, after := race(b, fewer, more)
			before /= float64(fewerTrials) * float64(small.N*small.Q)
			after /= float64(moreTrials) * float64(large.N*large.Q)
			b.ReportMetric(1e9*after, "ns/vote")
			b.ReportMetric(after/before, "times-predicted")
		})
	}
}

func BenchmarkCoalition(b *testing.B) {
	for _, t := range []int{1, 37, 256} {
		cfg := model.Default(1024)
		cfg.Coalition, cfg.Colors = t, []model.Group{{Name: "red", Count: t}, {Name: "blue", Count: cfg.N - t}}
		strategies, err := strategy.Parse("all", cfg)
		require.NoError(b, err)
		for _, s := range strategies {
			b.Run(fmt.Sprintf("t=%d/%s", t, s.Name()), func(b *testing.B) {
				cooperative, _ := trialBlock(b, cfg, nil)
				deviating, _ := trialBlock(b, cfg, s)
				base, cost := race(b, cooperative, deviating)
				b.ReportMetric(cost/base, "times-cooperative")
			})
		}
	}
}

func BenchmarkSecondCore(b *testing.B) {
	on := func(workers int) func() {
		return func() {
			job := properties.Job{Config: model.Default(1000), Strategies: []model.Strategy{}, Workers: workers}
			_, err := Check(b.Context(), job, Options{Trials: 5000})
			require.NoError(b, err)
		}
	}
	one, two := race(b, on(1), on(2))
	b.ReportMetric(one/two, "speed-up")
}

func BenchmarkDefinition(b *testing.B) {
	cfg := model.Default(1000)
	fast, trials := trialBlock(b, cfg, nil)
	definition, _ := trialBlockOn(b, model.NewDefinition, cfg, nil)
	quick, plain := race(b, fast, definition)
	b.ReportMetric(float64(trials)/plain, "executions/s")
	b.ReportMetric(plain/quick, "times-fast-path")
}

// BenchmarkSparseGraph divides time and memory by n·q plus the edges, at n = 100,000 and at a tenth of that.
func BenchmarkSparseGraph(b *testing.B) {
	live := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc)
	}
	var jobs [2]func()
	var work, bytes [2]float64
	for i, n := range []int{10_000, 100_000} {
		cfg, before := model.Default(n), live()
		cfg.Graph = &model.Graph{Name: "regular:8"}
		job, trials := trialBlock(b, cfg, nil)
		job()
		size := float64(n*cfg.Q + 4*n)
		jobs[i], work[i], bytes[i] = job, size*float64(trials), (live()-before)/size
		if i == 1 {
			defer b.ReportMetric(bytes[i]*size/(1<<20), "MiB/worker")
		}
	}
	small, large := race(b, jobs[0], jobs[1])
	b.ReportMetric(large/work[1]/(small/work[0]), "time-times-predicted")
	b.ReportMetric(bytes[1]/bytes[0], "memory-times-predicted")
}
