// Package memory paces the garbage collector: not at all for a small spec, and
// as often as it takes to stay under a cap for a large one. It also tells when
// a run does not fit under the cap.
package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// By default, the first collection comes at 4 MiB, which compiling the schema
// alone reaches. firstPercent puts it off to 32 MiB.
const firstPercent = 800

// Pace is for the start of the process. GOGC and GOMEMLIMIT win over it.
func Pace() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(firstPercent)
		afterCollection(func() { debug.SetGCPercent(usual) })
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// Most runs end before then, and need not look for a cap.
		afterCollection(func() {
			if room, capped := room(); capped {
				// The heap grows on while it is collected, and has gaps.
				debug.SetMemoryLimit(room / 5 * 4)
			}
		})
	}
}

func afterCollection(do func()) {
	// A pointer shares its memory with no other value, and so is freed at once.
	runtime.AddCleanup(new(*int), func(struct{}) { do() }, struct{}{})
}
