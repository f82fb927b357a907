package trials

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheTightestLimitIsFound(t *testing.T) {
	const mib = 1 << 20
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"another system": {nil, math.MaxInt64},
		"the machine":    {map[string]string{"proc/meminfo": "MemTotal:   409600 kB\nSwapTotal: 102400 kB\n"}, 490 * mib},
		"ulimit -v":      {map[string]string{"proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  1572864000  unlimited  bytes\n"}, 520 * mib},
		"ulimit -d":      {map[string]string{"proc/self/limits": "Max data size  209715200  unlimited  bytes\nMax address space  unlimited  unlimited  bytes\n"}, 120 * mib},
		"a Slurm job, version 2": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "314572800\n",
		}, 290 * mib},
		"a container, version 1": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/other\n4:memory:/docker/a\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "209715200\n",
			"sys/fs/cgroup/other/memory.max":             "1\n",
		}, 190 * mib},
	} {
		root := fstest.MapFS{"proc/self/status": {Data: []byte("VmSize:\t 1024000 kB\nVmRSS:\t   15360 kB\nVmData:\t  102400 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, c.want, tightestLimit(root, 20*mib, 5*mib).bytes, name)
	}
}

func TestAGroupWithNoLimitHasRoom(t *testing.T) {
	root := fstest.MapFS{
		"proc/self/cgroup":                           {Data: []byte("4:memory:/\n")},
		"sys/fs/cgroup/memory/memory.limit_in_bytes": {Data: []byte("9223372036854771712\n")},
	}
	assert.Greater(t, tightestLimit(root, 1<<30, 1<<30).bytes, int64(1<<60))
}

func TestWorkersFitTheLimit(t *testing.T) {
	for bytes, want := range map[int64]int{math.MaxInt64: 8, 3500e6: 3, 1200e6: 1} {
		workers, err := limit{bytes: bytes}.fit(64, 1e9)
		require.NoError(t, err)
		assert.Equal(t, want, workers)
	}
	_, err := limit{900e6, "ulimit -v"}.fit(2, 1e9)
	require.ErrorIs(t, err, ErrMemory)
	assert.ErrorContains(t, err, "needs about 1.1 GB, and ulimit -v leaves 900 MB")
}
