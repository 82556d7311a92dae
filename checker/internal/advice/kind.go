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
)

var cheapestFirst = []Kind{Priority, Route, Shaper, Pace, Rate, Buffer, device, Traffic, Budget}

// rank is low for what is cheap to do.
func (r remedy) rank() int {
	if r.urgent {
		return 0
	}
	return slices.Index(cheapestFirst, r.kind)
}

// Kinds lists those that Repair can use, the cheapest first.
func Kinds() []Kind {
	return slices.DeleteFunc(slices.Clone(cheapestFirst), func(kind Kind) bool { return kind == device })
}
