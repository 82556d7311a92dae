package train

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
	"nclint/checker/internal/piecewise"
)

// A port keeps what has been worked out at one server in its last pass.
type port struct {
	arrivals map[setKey]piecewise.Line
	services map[setKey]*service
	// credits is the greatest of each queue that has one.
	credits []float64
}

// A setKey names some hops of one server, in a measure.
type setKey struct {
	hops    string
	measure measure
	depth   int
}

func keyOf(hops []int32, m measure, depth int) setKey {
	name := make([]byte, 0, 4*len(hops))
	for _, h := range hops {
		name = binary.LittleEndian.AppendUint32(name, uint32(h))
	}
	return setKey{string(name), m, depth}
}

// deepest is how many links back a narrower one is looked for.
const deepest = 4

// nothing is the curve of no hops.
var nothing = piecewise.Straight(0, 0)

// arrivals is the most that enters some hops of one server within any time, ends included.
func (s *solver) arrivals(hops []int32, m measure) piecewise.Line {
	return s.arrivalsTo(hops, s.simplest(hops, m), deepest)
}

func (s *solver) arrivalsTo(hops []int32, m measure, depth int) piecewise.Line {
	if len(hops) == 0 {
		return nothing
	}
	kept := s.ports[s.net.Hops[hops[0]].Server].arrivals
	key := keyOf(hops, m, depth)
	if total, known := kept[key]; known {
		return total
	}
	var total piecewise.Line
	if feeds := groups(hops, s.feedOf); len(feeds) == 1 {
		total = s.released(hops, m).Least(s.carried(hops, m, depth))
	} else {
		total = nothing
		for _, feed := range feeds {
			total = total.Plus(s.arrivalsTo(feed, m, depth))
		}
	}
	s.system.Spend(int64(30*len(hops) + 20*len(total)))
	// In a cycle, a port may be asked before its first turn.
	if kept != nil {
		kept[key] = total
	}
	return total
}

// groups parts hops by a key, and keeps their order within each part.
func groups(hops []int32, key func(hop int32) int32) [][]int32 {
	sorted := slices.Clone(hops)
	slices.SortStableFunc(sorted, func(a, b int32) int { return cmp.Compare(key(a), key(b)) })
	var parts [][]int32
	for part := range model.Runs(sorted, key) {
		parts = append(parts, part)
	}
	return parts
}

// feedOf is the same for hops that come the same way: by one regulator, one arc, or from their sources.
func (s *Solution) feedOf(h int32) int32 {
	const beyondArcs = none - 1
	switch {
	case s.net.Regulators[h] != nil:
		return beyondArcs - s.net.Regulators[h][0]
	case s.net.Meetings[h] != nil:
		return beyondArcs - h
	default:
		return s.net.Hops[h].Arc
	}
}

// released is what the sources of some hops allow: their staircases for a
// while, and their buckets.
func (s *solver) released(hops []int32, m measure) piecewise.Line {
	var bucket, stairs piecewise.Piece
	var steps []piecewise.Piece
	frequency := 0.0
	for _, h := range hops {
		if flow := s.net.FlowOf(h); flow.Frames > 0 {
			frequency += 1 / flow.Period
		}
	}
	until := s.efforts[s.net.Hops[hops[0]].Server].steps / frequency
	for _, h := range hops {
		flow := s.net.FlowOf(h)
		burst, rate := s.bucketOf(h, m)
		bucket.Value += burst
		bucket.Slope += rate
		// Where many frames may have bunched, a burst can be known better than a jitter.
		atOnce := s.stairAt(h, m, 0)
		if !(atOnce <= burst*(1+sameSize)) || !finite(atOnce) {
			stairs.Value += burst
			stairs.Slope += rate
			continue
		}
		stairs.Value += atOnce
		for time, frames := range flow.Steps(s.jitter(h), until) {
			steps = append(steps, piecewise.Piece{Time: time, Value: frames * m.ofFrame(flow)})
		}
	}
	if !finite(bucket.Value) {
		return nil
	}
	slices.SortFunc(steps, func(a, b piecewise.Piece) int { return cmp.Compare(a.Time, b.Time) })
	line := make(piecewise.Line, 0, len(steps)+2)
	from := 0.0
	for _, step := range append(steps, piecewise.Piece{Time: until}) {
		if step.Time > from {
			line = line.AppendLeast(from, step.Time, stairs, bucket)
			from = step.Time
		}
		stairs.Value += step.Value
	}
	if finite(until) {
		line = line.AppendLeast(until, math.Inf(1), bucket)
	}
	return line
}

// stairAt is the most of a periodic flow that enters a hop within a time. It is +Inf for another.
func (s *Solution) stairAt(h int32, m measure, time float64) float64 {
	flow := s.net.FlowOf(h)
	if flow.Frames == 0 || flow.Packet == 0 {
		return math.Inf(1)
	}
	return m.ofFrame(flow) * flow.Released(s.jitter(h)+time)
}

// bucketOf is the long-term bucket with which a flow enters a hop.
func (s *Solution) bucketOf(h int32, m measure) (burst, rate float64) {
	flow := s.net.FlowOf(h)
	declared := flow.Arrival[flow.LongTerm]
	grown := declared.Burst
	if declared.Rate > 0 {
		grown += declared.Rate * (s.jitter(h) - flow.Jitter)
	}
	// A periodic flow's declared bucket counts full frames, and the hop's own counts bits.
	ofDeclared := m.ofBit(flow)
	if flow.Frames > 0 && flow.Packet > 0 {
		ofDeclared = m.ofFrame(flow) / flow.Packet
	}
	if ofDeclared == m.ofBit(flow) || flow.Shortest == flow.Packet {
		grown = min(grown, s.value(s.hops[h].burst))
	}
	return grown * ofDeclared, declared.Rate * ofDeclared
}

// carried is what the way to the hops of one feed allows.
func (s *solver) carried(hops []int32, m measure, depth int) piecewise.Line {
	first := hops[0]
	switch {
	case s.net.Meetings[first] != nil:
		return s.merged(first, m, depth)
	case s.net.Hops[first].Parent == none:
		return nil
	}
	parents := s.parentsOfAll(hops)
	j := s.net.Hops[first].Server
	if !s.net.Timings[first].Held {
		return s.departures(parents, j, m, depth)
	}
	return s.regulated(hops, parents, m, depth)
}

// parentsOfAll is for hops that each have one.
func (s *Solution) parentsOfAll(hops []int32) []int32 {
	parents := make([]int32, len(hops))
	for k, h := range hops {
		parents[k] = s.net.Hops[h].Parent
	}
	return parents
}

// departures is the most of some hops of one server that reaches another within any time.
func (s *solver) departures(hops []int32, to int32, m measure, depth int) piecewise.Line {
	link := s.linkCap(hops, to, m)
	total := nothing
	for _, part := range groups(hops, s.queueAt) {
		sent := s.shaperCap(part, m)
		if depth > 0 && slices.ContainsFunc(part, s.cameNarrower) {
			sent = sent.Least(s.arrivalsTo(part, m, depth-1).Sooner(s.bunching(part)))
		}
		// The cap of the link says less of a part than of all, but keeps the sum finite.
		total = total.Plus(sent.Least(s.linkCap(part, to, m)))
	}
	return total.Least(link)
}

// bunching is the most by which the stays at some hops of one server differ. The
// slowest frame and the quickest may be of different flows.
func (s *Solution) bunching(hops []int32) float64 {
	least := math.Inf(1)
	for _, h := range hops {
		if s.net.Timings[h].Held {
			least = min(least, s.net.QuickestFrame(h))
		} else {
			least = min(least, s.net.LeastAt(h))
		}
	}
	return s.longestStay(hops) - least
}

// linkCap is C·t, and a whole frame for each that can be under way as the time begins.
func (s *Solution) linkCap(hops []int32, to int32, m measure) piecewise.Line {
	link := s.net.CapBetween(s.net.Hops[hops[0]].Server, to)
	var whole, interrupted, ofBit float64
	for _, h := range hops {
		flow := s.net.FlowOf(h)
		ofBit = max(ofBit, m.ofBit(flow))
		q := s.net.QueueOf(h)
		if link.Frames == 1 || q == nil || q.Has(contract.Uninterrupted) {
			whole = max(whole, m.ofFrame(flow))
		}
		if link.Frames > 1 && (q == nil || !q.Has(contract.Uninterrupted)) {
			interrupted = max(interrupted, m.ofFrame(flow))
		}
	}
	return piecewise.Straight(whole+interrupted, link.Rate*ofBit)
}

// shaperCap is I·t, the greatest credit and a frame, for hops of one queue.
func (s *solver) shaperCap(hops []int32, m measure) piecewise.Line {
	q := s.net.QueueOf(hops[0])
	if q == nil || q.Credit == nil || !q.Has(contract.Itemised) {
		return nil
	}
	credit := s.creditOf(s.net.Hops[hops[0]].Server, int(s.net.Timings[hops[0]].Queue))
	ofBit := s.sizesOf(hops, m).ofBit
	frames := s.sizesOf(hops, bits).most
	if !q.Has(contract.Uninterrupted) {
		frames *= 2 // The first may have been paid for while it was interrupted.
	}
	return piecewise.Straight((credit+frames)*ofBit, q.Credit.Slope*ofBit)
}

// narrowness is the rate to which a hop's link or shaper keeps it.
func (s *Solution) narrowness(h int32) float64 {
	rate := s.net.Ports[s.net.Hops[h].Server].OutputRate
	if q := s.net.QueueOf(h); q != nil && q.Credit != nil {
		rate = min(rate, q.Credit.Slope)
	}
	return rate
}

func (s *Solution) narrowestBefore(h int32) float64 {
	narrowest := math.Inf(1)
	for _, parent := range s.parentsOf(h) {
		if parent != none {
			narrowest = min(narrowest, s.hops[parent].narrowest, s.narrowness(parent))
		}
	}
	return narrowest
}

// cameNarrower says that an earlier cap on a hop's flow may say more than its own.
func (s *Solution) cameNarrower(h int32) bool { return s.hops[h].narrowest < s.narrowness(h) }
