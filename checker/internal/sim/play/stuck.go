package play

import (
	"math"
	"slices"
)

// A frameAtHop is a place that a stuck frame will never get past.
type frameAtHop struct {
	hop   *Hop
	frame int32
}

// noteStuck gives an infinite delay to the frames that are left when a run ends,
// wherever no other copy has come.
func (s *Simulator) noteStuck() {
	marked := map[frameAtHop]bool{}
	for id := range s.Visits {
		v := &s.Visits[id]
		if v.Hop == nil || v.Arrived == Never || v.Ended != Never {
			continue
		}
		for _, delay := range v.Hop.delays {
			s.note(delay, math.Inf(1), int32(id))
		}
		s.noteNeverArrives(v.Hop, int32(id), marked)
	}
}

// noteNeverArrives gives an infinite delay to each destination from a hop on.
func (s *Simulator) noteNeverArrives(h *Hop, id int32, marked map[frameAtHop]bool) {
	at := frameAtHop{hop: h}
	// Only the frames of replicas differ in how far they get.
	if len(h.Flow.Losses) > 0 {
		at.frame = s.Visits[id].Frame
	}
	if marked[at] {
		return
	}
	marked[at] = true
	for _, end := range h.ends {
		s.note(end.greatest, math.Inf(1), id)
		if end.arrival != nil {
			s.note(end.arrival.id, math.Inf(1), id)
		}
	}
	for _, a := range h.Next {
		if !slices.ContainsFunc(a.To.filters, func(f filter) bool { return f.wouldDrop(at.frame) }) {
			s.noteNeverArrives(a.To, id, marked)
		}
	}
}
