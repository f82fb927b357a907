package trials

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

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
	inUse := int64(heap.Sys - heap.HeapIdle)
	room := readRoom(os.DirFS("/"), int64(heap.HeapIdle), int64(heap.HeapIdle-heap.HeapReleased))
	room.slowsAt(goMemLimit, inUse)
	if room.fast < allWorkersBytes+spareBytes {
		// Left alone, the collector lets garbage double the heap.
		lowerCollectorLimit(inUse + max(room.fast-spareBytes, bytesEach))
	}
	return room.fit(workers, bytesEach)
}

// goMemLimit is what GOMEMLIMIT says, before Afford lowers it.
var goMemLimit = debug.SetMemoryLimit(-1)

func lowerCollectorLimit(bytes int64) {
	current := debug.SetMemoryLimit(-1) // this only reads it
	debug.SetMemoryLimit(min(current, bytes))
}

// room is how many more bytes the process may take.
type room struct {
	fast   int64  // past this it is throttled, or swaps
	most   int64  // past this it is killed
	source string // of the limit that sets most
}

// slowsAt heeds a soft limit, of which some is used already. One below 0 is none.
func (r *room) slowsAt(allowed, used int64) {
	if allowed >= 0 {
		r.fast = min(r.fast, bytesLeft(allowed, used))
	}
}

// endsAt heeds a hard limit in the same way.
func (r *room) endsAt(source string, allowed, used int64) {
	r.slowsAt(allowed, used)
	if allowed >= 0 && bytesLeft(allowed, used) < r.most {
		r.most = bytesLeft(allowed, used)
		r.source = source
	}
}

// Idle pages that were never touched are not resident, so what is used can come out below 0.
func bytesLeft(allowed, used int64) int64 { return allowed - max(used, 0) }

// fit returns how many of the workers there is room for. One may run even if that is slow.
func (r room) fit(workers int, bytesEach int64) (int, error) {
	if needed := bytesEach + spareBytes; needed > r.most {
		const format = "%w: the check needs about %s, and %s leaves %s: allow more, or use a smaller n or q"
		return 0, fmt.Errorf(format, ErrMemory, sizeText(needed), r.source, sizeText(max(r.most, 0)))
	}
	available := min(r.fast-spareBytes, allWorkersBytes)
	affordable := max(1, available/bytesEach)
	return int(min(int64(workers), affordable)), nil
}

func sizeText(bytes int64) string { return words.Bytes(8 * float64(bytes)) }
