package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/fairgossip/fairgossip/internal/conform/process"
)

// interruptible returns a context that ends at the first Ctrl-C or SIGTERM, so that
// a run can stop and save its work. The second ends the process, whatever it is doing.
func interruptible() context.Context {
	// Both signals are caught. Left to the system, the second would be lost if it came
	// at once, or if the process was started with it ignored, as in a script's background.
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		second := <-signals
		process.KillAll()
		os.Exit(exitSignalled(second))
	}()
	return ctx
}

// exitSignalled is the code that a shell gives a process which a signal has ended.
func exitSignalled(s os.Signal) int {
	const base = 128
	number, _ := s.(syscall.Signal)
	return base + int(number)
}
