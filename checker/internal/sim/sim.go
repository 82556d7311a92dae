// Package sim plays a network frame by frame, and searches for the worst that
// can happen in it. Its ports follow the state machines of IEEE 802.1Q, 802.1CB
// and 802.3br. It shares no code or mathematics with the bounds.
//
// A plan makes every choice that a spec leaves open, and any plan gives a run
// that the spec allows. So whatever [Simulator.Search] reaches can really
// happen, while what it does not reach may happen all the same.
//
// Time is counted in whole picoseconds. Results are in seconds and bits.
package sim

import (
	"errors"

	"nclint/schema"
)

// ErrUnsupported is wrapped by the error for a network that cannot be played as frames on wires.
var ErrUnsupported = errors.New("cannot be simulated")

// A Simulator plays one network. It is not safe for concurrent use.
type Simulator struct {
	spec     *schema.Network
	overhead int64
	ports    []*port
	flows    []*flow
	// options holds the range of each choice of a plan.
	options []option
	gauges

	// The rest is the state of a run.
	plan   plan
	events agenda
	visits []visit
	// lanes holds when the last frame left each way through a node.
	lanes []ticks
}

// New prepares a network, which must not change while the Simulator is in use.
func New(network *schema.Network) (*Simulator, error) {
	if err := admit(network); err != nil {
		return nil, err
	}
	return build(network), nil
}
