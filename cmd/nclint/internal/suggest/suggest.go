// Package suggest words the error for a name on the command line that nothing has.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
)

// Unknown offers the nearest of the known names or, if none is near, the
// command that lists them.
func Unknown(kind, name string, known []string, command string) error {
	guess, ok := wording.Similar(name, known)
	// The name of a node is part of those of its ports.
	if k := slices.IndexFunc(known, func(candidate string) bool { return strings.HasPrefix(candidate, name) }); !ok && k >= 0 {
		guess, ok = known[k], true
	}
	if !ok {
		return fmt.Errorf("unknown %s %q; %s lists them", kind, name, command)
	}
	return fmt.Errorf("unknown %s %q; %s", kind, name, wording.DidYouMean(guess))
}
