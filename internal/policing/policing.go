// Package policing has what the bounds, the rules and the outputs all say of policers.
package policing

import (
	"fmt"
	"slices"

	"nclint/schema"
)

// sameRate is the part by which two rates may differ through rounding alone.
const sameRate = 1e-12

// Covers says that a meter's rate is no lower than another.
func Covers(rate, other float64) bool { return Trimmed(other) <= rate }

// Trimmed takes off a value what rounding may have added, so that it can be rounded up.
func Trimmed(value float64) float64 { return value * (1 - sameRate) }

// Copies counts how often each frame of a flow comes to a node.
func Copies(network *schema.Network, flow *schema.Flow, node int) int {
	ways := map[string]bool{}
	for _, path := range flow.Paths {
		k := slices.Index(network.NodesOf(path)[1:], node)
		switch {
		case k < 0:
		case flow.Replicated:
			ways[fmt.Sprint(path.Servers[k])] = true
		default:
			ways[fmt.Sprint(path.Servers[:k+1])] = true
		}
	}
	return len(ways)
}
