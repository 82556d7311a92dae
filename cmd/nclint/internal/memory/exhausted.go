package memory

import (
	"fmt"
	"runtime/metrics"
)

// An ExhaustedError says that a run does not fit under a cap.
type ExhaustedError struct {
	// caps names each cap that may be to blame, with its size.
	caps string
}

func (e *ExhaustedError) Error() string {
	return "out of memory under " + e.caps + "; raise the cap, or give nclint fewer or smaller specs"
}

func describe(name string, bytes uint64) string {
	return fmt.Sprintf("the cap of %d MiB (%s)", bytes>>20, name)
}

// Watch gives an error once the data in use all but fills the cap of the
// cgroup. The kernel would soon kill the process, and say nothing.
func Watch() <-chan error { return watch(cgroupCap) }

func watch(find func() (bytes uint64, capped bool)) <-chan error {
	exhausted := make(chan error, 1)
	afterCollection(func() {
		if limit, capped := find(); capped {
			watchUnder(limit, exhausted)
		}
	})
	return exhausted
}

func watchUnder(limit uint64, exhausted chan<- error) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	// The collector's own tables and the gaps in the heap take most of the rest.
	if live[0].Value.Uint64() > limit/10*9 {
		exhausted <- &ExhaustedError{describe("cgroup", limit)}
		return
	}
	afterCollection(func() { watchUnder(limit, exhausted) })
}
