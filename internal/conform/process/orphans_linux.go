package process

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// adoptOrphans makes us the parent of any descendant whose own parent ends, so
// that one which leaves its group can still be found. If we are killed, so is the child.
func adoptOrphans(child *syscall.SysProcAttr) {
	child.Pdeathsig = syscall.SIGKILL
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, the group is still ended
}

// killOrphans ends those that we have adopted. Each may leave us children of its own.
func killOrphans() {
	const generations = 100
	for range generations {
		killed := 0
		for _, pid := range childrenInOtherSessions() {
			if unix.Kill(pid, unix.SIGKILL) == nil {
				_, _ = unix.Wait4(pid, nil, 0, nil)
				killed++
			}
		}
		if killed == 0 {
			return
		}
	}
}

// childrenInOtherSessions leaves out any child that was not started by this package, as that shares our session.
func childrenInOtherSessions() []int {
	ours, _ := unix.Getsid(0)
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	var pids []int
	for _, path := range lists {
		list, _ := os.ReadFile(path)
		for word := range strings.FieldsSeq(string(list)) {
			pid, _ := strconv.Atoi(word)
			session, err := unix.Getsid(pid)
			if err == nil && session != ours {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}
