package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
)

// version is set by the release script. Other builds report what Go recorded.
var version string

var versionCommand = command{
	name:     "version",
	summary:  "report the build",
	examples: []string{"check version"},
	define:   func(*flagSet) action { return printVersion },
}

func printVersion(_ context.Context, c console, _ []string) (int, error) {
	recorded := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok {
		recorded = info.Main.Version
	}
	return exitOK, c.print(fmt.Sprintf("check (fairgossip) %s, built with %s for %s/%s\n",
		cmp.Or(version, recorded), runtime.Version(), runtime.GOOS, runtime.GOARCH))
}
