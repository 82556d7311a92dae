// Package traffic is the arrival curve of any set of hops at one server, as a
// formula over the rows of a System.
package traffic

import (
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

const none = model.None

// A Source is the arrival curve of a flow, or of several that have one piece.
type Source struct {
	Pieces curve.Lines
	// LongTerm is the node of the slowest piece.
	LongTerm fixpoint.Node
}

// An Inlet is what limits a hop's arrivals together with those of others.
type Inlet struct {
	// Arc is none if nothing does. Otherwise Rate is its link's.
	Arc  int32
	Rate float64
	// Interrupted says that other frames may have interrupted the hop's on the link.
	Interrupted bool
	// Shaper, if set, holds all hops with the same one to a line, but for one packet.
	Shaper *curve.Line
}

// A Table holds the curve with which each hop reaches its server.
type Table struct {
	Net     *model.Network
	System  *fixpoint.System
	Sources []Source
	InletOf func(hop int32) Inlet
	// Solved says that the System takes no more rows.
	Solved bool

	terms []fixpoint.Term
}

// Arrivals is the curve of hops, which are in their server's order.
func (t *Table) Arrivals(hops []int32) Arrivals {
	if len(hops) == 0 {
		return nil
	}
	all := make(Arrivals, 0, min(len(hops), len(t.Net.Servers[t.Net.Hops[hops[0]].Server].In)+1))
	for run := range model.Runs(hops, t.arcOf) {
		all = append(all, t.inflowOf(run))
	}
	return all
}

func (t *Table) arcOf(hop int32) int32 { return t.InletOf(hop).Arc }

// inflowOf is the curve of hops that have the same arcOf.
func (t *Table) inflowOf(hops []int32) inflow {
	in := inflow{whole: none, interrupted: none}
	unshaped := make([]Source, 0, 32)
	for _, h := range hops {
		inlet := t.InletOf(h)
		packet := int32(none)
		if flow := &t.Net.Flows[t.Net.Hops[h].Flow]; flow.Packet > 0 {
			packet = flow.PacketParam()
		}
		in.arc = inlet.Arc
		in.rate = inlet.Rate
		if inlet.Interrupted {
			in.interrupted = t.Net.Larger(in.interrupted, packet)
		} else {
			in.whole = t.Net.Larger(in.whole, packet)
		}
		if inlet.Shaper == nil {
			unshaped = append(unshaped, t.Sources[h])
		} else {
			in.shaped = t.addShaped(in.shaped, shapedPart{inlet.Shaper, packet, t.Sources[h : h+1]})
		}
	}
	if len(hops) == 1 && len(unshaped) == 1 {
		in.sources = t.Sources[hops[0] : hops[0]+1]
	} else {
		in.sources = t.condense(unshaped)
	}
	for k := range in.shaped {
		in.shaped[k].sources = t.condense(in.shaped[k].sources)
	}
	return in
}

func (t *Table) addShaped(parts []shapedPart, added shapedPart) []shapedPart {
	for k := range parts {
		if part := &parts[k]; part.shaper == added.shaper {
			part.packet = t.Net.Larger(part.packet, added.packet)
			part.sources = append(part.sources, added.sources...)
			return parts
		}
	}
	added.sources = slices.Clone(added.sources)
	return append(parts, added)
}

// Join is the sum of two Arrivals at one server, in which what shares a link shares its cap.
func (t *Table) Join(a, b Arrivals) Arrivals {
	joined := append(make(Arrivals, 0, len(a)+len(b)), a...)
	for _, in := range b {
		k := slices.IndexFunc(joined, func(other inflow) bool { return other.arc == in.arc })
		if k < 0 {
			joined = append(joined, in)
			continue
		}
		both := &joined[k]
		both.whole = t.Net.Larger(both.whole, in.whole)
		both.interrupted = t.Net.Larger(both.interrupted, in.interrupted)
		both.sources = t.condense(append(append(make([]Source, 0, 4), both.sources...), in.sources...))
		parts := slices.Concat(both.shaped, in.shaped)
		both.shaped = nil
		for _, part := range parts {
			both.shaped = t.addShaped(both.shaped, part)
		}
	}
	return joined
}

// condense merges the sources of one piece into a subtotal, unless the System
// is solved. It reorders sources, and does not keep them.
func (t *Table) condense(sources []Source) []Source {
	curved := 0
	for k, source := range sources {
		if len(source.Pieces) > 1 {
			sources[k], sources[curved] = sources[curved], source
			curved++
		}
	}
	if t.Solved || curved == len(sources) {
		return append([]Source(nil), sources...)
	}
	return append(append(make([]Source, 0, curved+1), sources[:curved]...), t.merge(sources[curved:]))
}

// merge adds up sources of one piece.
func (t *Table) merge(plain []Source) Source {
	if len(plain) == 1 {
		return plain[0]
	}
	rate := 0.0
	t.terms = t.terms[:0]
	for _, source := range plain {
		rate += source.Pieces[0].Slope
		t.terms = fixpoint.Add(t.terms, source.LongTerm, 1)
	}
	node := t.System.Sum(t.terms)
	return Source{curve.Lines{{Node: node, Slope: rate}}, node}
}
