package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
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
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"check": main, "signalled-check": signalledMain})
}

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

// TestScripts runs the commands in testdata/script. $ROOT is the repository.
func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir:   "testdata/script",
		Setup: func(env *testscript.Env) error { env.Setenv("ROOT", root); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "refuses": refuses, "field": field, "samejson": sameJSON,
		},
	})
}

// exits CODE ARGS... runs check, and wants that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec("check", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	stdout, stderr := ts.ReadFile("stdout"), ts.ReadFile("stderr")
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s\n%s%s", code, args[0], stdout, stderr)
	}
}

// refuses CAUSE ARGS... wants exit code 2, no output, and one line of error that holds CAUSE.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	exits(ts, false, append([]string{"2"}, args[1:]...))
	stderr := ts.ReadFile("stderr")
	if ts.ReadFile("stdout") != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, args[0]) {
		ts.Fatalf("want only one line of error, with %q; got %q", args[0], stderr)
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

func readJSON(ts *testscript.TestScript, file string) (value any) {
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(file)))
	decoder.UseNumber()
	ts.Check(decoder.Decode(&value))
	return value
}
