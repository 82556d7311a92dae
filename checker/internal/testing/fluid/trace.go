package fluid

import (
	"slices"
	"sort"
)

// A Trace is a trajectory of a network.
type Trace struct {
	// Samples are in order, and everything is linear from one to the next.
	// Several at one date are a jump.
	Samples []Sample
	// Packets are those that each flow's source sent.
	Packets [][]Packet

	net *Network
	layout
}

// A Sample holds the totals of each hop at one date. Hops are numbered flow
// by flow, along the paths. A packet is Sent bit by bit, and has Left the
// buffer only with its last bit.
type Sample struct {
	Date                float64
	Arrived, Sent, Left []float64
}

// A Packet is one that a source sent. Its Size leaves out the overhead.
type Packet struct {
	Date, Size float64
}

// roundingBits is the most that rounding may add up to in a total.
const roundingBits = 1e-8

// Backlog is the most that some flows together ever had in a server.
func (t *Trace) Backlog(server int, flows []int) float64 {
	hops := slices.DeleteFunc(slices.Clone(t.atServer[server]), func(h int) bool {
		return !slices.Contains(flows, t.hops[h].flow)
	})
	most := 0.0
	for _, s := range t.Samples {
		most = max(most, sum(s.Arrived, hops)-sum(s.Left, hops))
	}
	return most
}

// Delay is the longest that any bit took from a flow's source to the end of
// one of its paths. A bit that is still on its way counts with its age.
func (t *Trace) Delay(flow, path int) float64 {
	last := t.last[flow][path]
	entered, left := t.arrivals(t.hopAtStart(last)), t.departures(last)
	total := entered.values[len(entered.values)-1]
	longest := 0.0
	// The distance is greatest at, or just above, a corner of either curve.
	for _, levels := range [][]float64{entered.values, left.values} {
		for k, corner := range levels {
			if k > 0 && corner == levels[k-1] {
				continue
			}
			for _, level := range [...]float64{corner, corner + 2*roundingBits} {
				if level > roundingBits && level <= total {
					delay := left.reaches(level-roundingBits) - entered.reaches(level)
					longest = max(longest, delay+t.net.Servers[t.hops[last].server].Propagation)
				}
			}
		}
	}
	return longest
}

func (t *Trace) hopAtStart(h int) int {
	for t.hops[h].previous != fromSource {
		h = t.hops[h].previous
	}
	return h
}

func sum(byHop []float64, hops []int) float64 {
	total := 0.0
	for _, h := range hops {
		total += byHop[h]
	}
	return total
}

// A cumulative is one total over time.
type cumulative struct {
	samples []Sample
	values  []float64
}

func (t *Trace) arrivals(h int) cumulative {
	return t.cumulative(func(s *Sample) float64 { return s.Arrived[h] })
}

func (t *Trace) departures(h int) cumulative {
	return t.cumulative(func(s *Sample) float64 { return s.Left[h] })
}

func (t *Trace) cumulative(total func(*Sample) float64) cumulative {
	c := cumulative{t.Samples, make([]float64, len(t.Samples))}
	for k := range t.Samples {
		c.values[k] = total(&t.Samples[k])
	}
	return c
}

// reaches is the first date at which the total is at a level, or else the last date.
func (c cumulative) reaches(level float64) float64 {
	k := sort.SearchFloat64s(c.values, level)
	if k == 0 || k == len(c.values) {
		return c.samples[max(0, k-1)].Date
	}
	from, to := c.samples[k-1].Date, c.samples[k].Date
	return from + (to-from)*(level-c.values[k-1])/(c.values[k]-c.values[k-1])
}

// at is the total at a date, after any jump there.
func (c cumulative) at(date float64) float64 {
	k := sort.Search(len(c.samples), func(k int) bool { return c.samples[k].Date > date })
	if k == 0 || k == len(c.values) {
		return c.values[max(0, k-1)]
	}
	from, to := c.samples[k-1].Date, c.samples[k].Date
	return c.values[k-1] + (c.values[k]-c.values[k-1])*(date-from)/(to-from)
}
