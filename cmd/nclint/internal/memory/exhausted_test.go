package memory

import (
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestWatchTellsOnlyWhenLiveDataFillsTheCap(t *testing.T) {
	const limit = 16 << 20
	exhausted := watch(func() (uint64, bool) { return limit, true })
	held := make([]byte, limit/4*3)
	for range 10 {
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	if len(exhausted) > 0 {
		t.Fatalf("at three quarters of the cap: %v", <-exhausted)
	}
	more := make([]byte, limit/5)
	for tries := 0; len(exhausted) == 0; tries++ {
		if tries == 5000 {
			t.Fatal("no error at 95% of the cap")
		}
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	if err := <-exhausted; !strings.Contains(err.Error(), "16 MiB (cgroup)") {
		t.Errorf("%q does not name the cap", err)
	}
	runtime.KeepAlive(held)
	runtime.KeepAlive(more)
}
