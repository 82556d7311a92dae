package audit

import (
	"slices"
	"sort"
)

// gateSchedules is the gate control list of 802.1Qbv.
var gateSchedules = mechanism{
	fields:     []string{"Server.Gates", "Gates.Offset", "Gates.GuardBand", "Gates.Entries", "Gates.Cycle", "GateEntry.Open", "GateEntry.For"},
	checkQueue: (*port).checkGate,
}

// A gate is the schedule of one queue. A nil gate never closes.
type gate struct {
	// A cycle is taken to begin at origin, where the gate has just closed, so that no window wraps round.
	origin, cycle picos
	windows       []span
	// opened is the open time before each window, and then that of the whole cycle.
	opened []picos
}

func (p *port) gateOf(number int) *gate {
	if p.spec.Gates == nil {
		return nil
	}
	entries := p.spec.Gates.Entries
	g := &gate{origin: p.clock + duration(p.spec.Gates.Offset), opened: []picos{0}}
	closed := 0
	for ; closed < len(entries) && (slices.Contains(entries[closed].Open, number) || duration(entries[closed].For) == 0); closed++ {
		g.origin += duration(entries[closed].For)
	}
	if closed == len(entries) {
		return nil
	}
	for _, entry := range slices.Concat(entries[closed:], entries[:closed]) {
		s := span{g.cycle, g.cycle + duration(entry.For)}
		g.cycle = s.end
		last := len(g.windows) - 1
		switch {
		case !slices.Contains(entry.Open, number) || s.length() == 0:
		case last >= 0 && g.windows[last].end == s.start:
			g.windows[last].end = s.end
		default:
			g.windows = append(g.windows, s)
		}
	}
	for k, w := range g.windows {
		g.opened = append(g.opened, g.opened[k]+w.length())
	}
	return g
}

// checkGate requires that each frame starts within a window, and early enough
// in it. A preemptable one need not wait for a window that it fits, though it may.
func (p *port) checkGate(q *queue) error {
	g := p.gateOf(q.Priority)
	if g == nil {
		return nil
	}
	for _, r := range q.rows {
		r.gate = g
		r.needs = max(p.wireTime(r), duration(p.spec.Gates.GuardBand))
		least := r.needs
		if q.Preemptable {
			least = 1
		}
		if g.nextFit(r.started, least) != r.started {
			return p.fault(r, "starts at %v, when the gate of queue %d is not open for the next %v", r.started, q.Priority, least)
		}
	}
	return nil
}

// find gives the cycles before t, the time within its own, and the first window there that has not closed.
func (g *gate) find(t picos) (cycles, within picos, window int) {
	cycles, within = divide(t-g.origin, g.cycle)
	return cycles, within, sort.Search(len(g.windows), func(k int) bool { return g.windows[k].end > within })
}

// nextFit is the first time from t on after which the gate stays open for some length.
func (g *gate) nextFit(t, length picos) picos {
	if g == nil || t >= never {
		return t
	}
	_, within, first := g.find(t)
	n := len(g.windows)
	for k := first; n > 0 && k <= first+n; k++ {
		w := g.windows[k%n]
		base := t - within + picos(k/n)*g.cycle
		if start := max(t, base+w.start); start+length <= base+w.end {
			return start
		}
	}
	return never
}

// nextClosed is the first time from t on at which the gate is closed.
func (g *gate) nextClosed(t picos) picos {
	if g == nil {
		return never
	}
	_, within, k := g.find(t)
	if k == len(g.windows) || within < g.windows[k].start {
		return t
	}
	return t - within + g.windows[k].end
}

// openTime runs only while the gate is open.
func (g *gate) openTime(t picos) picos {
	if g == nil {
		return t
	}
	cycles, within, k := g.find(t)
	open := cycles*g.opened[len(g.windows)] + g.opened[k]
	if k < len(g.windows) {
		open += max(0, within-g.windows[k].start)
	}
	return open
}

// afterOpen is the first time by which the gate has been open for some length since t.
func (g *gate) afterOpen(t, length picos) picos {
	if g == nil || length == 0 {
		return min(never, t+length)
	}
	each := g.opened[len(g.windows)]
	if each == 0 || length/each >= never/g.cycle {
		return never
	}
	cycles, rest := divide(g.openTime(t)+length-1, each)
	k := sort.Search(len(g.windows), func(k int) bool { return g.opened[k+1] > rest })
	return min(never, g.origin+cycles*g.cycle+g.windows[k].start+rest-g.opened[k]+1)
}
