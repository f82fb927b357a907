package prism

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/fairgossip/fairgossip/model"
)

// BenchmarkAgainstPRISM times both programs on the cooperative run at n = 3, as
// whole processes and in turn. Exporting the model is not counted against PRISM.
func BenchmarkAgainstPRISM(b *testing.B) {
	requirePRISM(b)
	cfg := model.Default(3)
	modelFile, _ := writeFiles(b, cfg)
	prismArgs := forwards(cfg, modelFile)
	// Windows needs the suffix, and other systems do not mind it.
	check := filepath.Join(b.TempDir(), "check.exe")
	run(b, "go", "build", "-o", check, "github.com/fairgossip/fairgossip/cmd/check")
	checkArgs := []string{"-n", "3", "-exhaustive", "-coalition", "0", "-out"}

	// One run of each warms the file cache, and shows that PRISM does solve the instance.
	assertNineDigits(b, ours(b, cfg), finalStates(b, cfg, run(b, "prism", prismArgs...)))
	run(b, check, append(checkArgs, b.TempDir())...)

	var prismTime, checkTime time.Duration
	for b.Loop() {
		prismTime += wallTime(b, "prism", prismArgs)
		checkTime += wallTime(b, check, append(checkArgs, b.TempDir())) // a new folder, so that it writes its traces
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1000*prismTime.Seconds()/float64(b.N), "prism-ms")
	b.ReportMetric(1000*checkTime.Seconds()/float64(b.N), "check-ms")
	b.ReportMetric(float64(prismTime)/float64(checkTime), "prism/check")
}

func wallTime(b *testing.B, program string, args []string) time.Duration {
	b.Helper()
	start := time.Now()
	run(b, program, args...)
	return time.Since(start)
}
