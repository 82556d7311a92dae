package tfa

import (
	"iter"
	"math"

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
func (s *Solution) packet(hops []int32) fixpoint.Node {
	if flow := s.net.Largest(hops); flow != none {
		return s.net.Flows[flow].PacketParam()
	}
	return none
}

// link limits hops, which all come by one arc. A packet that was under way
// when an interval began arrives within it, whole.
func (s *Solution) link(hops []int32) curve.Line {
	arc := s.net.Hops[hops[0]].Arc
	if arc == none || !s.options.Ethernet {
		return curve.Line{Node: none, Slope: math.Inf(1)}
	}
	return curve.Line{Node: s.packet(hops), Slope: s.net.Servers[s.net.Arcs[arc].From].LinkRate}
}

// byLink splits hops, which are in their server's order, into inflows.
func (s *Solution) byLink(hops []int32) iter.Seq[[]int32] {
	return model.Runs(hops, func(h int32) int32 {
		arc := s.net.Hops[h].Arc
		if arc == none || !s.options.Ethernet || math.IsInf(s.net.Servers[s.net.Arcs[arc].From].LinkRate, 1) {
			return none
		}
		return arc
	})
}

// trafficOf is the arrival curve of hops. While the System is being built,
// sources of one piece are merged into a subtotal.
func (s *Solution) trafficOf(hops []int32) traffic {
	if len(hops) == 0 {
		return nil
	}
	t := make(traffic, 0, min(len(hops), 1+len(s.net.Servers[s.net.Hops[hops[0]].Server].In)))
	plain := make([]source, 0, 32)
	for run := range s.byLink(hops) {
		in := inflow{link: s.link(run), sources: s.sources[run[0] : run[0]+1]}
		if len(run) > 1 {
			in.sources, plain = nil, plain[:0]
			for _, h := range run {
				if src := s.sources[h]; len(src.pieces) == 1 && !s.solved {
					plain = append(plain, src)
				} else {
					in.sources = append(in.sources, src)
				}
			}
			if len(plain) > 0 {
				in.sources = append(in.sources, s.merge(plain...))
			}
		}
		t = append(t, in)
	}
	return t
}

// merge adds up sources of one piece.
func (s *Solution) merge(plain ...source) source {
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
				plain = append(plain[:0], s.merge(plain...))
			}
		}
	}
	gather(func(k int) int { return k })
	gather(func(k int) int { return len(hops) - 1 - k })
	return others
}
