package audit

import "math"

// holdAndRelease lets the entries of gates keep preemptable frames off the wire (802.1Qbu).
var holdAndRelease = mechanism{
	fields:     []string{"Gates.HoldAdvance", "GateEntry.Hold"},
	checkQueue: (*port).checkHold,
}

// checkHold requires that no piece begins while the MAC is held, and that one on the wire ends as soon as it can.
func (p *port) checkHold(q *queue) error {
	if !q.Preemptable {
		return nil
	}
	released := p.releases()
	for _, r := range q.rows {
		r.released = released
		for _, s := range r.pieces {
			switch held := released.nextClosed(s.start); {
			case held == s.start:
				return p.fault(r, "goes on the wire at %v, when preemptable frames are held", s.start)
			case s.end-held > timeFor(p.longestUncut(), p.rate):
				return p.fault(r, "stays on the wire until %v, though preemptable frames are held from %v", s.end, held)
			}
		}
	}
	return nil
}

// releases is a gate that is closed during each entry with hold, and for the advance before it.
func (p *port) releases() *gate {
	gates := p.spec.Gates
	if gates == nil {
		return nil
	}
	advance := p.holdAdvance()
	var held []span
	var cycle picos
	for _, entry := range gates.Entries {
		s := span{cycle - advance, cycle + duration(entry.For)}
		cycle = s.end
		if entry.Hold && s.length() > 0 {
			held = append(held, s)
		}
	}
	if len(held) == 0 {
		return nil
	}
	first := held[0].start
	held = append(held, span{start: first + cycle})
	g := &gate{origin: p.clock + duration(gates.Offset) + first, cycle: cycle, opened: []picos{0}}
	for k, next := range held[1:] {
		if w := (span{held[k].end - first, next.start - first}); w.length() > 0 {
			g.opened = append(g.opened, g.opened[len(g.windows)]+w.length())
			g.windows = append(g.windows, w)
		}
	}
	return g
}

func (p *port) holdAdvance() picos {
	// rounding is the part of a picosecond by which a quotient may miss a whole number.
	const rounding = 1e-3
	if stated := p.spec.Gates.HoldAdvance; stated != nil {
		return duration(stated)
	}
	return picos(math.Ceil(p.longestUncut()*second/p.rate - rounding))
}
