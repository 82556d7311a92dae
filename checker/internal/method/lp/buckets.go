package lp

import (
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
)

// These are the curves of a queue without staircases. They are concave, and
// so a distance between them knows exactly how it depends on each burst.

func (s *solver) capped(c curve.Curve, f *feed, packet int32) curve.Curve {
	if math.IsInf(f.link, 1) {
		return c
	}
	return s.space.Lesser(c, s.space.Raise(s.space.Of(curve.Line{Node: none, Slope: f.link}), packet, f.frames))
}

// addFeeds adds the buckets of some feeds, each under its link's cap.
func (s *solver) addFeeds(total curve.Curve, feeds []*feed) curve.Curve {
	for _, f := range feeds {
		bucket := s.space.Of(curve.Line{Node: none, Slope: f.rate})
		for _, part := range f.parts {
			bucket = s.space.Raise(bucket, part.burst, 1)
		}
		total = s.space.Sum(total, s.capped(bucket, f, f.packet))
	}
	return total
}

// deficit is a queue's service less the higher queues and what it may wait for, negated.
func (s *solver) deficit(at *queue) curve.Curve {
	space := &s.space
	service := space.Raise(space.Of(curve.Line{Node: none, Slope: -at.Rate}), at.latency, at.Rate)
	service = space.Raise(space.Raise(service, at.Blocking, 1), at.credit, 1)
	if at.slipNode == none {
		return s.addFeeds(service, at.higher)
	}
	return space.Sum(service, space.Shift(s.addFeeds(space.Of(curve.Zero), at.higher), at.slipNode))
}

// isSmooth says that a queue has only buckets, and a latency that they describe in full.
func (s *solver) isSmooth(at *queue) bool {
	return !at.reorders && at.spread == s.value(at.latency) && !at.periodic
}

func (s *solver) hasSteps(f *feed) bool { return s.anyPeriodic(f.parts) }

func (s *solver) anyPeriodic(parts []*set) bool {
	return slices.ContainsFunc(parts, func(part *set) bool {
		return slices.ContainsFunc(part.hops, func(h int32) bool { return s.net.FlowOf(h).Frames > 0 })
	})
}

// boundSmooth bounds the delay and the backlog of a queue that isSmooth.
func (s *solver) boundSmooth(at *queue) {
	space := &s.space
	frame := int32(none)
	for _, f := range at.own {
		frame = s.net.Larger(frame, f.packet)
	}
	measure := func(bound *fixpoint.Node, distance func(own curve.Curve) curve.Distance) float64 {
		space.Reset(s.system.Values())
		if d := distance(s.addFeeds(space.Of(curve.Zero), at.own)); d.Value < s.value(*bound) {
			return s.lower(bound, space.Tangent(d, s.terms[:0]))
		}
		return 0
	}
	s.gain = max(s.gain, measure(&at.route.delay, func(own curve.Curve) curve.Distance {
		return curve.Horizontal(own, space.Min(s.deficit(at), curve.Zero))
	}))
	measure(&at.backlog, func(own curve.Curve) curve.Distance {
		return curve.Vertical(own, space.Min(space.Raise(s.deficit(at), frame, 1), curve.Zero))
	})
}
