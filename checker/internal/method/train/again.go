package train

import (
	"slices"
)

// longestWalk is the most hops that a frame is followed over again.
const longestWalk = 32

// walkAgain follows a frame to a hop once more, in ways that no other hop can share: with
// the higher frames that take its path in its train, and at each phase of the clock.
func (s *solver) walkAgain(last int32) {
	// nothingToGain is how near to the least delay a bound is left alone.
	const nothingToGain = 1.002
	phases := s.efforts[s.net.Hops[last].Server].phases
	total := s.value(s.hops[last].total)
	if phases == 0 || total <= s.net.Timings[last].Least*nothingToGain || !finite(total) {
		return
	}
	var path []int32
	for h := last; h != none && len(path) < longestWalk; h = s.net.Hops[h].Parent {
		path = append(path, h)
	}
	slices.Reverse(path)
	if s.scheduled(path) {
		return
	}
	w := s.newWalk(last, s.betterLane(last))
	defer w.done()
	w.tryCompany(path)
	if s.net.Clock != nil {
		w.tryPhases(path, phases)
	}
}

// scheduled says that the clock has followed a flow's frames through each queue of a path, and the others' too.
func (s *solver) scheduled(path []int32) bool {
	unfollowed := func(h int32) bool {
		j := s.net.Hops[h].Server
		q := s.net.QueueOf(h)
		return !s.clocked(j) || q == nil || !s.net.Ports[j].SendsAtOnce(q)
	}
	return s.net.FlowOf(path[0]).Timed && !slices.ContainsFunc(path, unfollowed)
}

// betterLane is the measure in which a frame at any phase leaves a hop sooner.
func (s *solver) betterLane(h int32) measure {
	inBits := s.visits[bits][h]
	charged := s.visits[charges][h]
	if charged != nil && (inBits == nil || charged.leaves < inBits.leaves) {
		return charges
	}
	return bits
}

// along gives the visit to the last hop of a path, or nil.
func (w *walk) along(path []int32) (v *visit) {
	for _, h := range path {
		v = w.follow(v, h)
	}
	return v
}
