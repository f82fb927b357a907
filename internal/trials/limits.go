package trials

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// readRoom reads Linux's limits from the file system at root. Of the address space and
// the resident memory that the process has, so many bytes are idle and can be used again.
func readRoom(root fs.FS, idleSpace, idleResident int64) room {
	const kB = 1 << 10
	used := func(field string) int64 { return max(0, readNumber(root, "proc/self/status", field)) * kB }
	ulimit := func(name string) int64 { return readNumber(root, "proc/self/limits", name) }
	machine := func(field string) int64 { return readNumber(root, "proc/meminfo", field) * kB }
	resident := used("VmRSS:") - idleResident

	r := room{fast: math.MaxInt64, most: math.MaxInt64}
	r.endsAt("ulimit -v", ulimit("Max address space"), used("VmSize:")-idleSpace)
	r.endsAt("ulimit -d", ulimit("Max data size"), used("VmData:")-idleSpace)
	r.endsAt("this machine", machine("MemTotal:")+max(0, machine("SwapTotal:")), resident)
	if available := machine("MemAvailable:"); available >= 0 {
		r.slowsAt(available+idleResident, 0)
		r.endsAt("what else runs on this machine", available+idleResident+max(0, machine("SwapFree:")), 0)
	}
	for _, group := range cgroups(root) {
		usedByAll := max(resident, group.used(root)-idleResident)
		r.slowsAt(group.read(root, "memory.high", ""), usedByAll)
		r.endsAt("the limit on this job or container", group.read(root, group.limitFile, ""), usedByAll)
	}
	return r
}

// cgroup is a control group that the process is in. Its two versions name things differently.
type cgroup struct {
	dir                  string
	limitFile, usageFile string
	statPrefix           string
}

func (g cgroup) read(root fs.FS, file, prefix string) int64 {
	return readNumber(root, path.Join(g.dir, file), prefix)
}

// used is what all the group's processes hold, apart from cached files, which the kernel drops when it needs room.
func (g cgroup) used(root fs.FS) int64 {
	used := g.read(root, g.usageFile, "")
	for _, cache := range []string{"active_file ", "inactive_file "} {
		used -= max(0, g.read(root, "memory.stat", g.statPrefix+cache))
	}
	return used
}

// cgroups lists those that may set a limit on the memory of the process.
func cgroups(root fs.FS) []cgroup {
	var groups []cgroup
	listing, _ := fs.ReadFile(root, "proc/self/cgroup") // other systems have none
	for line := range strings.Lines(string(listing)) {
		// A line is "id:controllers:group". Version 2 names no controllers.
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		// Slurm sets the limit on the job, above the group of the task. A container sees its own at the top.
		for _, dir := range withAncestors(group) {
			if controllers == "" {
				groups = append(groups, cgroup{
					dir:       path.Join("sys/fs/cgroup", dir),
					limitFile: "memory.max",
					usageFile: "memory.current",
				})
			} else if slices.Contains(strings.Split(controllers, ","), "memory") {
				groups = append(groups, cgroup{
					dir:        path.Join("sys/fs/cgroup/memory", dir),
					limitFile:  "memory.limit_in_bytes",
					usageFile:  "memory.usage_in_bytes",
					statPrefix: "total_",
				})
			}
		}
	}
	return groups
}

// withAncestors returns a folder and all those above it.
func withAncestors(dir string) []string {
	var dirs []string
	for dir = path.Join("/", dir); dir != "/"; dir = path.Dir(dir) {
		dirs = append(dirs, dir)
	}
	return append(dirs, "/")
}

// readNumber returns the number that follows a prefix in a file, or -1 if there is none, as with "unlimited".
func readNumber(root fs.FS, file, prefix string) int64 {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		rest, ok := strings.CutPrefix(line, prefix)
		if !ok {
			continue
		}
		firstWord, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
		if value, err := strconv.ParseInt(firstWord, 10, 64); err == nil {
			return value
		}
	}
	return -1
}
