package tfa

import (
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// listSources gives each hop its arrival curve at its server.
func (s *Solution) listSources() {
	lines := make([]curve.Line, 0, len(s.hops))
	for h, hop := range s.net.Hops {
		flow := &s.net.Flows[hop.Flow]
		first, start := flow.BurstParam(0), len(lines)
		if hop.Parent != none {
			first = s.hops[hop.Parent].after
		}
		for p, bucket := range flow.Arrival {
			lines = append(lines, curve.Line{Node: first + fixpoint.Node(p), Slope: bucket.Rate})
		}
		s.sources[h] = source{lines[start:], first + fixpoint.Node(flow.LongTerm)}
	}
}

// packet is the largest packet of hops, or none.
func (s *Solution) packet(hops []int32) fixpoint.Node { return s.packetOf(s.net.Largest(hops)) }

func (s *Solution) packetOf(flow int32) fixpoint.Node {
	if flow == none {
		return none
	}
	return s.net.Flows[flow].PacketParam()
}

// linkOf is the arc by which a hop arrives, or none if no link rate limits that.
func (s *Solution) linkOf(h int32) int32 {
	arc := s.net.Hops[h].Arc
	if arc == none || !s.options.UsePorts || math.IsInf(s.net.Ports[s.net.Arcs[arc].From].OutputRate, 1) {
		return none
	}
	return arc
}

// inflowOf is the arrival curve of hops that have the same linkOf.
func (s *Solution) inflowOf(hops []int32) inflow {
	in := inflow{arc: s.linkOf(hops[0]), link: curve.Zero, sources: s.sources[hops[0] : hops[0]+1]}
	if in.arc != none {
		// A packet that was under way when an interval began arrives within it, whole.
		in.link = curve.Line{Node: s.packet(hops), Slope: s.net.Ports[s.net.Arcs[in.arc].From].OutputRate}
	}
	if len(hops) > 1 {
		sources := make([]source, 0, 32)
		for _, h := range hops {
			sources = append(sources, s.sources[h])
		}
		in.sources = s.condense(sources)
	}
	return in
}

// trafficOf is the arrival curve of hops, which are in their server's order.
func (s *Solution) trafficOf(hops []int32) traffic {
	if len(hops) == 0 {
		return nil
	}
	t := make(traffic, 0, min(len(hops), len(s.net.Servers[s.net.Hops[hops[0]].Server].In)+1))
	for run := range model.Runs(hops, s.linkOf) {
		t = append(t, s.inflowOf(run))
	}
	return t
}

// condense merges the sources of one piece into a subtotal, unless the System
// is solved and takes no more nodes. It reorders sources, and does not keep them.
func (s *Solution) condense(sources []source) []source {
	curved := 0
	for k, src := range sources {
		if len(src.pieces) > 1 {
			sources[k], sources[curved] = sources[curved], src
			curved++
		}
	}
	if s.solved || curved == len(sources) {
		return slices.Clone(sources)
	}
	return append(append(make([]source, 0, curved+1), sources[:curved]...), s.merge(sources[curved:]))
}

// merge adds up sources of one piece.
func (s *Solution) merge(plain []source) source {
	if len(plain) == 1 {
		return plain[0]
	}
	rate := 0.0
	s.terms = s.terms[:0]
	for _, src := range plain {
		rate += src.pieces[0].Slope
		s.terms = fixpoint.Add(s.terms, src.longTerm, 1)
	}
	node := s.system.Sum(s.terms)
	return source{[]curve.Line{{Node: node, Slope: rate}}, node}
}

// allButOne gives, for each of hops, the sources of all the others. Running
// subtotals from both ends keep that linear in the number of plain sources.
func (s *Solution) allButOne(hops []int32) [][]source {
	others := make([][]source, len(hops))
	gather := func(order func(int) int) {
		var curved, plain []source
		for k := range hops {
			i := order(k)
			others[i] = append(append(others[i], curved...), plain...)
			switch src := s.sources[hops[i]]; {
			case k == len(hops)-1:
			case len(src.pieces) > 1:
				curved = append(curved, src)
			default:
				plain = append(plain, src)
				plain = append(plain[:0], s.merge(plain))
			}
		}
	}
	gather(func(k int) int { return k })
	gather(func(k int) int { return len(hops) - 1 - k })
	return others
}
