// Package memory paces the garbage collector: not at all for a small spec, and
// as often as it takes to stay under a cap for a large one.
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
		// A value with a pointer shares its memory with no other, and so goes in the first collection.
		runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
	if room, capped := room(); capped && os.Getenv("GOMEMLIMIT") == "" {
		// The heap grows on while it is collected, and has gaps.
		debug.SetMemoryLimit(room / 5 * 4)
	}
}
