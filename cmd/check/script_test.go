package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/slow"
)

// programs are on the PATH of the tests.
var programs = map[string]func(){"check": main, "signalled-check": signalledMain}

func TestMain(m *testing.M) { testscript.Main(m, programs) }

// signalledMain is main, but once run.json has new content the process sends itself the signal in its first argument.
func signalledMain() {
	number, _ := strconv.Atoi(os.Args[1])
	os.Args = slices.Delete(os.Args, 1, 2)
	before, _ := os.ReadFile("run.json")
	ctx, c := interruptible(), terminal()
	c.step = func() {
		if now, _ := os.ReadFile("run.json"); !bytes.Equal(now, before) && ctx.Err() == nil {
			self, _ := os.FindProcess(os.Getpid())
			if self.Signal(syscall.Signal(number)) == nil {
				<-ctx.Done()
			}
		}
	}
	os.Exit(c.run(ctx, os.Args[1:]))
}

// inProcess runs a command line. If ctx ends, it is interrupted.
func inProcess(ctx context.Context, step func(), args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	code = console{stdout: &out, stderr: &errs, step: step}.run(ctx, args)
	return code, out.String(), errs.String()
}

func TestScripts(t *testing.T) { runScripts(t, "script") }

func TestSlowScripts(t *testing.T) {
	slow.Skip(t)
	runScripts(t, "slow")
}

// runScripts runs the commands in a folder of testdata. $ROOT is the repository.
func runScripts(t *testing.T, folder string) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	testscript.RunT(serial{t}, testscript.Params{
		Dir:   filepath.Join(root, "cmd", "check", "testdata", folder),
		Setup: func(env *testscript.Env) error { env.Setenv("ROOT", root); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "refuses": refuses, "field": field, "samejson": sameJSON,
			"keepsjson": keepsJSON, "keepscsv": keepsCSV,
		},
	})
}

// serial runs one script at a time, as they share the working folder of this process.
type serial struct{ *testing.T }

func (serial) Parallel()     {}
func (serial) Verbose() bool { return testing.Verbose() }
func (s serial) Run(name string, f func(testscript.T)) {
	s.T.Run(name, func(t *testing.T) { f(serial{t}) })
}

// wanting runs check, and wants an exit code. It does so in this process, which examines the
// model once and not for every line. A line that needs a process of its own uses exec.
func wanting(ts *testscript.TestScript, want string, args []string) (stdout, stderr string) {
	home, err := os.Getwd()
	ts.Check(cmp.Or(err, os.Chdir(ts.MkAbs("."))))
	defer func() { ts.Check(os.Chdir(home)) }()
	code, stdout, stderr := inProcess(context.Background(), nil, args...)
	fmt.Fprint(ts.Stdout(), stdout)
	fmt.Fprint(ts.Stderr(), stderr)
	if strconv.Itoa(code) != want {
		ts.Fatalf("exit code %d, want %s\n%s%s", code, want, stdout, stderr)
	}
	return stdout, stderr
}

// exits CODE ARGS... runs check, and wants that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) { wanting(ts, args[0], args[1:]) }

// refuses CAUSE ARGS... wants exit code 2, no output, and one line of error that holds CAUSE.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	stdout, stderr := wanting(ts, "2", args[1:])
	if stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, args[0]) {
		ts.Fatalf("want only one line of error, with %q; got %q", args[0], stderr)
	}
}

// TestTheProcessExitsWithTheCode covers what the scripts leave out by running in this process.
func TestTheProcessExitsWithTheCode(t *testing.T) {
	for code, line := range []string{"replay honest", "replay drop-all", "-n 1", "-n 4 -coalition 0 -trials 1"} {
		cmd := exec.CommandContext(t.Context(), "check", strings.Fields(line)...)
		cmd.Dir = t.TempDir()
		_ = cmd.Run() // the code says how it went
		require.Equal(t, code, cmd.ProcessState.ExitCode(), line)
	}
}

// field FILE PATH WANT compares the JSON value at a path such as attacks.0.strategy.
// With WANT as =NAME, it sets the variable NAME instead.
func field(ts *testscript.TestScript, _ bool, args []string) {
	value := readJSON(ts, args[0])
	for key := range strings.SplitSeq(args[1], ".") {
		switch v := value.(type) {
		case map[string]any:
			value = v[key]
		case []any:
			i, err := strconv.Atoi(key)
			if ts.Check(err); i >= len(v) {
				ts.Fatalf("%s: no element %d", args[1], i)
			}
			value = v[i]
		default:
			ts.Fatalf("%s: no %s", args[1], key)
		}
	}
	if name, ok := strings.CutPrefix(args[2], "="); ok {
		ts.Setenv(name, fmt.Sprint(value))
	} else if fmt.Sprint(value) != args[2] {
		ts.Fatalf("%s is %v, want %s", args[1], value, args[2])
	}
}

// samejson A B compares two results, apart from timing.
func sameJSON(ts *testscript.TestScript, neg bool, args []string) {
	a, b := readJSON(ts, args[0]), readJSON(ts, args[1])
	delete(a.(map[string]any), "timing")
	delete(b.(map[string]any), "timing")
	if reflect.DeepEqual(a, b) == neg {
		ts.Fatalf("%s and %s: equal is %v", args[0], args[1], neg)
	}
}

// keepsjson NEW OLD wants NEW to have every field of OLD, apart from timing, with the same value.
// A list of witnesses may end in a new one of two leaders, and a best cheat
// without a ceiling may have gained one, or the cause why there is none.
func keepsJSON(ts *testscript.TestScript, _ bool, args []string) {
	now, old := readJSON(ts, args[0]), readJSON(ts, args[1])
	delete(old.(map[string]any), "timing")
	keeps(ts, args[0], now, old)
}

func keeps(ts *testscript.TestScript, path string, now, old any) {
	switch old := old.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		if ceiling, isBestCheat := old["ceiling"]; isBestCheat && ceiling == nil {
			delete(old, "ceiling")
			delete(old, "detail")
		}
		for key, value := range old {
			if _, ok := fields[key]; !ok {
				ts.Fatalf("%s has lost %s", path, key)
			}
			keeps(ts, path+"."+key, fields[key], value)
		}
	case []any:
		items, _ := now.([]any)
		if len(items) == len(old)+1 && isWitnessOfTwoLeaders(items[len(old)]) {
			items = items[:len(old)]
		}
		if len(items) != len(old) {
			ts.Fatalf("%s has %d elements, want %d", path, len(items), len(old))
		}
		for i, value := range old {
			keeps(ts, path+"."+strconv.Itoa(i), items[i], value)
		}
	default:
		if now != old {
			ts.Fatalf("%s is %v, want %v", path, now, old)
		}
	}
}

func isWitnessOfTwoLeaders(item any) bool {
	fields, _ := item.(map[string]any)
	return fields["risk"] == "disagreement" && fields["trace"] != nil
}

// keepscsv NEW OLD is keepsjson for a sweep's CSV. NEW may have more columns at its end.
func keepsCSV(ts *testscript.TestScript, _ bool, args []string) {
	read := func(file string) [][]string {
		rows, err := csv.NewReader(strings.NewReader(ts.ReadFile(file))).ReadAll()
		ts.Check(err)
		return rows
	}
	now, old := read(args[0]), read(args[1])
	ceiling := slices.Index(old[0], "ceiling")
	detail := slices.Index(old[0], "best_cheat_detail")
	extends := func(now, old []string) bool {
		if old[ceiling] == "" {
			old[ceiling] = now[ceiling]
			old[detail] = now[detail]
		}
		return slices.Equal(now[:len(old)], old)
	}
	if !slices.EqualFunc(now, old, extends) {
		ts.Fatalf("%s does not begin each row as %s does", args[0], args[1])
	}
}

func readJSON(ts *testscript.TestScript, file string) (value any) {
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(file)))
	decoder.UseNumber()
	ts.Check(decoder.Decode(&value))
	return value
}
