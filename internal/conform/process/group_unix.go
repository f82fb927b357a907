//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

// group is a process group, by the id of its leader.
type group int

// startGroup gives the program a session of its own. Ctrl-C then reaches
// only us, so a program that it ended is not taken for one that gave up.
func startGroup(cmd *exec.Cmd) (group, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	adoptOrphans(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	return group(cmd.Process.Pid), nil
}

func (g group) kill() {
	_ = syscall.Kill(-int(g), syscall.SIGKILL) // it fails if all have ended
}
