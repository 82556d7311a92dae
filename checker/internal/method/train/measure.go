package train

import (
	"math"

	"nclint/checker/internal/model"
)

// A measure says what a frame counts for.
type measure uint8

const (
	// bits are those on the wire. Links and shapers limit them.
	bits measure = iota
	// charges count each frame of a periodic flow as a full one. A frame then
	// knows that it takes the place of a full one, however short it is.
	charges
	// count is 1 for each frame.
	count

	// lanes is how many of the measures, from the first, a train is followed in.
	lanes = count
)

// ofFrame is the most that one of a flow's frames counts for.
func (m measure) ofFrame(flow *model.Flow) float64 {
	if m == count {
		return 1
	}
	return flow.Packet
}

// least is the least that one counts for, in a lane.
func (m measure) least(flow *model.Flow) float64 {
	if m == charges {
		return flow.Charge()
	}
	return flow.Shortest
}

// ofBit is the most that one of its bits counts for. It may be +Inf.
func (m measure) ofBit(flow *model.Flow) float64 {
	switch {
	case m == count:
		return 1 / flow.ShortestOnEthernet()
	case m == charges && flow.Charge() > flow.Shortest:
		return flow.Charge() / flow.Shortest
	default:
		return 1
	}
}

// sizes are those of some hops' frames, in one measure.
type sizes struct {
	least, most float64
	// ofBit is the most that a bit counts for.
	ofBit float64
	// grain divides them all, or is 0.
	grain float64
}

func (s *Solution) sizesOf(hops []int32, m measure) sizes {
	all := sizes{least: math.Inf(1)}
	fixed := true
	for _, h := range hops {
		flow := s.net.FlowOf(h)
		size := m.ofFrame(flow)
		all.least = min(all.least, m.least(flow))
		all.most = max(all.most, size)
		all.ofBit = max(all.ofBit, m.ofBit(flow))
		fixed = fixed && m.least(flow) == size && size == math.Floor(size)
		for fixed && size > 0 {
			all.grain, size = size, math.Mod(all.grain, size)
		}
	}
	if !fixed {
		all.grain = 0
	}
	return all
}

// whole rounds an amount down to one that frames can add up to.
func (z sizes) whole(amount float64) float64 {
	switch {
	case amount < z.least*(1-sameSize):
		return 0
	case z.grain > 0:
		return z.grain * math.Floor(amount/z.grain*(1+sameSize))
	default:
		return amount
	}
}

// simplest is bits in place of charges, where they are the same for some hops.
func (s *Solution) simplest(hops []int32, m measure) measure {
	for _, h := range hops {
		if m.ofBit(s.net.FlowOf(h)) != 1 {
			return m
		}
	}
	if m == charges {
		return bits
	}
	return m
}
