package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/metrics"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"golang.org/x/sys/unix"
)

// room is what the tightest cap leaves to Go's runtime: that of the cgroup, of
// ulimit -v or of ulimit -d.
func room() (bytes int64, capped bool) {
	least := uint64(math.MaxInt64)
	if limit, capped := cgroupCap(); capped {
		least = min(least, limit)
	}
	addresses, data := mapped()
	own := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(own)
	for resource, taken := range map[int]uint64{unix.RLIMIT_AS: addresses, unix.RLIMIT_DATA: data} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur > taken && limit.Cur < math.MaxInt64 {
			least = min(least, limit.Cur-taken+own[0].Value.Uint64())
		}
	}
	return int64(least), least < math.MaxInt64
}

func cgroupCap() (bytes uint64, capped bool) {
	limit, err := memlimit.FromCgroup()
	return limit, err == nil
}

// mapped is what already counts toward the two limits, or 0 if that is not known.
func mapped() (addresses, data uint64) {
	text, _ := os.ReadFile("/proc/self/statm")
	var other uint64
	_, _ = fmt.Sscan(string(text), &addresses, &other, &other, &other, &other, &data)
	page := uint64(os.Getpagesize())
	return addresses * page, data * page
}
