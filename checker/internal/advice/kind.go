package advice

import "slices"

// A Kind says what a remedy asks of those who run the network.
type Kind string

// The kinds, which package checker describes.
const (
	Priority Kind = "priority"
	Route    Kind = "route"
	Shaper   Kind = "shaper"
	Pace     Kind = "pace"
	Rate     Kind = "rate"
	Buffer   Kind = "buffer"
	Traffic  Kind = "traffic"
	Budget   Kind = "budget"
	// device changes what the spec says of the hardware, such as a latency.
	// Only its owner knows whether that can be had, so Repair never does it.
	device Kind = "device"
	// slip is the turn of the urgent remedies, which come before all kinds.
	slip Kind = "slip"
	// lastResort is the turn of remedies that are, and of those that take a flow out of a shaper.
	lastResort Kind = "last resort"
)

var cheapestFirst = []Kind{Priority, Route, Shaper, Pace, lastResort, Rate, Buffer, device, Traffic, Budget}

// turn says when a remedy is tried.
func (r remedy) turn() Kind {
	switch {
	case r.urgent:
		return slip
	case r.lastResort:
		return lastResort
	default:
		return r.kind
	}
}

// rank is low for what is cheap to do.
func (r remedy) rank() int { return slices.Index(cheapestFirst, r.turn()) }

// Kinds lists those that Repair can use, the cheapest first.
func Kinds() []Kind {
	return slices.DeleteFunc(slices.Clone(cheapestFirst), func(kind Kind) bool { return kind == device || kind == lastResort })
}
