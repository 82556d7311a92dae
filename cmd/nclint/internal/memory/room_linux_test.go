package memory

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestRoomIsWhatALimitLeaves(t *testing.T) {
	const spare = 256 << 20
	if room, capped := room(); capped && room < 2*spare {
		t.Skip("the tests run under a tighter cap")
	}
	addresses, data := mapped()
	for resource, taken := range map[int]uint64{unix.RLIMIT_AS: addresses, unix.RLIMIT_DATA: data} {
		var old unix.Rlimit
		if err := unix.Getrlimit(resource, &old); err != nil {
			t.Fatal(err)
		}
		if err := unix.Setrlimit(resource, &unix.Rlimit{Cur: taken + spare, Max: old.Max}); err != nil {
			t.Fatal(err)
		}
		got, capped := room()
		if err := unix.Setrlimit(resource, &old); err != nil {
			t.Fatal(err)
		}
		// A new thread may have taken some since, and the heap so far counts as room.
		if taken == 0 || !capped || got < spare/4 || got > spare+spare/4 {
			t.Errorf("limit %d leaves %d MiB, want about %d", resource, got>>20, spare>>20)
		}
	}
}
