// Package play plays a network frame by frame. Its ports follow the state
// machines of IEEE 802.1Q, 802.1CB and 802.3br. It shares no code or
// mathematics with the bounds or with the audit.
//
// A plan makes every choice that a spec leaves open, and any plan gives a run
// that the spec allows. Time is counted in whole picoseconds.
//
// Without mechanisms, a port sends whole frames by strict priority.
// mechanisms.go lists them, and the places at which they take part in a run.
package play

import (
	"fmt"

	"nclint/schema"
)

// MostVisits is the Room of a new Simulator.
const MostVisits = 1 << 17

// A Simulator plays one network. It is not safe for concurrent use.
type Simulator struct {
	Spec *schema.Network
	// Overhead is added to each frame, in bits.
	Overhead int64
	// minFrame is the size to which shorter frames are padded first.
	minFrame int64
	// Ports has one for each server, and Used those with flows.
	Ports, Used []*Port
	Flows       []*Flow
	// Ranges holds that of each Choice.
	Ranges []Range
	// Room ends long runs: once a run has so many visits, its sources send only first frames.
	Room int
	Measures
	// states are those of the ports' mechanisms.
	states []state

	// Visits are those of the last run. The next run writes over them.
	Visits []Visit
	plan   Plan
	events agenda
	// lanes holds when the last frame left each way through a node.
	lanes    []Ticks
	pauses   []pause
	verdicts []verdict
}

// New prepares all of a network, which must not change while the Simulator is
// in use. It fails if there are any Refusals.
func New(network *schema.Network) (*Simulator, error) {
	for _, refusal := range Refusals(network) {
		if refusal != nil {
			return nil, fmt.Errorf("%s: %s", refusal.Span, refusal.Message)
		}
	}
	return build(network), nil
}

// OnWire is the bits that a frame of some size takes, with its padding and overhead.
func (s *Simulator) OnWire(size int64) int64 { return max(size, s.minFrame) + s.Overhead }
