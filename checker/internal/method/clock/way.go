package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// A Way is one parcel of a flow, on one of its paths.
type Way struct {
	// It is released from First to Last.
	First, Last gate.Time
	Stops       []Stop
}

// A Stop is a parcel at one hop. Late and Gone may be gate.Forever.
type Stop struct {
	Hop                        int32
	Early, Late, Soonest, Gone gate.Time
	Windows                    *gate.Windows
}

// WayTo follows the parcel that takes longest to a last hop or, if none has a bound, one that misses a window.
func (s *Run) WayTo(last int32) Way {
	end := s.passages[last]
	_, k := s.worst(last)
	if miss := s.MissBefore([]int32{last}); end.lost && miss != nil {
		k = miss.parcel
	}
	way := Way{First: end.first.at(k), Last: end.last.at(k)}
	for h := last; h != none; h = s.net.Hops[h].Parent {
		p := s.passages[h]
		stop := Stop{h, p.early.at(k), p.late.at(k), p.soonest.at(k), p.gone.at(k), p.class.windows}
		if p.cutsThrough(k) {
			stop.Late -= p.cut.least
		}
		if p.lost {
			stop.Gone = gate.Forever
		}
		if parent := s.net.Hops[h].Parent; parent != none && s.passages[parent].lost {
			stop.Late = gate.Forever
		}
		way.Stops = append(way.Stops, stop)
	}
	slices.Reverse(way.Stops)
	return way
}
