package trials

import (
	"math"
	"runtime/debug"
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
		"a busy machine": {map[string]string{
			"proc/meminfo": "MemTotal: 8192000 kB\nMemAvailable: 512000 kB\nSwapTotal: 102400 kB\nSwapFree: 10240 kB\n",
		}, 515 * mib},
		"a container that is nearly full": {map[string]string{
			"proc/self/cgroup":             "0::/\n",
			"sys/fs/cgroup/memory.max":     "1048576000\n",
			"sys/fs/cgroup/memory.current": "943718400\n",
		}, 105 * mib},
		"a container full of cached files, version 1": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1048576000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "943718400\n",
			"sys/fs/cgroup/memory/memory.stat":           "active_file 1\ntotal_inactive_file 524288000\ntotal_active_file 104857600\n",
		}, 705 * mib},
	} {
		root := fstest.MapFS{"proc/self/status": {Data: []byte("VmSize:\t 1024000 kB\nVmRSS:\t   15360 kB\nVmData:\t  102400 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, c.want, readRoom(root, 20*mib, 5*mib).most, name)
	}
}

func TestAGroupWithNoLimitHasRoom(t *testing.T) {
	root := fstest.MapFS{
		"proc/self/cgroup":                           {Data: []byte("4:memory:/\n")},
		"sys/fs/cgroup/memory/memory.limit_in_bytes": {Data: []byte("9223372036854771712\n")},
	}
	assert.Greater(t, readRoom(root, 1<<30, 1<<30).fast, int64(1<<60))
}

func TestWorkersFitTheLimit(t *testing.T) {
	for bytes, want := range map[int64]int{math.MaxInt64: 8, 3500e6: 3, 1200e6: 1} {
		workers, err := room{fast: bytes, most: bytes}.fit(64, 1e9)
		require.NoError(t, err)
		assert.Equal(t, want, workers)
	}
	_, err := room{900e6, 900e6, "ulimit -v"}.fit(2, 1e9)
	require.ErrorIs(t, err, ErrMemory)
	assert.ErrorContains(t, err, "needs about 1.1 GB, and ulimit -v leaves 900 MB")
}

func TestASoftLimitTakesWorkersButRefusesNothing(t *testing.T) {
	for name, files := range map[string]fstest.MapFS{
		"memory.high": {
			"proc/self/cgroup":             {Data: []byte("0::/\n")},
			"sys/fs/cgroup/memory.high":    {Data: []byte("3000000000\n")},
			"sys/fs/cgroup/memory.current": {Data: []byte("500000000\n")},
		},
		"swap": {"proc/meminfo": {Data: []byte("MemAvailable: 2400000 kB\nSwapFree: 64000000 kB\n")}},
	} {
		for bytesEach, want := range map[int64]int{1e9: 2, 4e9: 1} {
			workers, err := readRoom(files, 0, 0).fit(64, bytesEach)
			require.NoError(t, err, name)
			assert.Equal(t, want, workers, name)
		}
	}
}

func TestGOMEMLIMITTakesWorkers(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	defer func(old int64) { goMemLimit = old }(goMemLimit)
	goMemLimit = spareBytes
	workers, err := Afford(8, 10<<20)
	require.NoError(t, err)
	assert.Equal(t, 1, workers)
}
