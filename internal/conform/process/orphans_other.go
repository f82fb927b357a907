//go:build unix && !linux

package process

import "syscall"

// Only Linux can hand us a descendant that has left its process group. Elsewhere such a one lives on.

func adoptOrphans(*syscall.SysProcAttr) {}

func killOrphans() {}
