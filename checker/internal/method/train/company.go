package train

import (
	"math"
	"slices"

	"nclint/checker/internal/piecewise"
)

// A company is the hops of higher queues that share two hops in a row of a frame's
// path. Each of their frames can get before it only once, so they go in its train.
type company struct {
	path []int32
	// stops is as the path.
	stops []stop
}

// A stop is the company at one hop of the path.
type stop struct {
	hops []int32
	// parting is the last place on the path that any of them goes on to.
	parting int
	// quickest is the least that any takes from joining its queue to reaching the next node.
	quickest float64
	// left is how long after its release the frame is taken to have left.
	left float64
	// reach is how long after a busy period began here those can join that hold the frame up, here or later.
	reach float64
}

// at lists those at a hop of the path.
func (c *company) at(h int32) []int32 {
	if c == nil {
		return nil
	}
	return c.stopAt(h).hops
}

func (c *company) stopAt(h int32) *stop { return &c.stops[slices.Index(c.path, h)] }

// higherCurve bounds what some of the company bring to a visit's train, from some time before its frame joins.
func (w *walk) higherCurve(v *visit, hops []int32) piecewise.Line {
	arrivals := w.arrivals(hops, w.measure).Sooner(w.spreadAt(w.net.Hops[v.hop].Server) + instant)
	inAll := piecewise.Straight(arrivals.Most(w.company.stopAt(v.hop).reach), 0)
	return arrivals.Sooner(w.lastJoining(v.hop) - v.joins).Least(inAll)
}

// lastJoining is the time after which a higher frame that joins at a hop can no longer catch up with the walk's.
func (w *walk) lastJoining(h int32) float64 {
	c := w.company
	here := slices.Index(c.path, h)
	last := math.Inf(-1)
	transit := 0.0
	for _, later := range c.stops[here : c.stops[here].parting+1] {
		last = max(last, later.left-transit)
		transit += later.quickest
	}
	// Each link may have moved the clock.
	return w.released + last + w.precision()*float64(here+1)
}

// companyOn is nil if a path has none.
func (s *solver) companyOn(path []int32) *company {
	c := &company{path: path, stops: make([]stop, len(path))}
	// partings has the last place to which each hop goes on.
	partings := map[int32]int{}
	for k, h := range slices.Backward(path) {
		var before []int32
		if k > 0 {
			before = s.higherThan(path[k-1])
		}
		at := stop{parting: k, quickest: math.Inf(1), left: s.net.Timings[h].Least, reach: math.Inf(1)}
		for _, other := range s.higherThan(h) {
			parting := max(partings[other], k)
			parent := s.net.Hops[other].Parent
			came := slices.Contains(before, parent)
			if came {
				partings[parent] = max(partings[parent], parting)
			}
			if came || parting > k {
				at.hops = append(at.hops, other)
				at.parting = max(at.parting, parting)
				at.quickest = min(at.quickest, s.net.QuickestFrame(other)+s.net.Servers[s.net.Hops[h].Server].Propagation)
			}
		}
		c.stops[k] = at
	}
	if len(partings) == 0 {
		return nil
	}
	return c
}

// higherThan lists the hops that always go before those of a hop's queue, if that waits for nothing else.
func (s *solver) higherThan(h int32) (higher []int32) {
	j := s.net.Hops[h].Server
	own := s.net.QueueOf(h)
	if own == nil || own.Credit != nil || own.Turn != nil || !s.follows(j, own) {
		return nil
	}
	for k := range int(s.net.Timings[h].Queue) {
		if q := &s.net.Ports[j].Queues[k]; s.goesFirst(q, own) && finite(s.longestStay(q.Hops)) {
			higher = append(higher, q.Hops...)
		}
	}
	return higher
}

// tryCompany looks for times by which the frame has left each hop, if only those higher
// frames count that can catch up with it by then. No other can be the first to make it
// later. The walk keeps its company only if that gains.
func (w *walk) tryCompany(path []int32) {
	const mostGuesses, leap = 8, 1.005
	w.company = w.companyOn(path)
	if w.company == nil {
		return
	}
	w.boundReaches()
	for try := 1; ; try++ {
		var v *visit
		holds := true
		lefts := make([]float64, len(path))
		for k, h := range path {
			v = w.follow(v, h)
			known := w.value(w.hops[h].total)
			lefts[k] = w.company.stops[k].left
			if left := min(w.delayOf(v, 0), known); left > lefts[k] {
				holds = false
				lefts[k] = min(left*leap, known)
			}
			if try == mostGuesses {
				lefts[k] = known
			}
		}
		delay := w.delayOf(v, 0)
		if !(delay < w.value(w.hops[path[len(path)-1]].total)) {
			w.company = nil
			return
		}
		if holds {
			w.keep(v, delay)
			return
		}
		for k, left := range lefts {
			w.company.stops[k].left = left
		}
	}
}
