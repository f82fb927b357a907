//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os/exec"
	"runtime"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// stuckMain stands for a run whose rule never returns. It says when it is ready, and when it is asked to stop.
func stuckMain() {
	ctx := interruptible()
	fmt.Println("ready")
	<-ctx.Done()
	fmt.Println("asked")
	for {
		runtime.Gosched()
	}
}

func init() { programs["stuck-check"] = stuckMain }

func TestASecondSignalEndsTheProcess(t *testing.T) {
	for _, pair := range [][2]syscall.Signal{
		{syscall.SIGINT, syscall.SIGINT}, {syscall.SIGTERM, syscall.SIGTERM}, {syscall.SIGTERM, syscall.SIGINT},
	} {
		// A script starts a background job with Ctrl-C ignored, as this does.
		cmd := exec.CommandContext(t.Context(), "sh", "-c", "trap '' INT; exec stuck-check")
		stdout, err := cmd.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		lines := bufio.NewScanner(stdout)
		for _, signal := range pair {
			require.True(t, lines.Scan())
			require.NoError(t, cmd.Process.Signal(signal))
		}
		require.Error(t, cmd.Wait())
		assert.Equal(t, 128+int(pair[1]), cmd.ProcessState.ExitCode())
	}
}
