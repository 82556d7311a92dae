package audit

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A piece is a frame, or a fragment of one, on the wire.
type piece struct {
	span
	*row
}

// checkWire requires one frame at a time, each for as long as its bits take.
func (p *port) checkWire() error {
	fastest := max(p.rate, amount(p.spec.LinkRate))
	for _, r := range p.rows {
		if len(r.pieces) == 0 {
			continue
		}
		var took picos
		for _, s := range r.pieces {
			took += s.length()
			p.wire = append(p.wire, piece{s, r})
		}
		bits := r.bits + cutCost*float64(len(r.pieces)-1)
		rounding := picos(len(r.pieces))
		if took < max(1, timeFor(bits, fastest)-rounding) || took > picos(math.Floor(bits*second/p.rate))+rounding {
			return p.fault(r, "is on the wire for %v, but its %.0f bits take %v", took, bits, timeFor(bits, p.rate))
		}
	}
	slices.SortStableFunc(p.wire, func(x, y piece) int { return cmp.Compare(x.start, y.start) })
	for k := 1; k < len(p.wire); k++ {
		if before, next := p.wire[k-1], p.wire[k]; next.start < before.end {
			return p.fault(next.row, "is on the wire at %v, together with %s", next.start, p.name(before.row))
		}
	}
	return nil
}

// wireTime is that of a frame that is not cut, as the trace rounds it.
func (p *port) wireTime(r *row) picos {
	if len(r.pieces) != 1 {
		return timeFor(r.bits, p.rate)
	}
	return r.ended - r.started
}

// sending gives the index of the piece on the wire at a time, unless the wire is idle.
func (p *port) sending(t picos) (k int, busy bool) {
	k = sort.Search(len(p.wire), func(k int) bool { return p.wire[k].end > t })
	return k, k < len(p.wire) && p.wire[k].start <= t
}

func (p *port) idleFault(r *row, t picos) error {
	return p.fault(r, "could start at %v, but the wire stays idle", t)
}
