package remedy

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
	// Only its owner knows whether that can be had, so a repair never does it.
	device Kind = "device"
)

// MovesFlows says that a kind puts flows into other queues.
func (k Kind) MovesFlows() bool { return k == Priority || k == Route }

// A Turn says when an option is tried. Each Kind has one, and there are two more.
type Turn string

const (
	// UrgentTurn is that of the urgent options, which come before all kinds.
	UrgentTurn Turn = "urgent"
	// LastResortTurn is that of the last resorts, and of moves that take a flow out of a shaper.
	LastResortTurn Turn = "last resort"
)

var cheapestFirst = []Turn{
	Turn(Priority), Turn(Route), Turn(Shaper), Turn(Pace), LastResortTurn,
	Turn(Rate), Turn(Buffer), Turn(device), Turn(Traffic), Turn(Budget),
}

// Turns lists those after the UrgentTurn, the cheapest first.
func Turns() []Turn { return slices.Clone(cheapestFirst) }

// Rank is low for what is cheap to do, and lowest for the UrgentTurn.
func (t Turn) Rank() int { return slices.Index(cheapestFirst, t) }

// Turn says when an option is tried.
func (o *Option) Turn() Turn {
	switch {
	case o.Urgent:
		return UrgentTurn
	case o.LastResort:
		return LastResortTurn
	default:
		return Turn(o.Kind)
	}
}

// Kinds lists those that a repair can use, the cheapest first.
func Kinds() (kinds []Kind) {
	for _, turn := range cheapestFirst {
		if turn != LastResortTurn && turn != Turn(device) {
			kinds = append(kinds, Kind(turn))
		}
	}
	return kinds
}
