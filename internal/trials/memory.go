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
	workersBytes = 8 << 30   // all workers together stay below this, unless there is only one
	spareBytes   = 96 << 20  // for the runtime, which grows its heap in steps of 64 MiB
	largeBytes   = 128 << 20 // beside an execution of this size, a collection takes little time
	smallBytes   = 16 << 20  // so little is not worth a look at the limits
)

// ErrMemory is in the error for an instance that does not fit.
var ErrMemory = errors.New("not enough memory")

// Afford returns how many of the workers, each of so many bytes, may run at once.
// Go cannot recover once memory runs out, so it heeds the limits that Linux sets.
func Afford(workers int, each int64) (int, error) {
	if int64(workers)*each <= smallBytes {
		return workers, nil
	}
	runtime.GC() // so that what earlier executions held is used again
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	tightest := room(os.DirFS("/"), int64(heap.HeapIdle), int64(heap.HeapIdle-heap.HeapReleased))
	if tightest.bytes < workersBytes+spareBytes {
		// Left alone, the collector lets garbage double the heap.
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(heap.Sys-heap.HeapIdle)+max(tightest.bytes-spareBytes, each)))
	}
	return tightest.fit(workers, each)
}

// limit is how many more bytes the process may take, and what says so.
type limit struct {
	bytes int64
	by    string
}

func (l limit) fit(workers int, each int64) (int, error) {
	if each+spareBytes > l.bytes {
		return 0, fmt.Errorf("%w: the check needs about %s, and %s leaves %s: allow more, or use a smaller n or q",
			ErrMemory, words.Bytes(8*float64(each+spareBytes)), l.by, words.Bytes(8*float64(max(l.bytes, 0))))
	}
	return int(min(int64(workers), max(1, min(l.bytes-spareBytes, workersBytes)/each))), nil
}

// room returns the tightest limit. Of the address space and the resident memory
// that the process has, so many bytes are idle and can be used again.
func room(root fs.FS, idleSpace, idleResident int64) limit {
	used := func(field string) int64 { return max(0, number(root, "proc/self/status", field)) << 10 }
	tightest, resident := limit{bytes: math.MaxInt64}, used("VmRSS:")-idleResident
	heed := func(by string, most, used int64) {
		// Idle pages that were never touched are not resident, so what is used can come out below 0.
		if used = max(used, 0); most >= 0 && most-used < tightest.bytes {
			tightest = limit{most - used, by}
		}
	}
	heed("ulimit -v", number(root, "proc/self/limits", "Max address space"), used("VmSize:")-idleSpace)
	heed("ulimit -d", number(root, "proc/self/limits", "Max data size"), used("VmData:")-idleSpace)
	heed("this machine", (number(root, "proc/meminfo", "MemTotal:")+max(0, number(root, "proc/meminfo", "SwapTotal:")))<<10, resident)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes" // version 1
		} else if controllers != "" {
			continue
		}
		// Slurm sets the limit on the job, above the group of the task. A container sees its own at the top.
		for group, last := path.Join("/", group), ""; group != last; group, last = path.Dir(group), group {
			heed("the limit on this job or container", number(root, path.Join(mount, group, file), ""), resident)
		}
	}
	return tightest
}

// number returns the one that follows a prefix in a file, or -1 if there is none, as with "unlimited".
func number(root fs.FS, file, prefix string) int64 {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			first, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			if value, err := strconv.ParseInt(first, 10, 64); err == nil {
				return value
			}
		}
	}
	return -1
}
