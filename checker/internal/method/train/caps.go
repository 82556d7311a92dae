package train

import (
	"nclint/checker/internal/model"
	"nclint/checker/internal/piecewise"
)

// Caps are buckets that the bits of a hop keep to as their frames leave it, by the shapers and the slower links so far.
func (s *Solution) Caps(h int32) []model.TokenBucket { return s.hops[h].caps }

// listCaps takes those of the hop before, with what its frames can gain on each other here.
func (s *solver) listCaps(h int32) {
	const mostCaps = 8
	at := &s.hops[h]
	add := func(limit piecewise.Line) {
		if limit != nil && len(at.caps) < mostCaps {
			at.caps = append(at.caps, model.TokenBucket{Rate: limit[0].Slope, Burst: limit[0].Value})
		}
	}
	add(s.shaperCap([]int32{h}, bits))
	parent := s.net.Hops[h].Parent
	if parent == none {
		return
	}
	bunching := s.value(at.span) - s.net.LeastAt(h)
	if s.net.Ports[s.net.Hops[parent].Server].OutputRate < s.narrowness(h) {
		add(s.linkCap([]int32{parent}, s.net.Hops[h].Server, bits).Sooner(bunching))
	}
	for _, before := range s.hops[parent].caps {
		add(piecewise.Straight(before.Burst, before.Rate).Sooner(bunching))
	}
}
