// Package shaping says how credit-based shapers slow a flow down. An idle slope
// has no share of a bound, so a finding and an explanation would not name it otherwise.
package shaping

import (
	"fmt"

	"nclint/schema"
)

// Drain gives the lowest idle slope that a flow meets at some servers, and a
// clause about it. The slope is nil if it meets none.
func Drain(network *schema.Network, flow int, servers []int) (slope *schema.Quantity, clause string) {
	ports, at, same := 0, "", true
	for _, j := range servers {
		k, stated := network.FindQueue(j, network.QueueOf(flow, j))
		if !stated || network.Queues[k].IdleSlope == nil {
			continue
		}
		here := network.Queues[k].IdleSlope
		ports, same = ports+1, same && (slope == nil || here.Value == slope.Value)
		if slope == nil || here.Value < slope.Value {
			slope, at = here, network.Servers[j].Name
		}
	}
	switch {
	case slope == nil:
		return nil, ""
	case ports == 1:
		clause = fmt.Sprintf("of %s at %s", slope, at)
	case same:
		clause = fmt.Sprintf("of %s at %d ports", slope, ports)
	default:
		clause = fmt.Sprintf("at %d ports, as low as %s at %s", ports, slope, at)
	}
	return slope, fmt.Sprintf("%s's queue is drained at an idle slope %s, so frames may wait for credit even on an idle link", network.Flows[flow].Name, clause)
}
