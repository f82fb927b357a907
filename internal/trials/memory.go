package trials

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

const (
	allWorkersBytes = 8 << 30  // all workers together stay below this, unless there is only one
	spareBytes      = 96 << 20 // for the runtime, which grows its heap in steps of 64 MiB
	negligibleBytes = 16 << 20 // so little is not worth a look at the limits
)

// ErrMemory is in the error for an instance that does not fit.
var ErrMemory = errors.New("not enough memory")

// Afford returns how many of the workers, each of so many bytes, may run at once.
// Go cannot recover once memory runs out, so it heeds the limits that Linux sets.
func Afford(workers int, bytesEach int64) (int, error) {
	if int64(workers)*bytesEach <= negligibleBytes {
		return workers, nil
	}
	runtime.GC() // so that what earlier executions held is used again
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	tightest := tightestLimit(os.DirFS("/"), int64(heap.HeapIdle), int64(heap.HeapIdle-heap.HeapReleased))
	if tightest.bytes < allWorkersBytes+spareBytes {
		// Left alone, the collector lets garbage double the heap.
		inUse := int64(heap.Sys - heap.HeapIdle)
		lowerCollectorLimit(inUse + max(tightest.bytes-spareBytes, bytesEach))
	}
	return tightest.fit(workers, bytesEach)
}

func lowerCollectorLimit(bytes int64) {
	current := debug.SetMemoryLimit(-1) // this only reads it
	debug.SetMemoryLimit(min(current, bytes))
}

// limit is how many more bytes the process may take, and what says so.
type limit struct {
	bytes  int64
	source string
}

// fit returns how many of the workers the limit allows.
func (l limit) fit(workers int, bytesEach int64) (int, error) {
	if needed := bytesEach + spareBytes; needed > l.bytes {
		const format = "%w: the check needs about %s, and %s leaves %s: allow more, or use a smaller n or q"
		return 0, fmt.Errorf(format, ErrMemory, sizeText(needed), l.source, sizeText(max(l.bytes, 0)))
	}
	available := min(l.bytes-spareBytes, allWorkersBytes)
	affordable := max(1, available/bytesEach)
	return int(min(int64(workers), affordable)), nil
}

func sizeText(bytes int64) string { return words.Bytes(8 * float64(bytes)) }

// tighten heeds another limit, of which some is used already. One below 0 is none.
func (l *limit) tighten(source string, allowed, used int64) {
	// Idle pages that were never touched are not resident, so what is used can come out below 0.
	left := allowed - max(used, 0)
	if allowed >= 0 && left < l.bytes {
		*l = limit{bytes: left, source: source}
	}
}

// tightestLimit reads Linux's limits from the file system at root. Of the address space and
// the resident memory that the process has, so many bytes are idle and can be used again.
func tightestLimit(root fs.FS, idleSpace, idleResident int64) limit {
	const kB = 1 << 10
	used := func(field string) int64 { return max(0, readNumber(root, "proc/self/status", field)) * kB }
	ulimit := func(name string) int64 { return readNumber(root, "proc/self/limits", name) }
	resident := used("VmRSS:") - idleResident
	ram := readNumber(root, "proc/meminfo", "MemTotal:") * kB
	swap := max(0, readNumber(root, "proc/meminfo", "SwapTotal:")) * kB

	tightest := limit{bytes: math.MaxInt64}
	tightest.tighten("ulimit -v", ulimit("Max address space"), used("VmSize:")-idleSpace)
	tightest.tighten("ulimit -d", ulimit("Max data size"), used("VmData:")-idleSpace)
	tightest.tighten("this machine", ram+swap, resident)
	for _, file := range cgroupLimitFiles(root) {
		tightest.tighten("the limit on this job or container", readNumber(root, file, ""), resident)
	}
	return tightest
}

// cgroupLimitFiles lists the files that may hold a memory limit on the process's control groups.
func cgroupLimitFiles(root fs.FS) []string {
	var files []string
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // other systems have none
	for line := range strings.Lines(string(groups)) {
		// A line is "id:controllers:group". Version 2 names no controllers.
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		// Slurm sets the limit on the job, above the group of the task. A container sees its own at the top.
		for _, dir := range withAncestors(group) {
			if controllers == "" {
				files = append(files, path.Join("sys/fs/cgroup", dir, "memory.max"))
			} else if slices.Contains(strings.Split(controllers, ","), "memory") {
				files = append(files, path.Join("sys/fs/cgroup/memory", dir, "memory.limit_in_bytes"))
			}
		}
	}
	return files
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
