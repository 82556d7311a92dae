// Package sim plays a network frame by frame, and searches for the worst that
// can happen in it. Its ports follow the state machines of IEEE 802.1Q, 802.1CB
// and 802.3br. It shares no code or mathematics with the bounds.
//
// A plan makes every choice that a spec leaves open, and any plan gives a run
// that the spec allows. So whatever a search reaches can really
// happen, while what it does not reach may happen all the same.
//
// Time is counted in whole picoseconds. Results are in seconds and bits.
package sim

import (
	"fmt"

	"nclint/schema"
)

// A Simulator plays one network. It is not safe for concurrent use.
type Simulator struct {
	spec     *schema.Network
	overhead int64
	// ports has one for each server, and used those with flows.
	ports, used []*port
	flows       []*flow
	// options holds the range of each choice of a plan.
	options []option
	gauges
	// Once a run has room visits, its sources send only first frames.
	room int

	// The rest is the state of a run.
	plan   plan
	events agenda
	visits []visit
	// lanes holds when the last frame left each way through a node.
	lanes []ticks
}

// New prepares all of a network, which must not change while the Simulator is in use.
func New(network *schema.Network) (*Simulator, error) {
	for i := range network.Flows {
		if refusal := refusalOf(network, &network.Flows[i]); refusal != nil {
			return nil, fmt.Errorf("%s: %s", refusal.Span, refusal.Message)
		}
	}
	return build(network), nil
}
