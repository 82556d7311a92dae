// Package suggest words the error for a name on the command line that nothing has.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown offers the nearest of the known names or, if none is near, the
// command that lists them.
func Unknown(kind, name string, known []string, command string) error {
	nearest, least := "", len(name)/2+1
	for _, candidate := range known {
		if distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); distance < least {
			nearest, least = candidate, distance
		}
	}
	// The name of a node is part of those of its ports.
	if k := slices.IndexFunc(known, func(candidate string) bool { return strings.HasPrefix(candidate, name) }); nearest == "" && k >= 0 {
		nearest = known[k]
	}
	if nearest == "" {
		return fmt.Errorf("unknown %s %q; %s lists them", kind, name, command)
	}
	return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
}
