package contract

import "math"

// A CutThrough lets the latency of a frame begin once its Header has come, or at any time until it has arrived.
//
// It is sure to begin that soon if the frame is Uninterrupted on both wires, the second is no
// faster, and the frame then finds its port idle, its queue empty and its gate open.
type CutThrough struct {
	// Header is in bits, and MinLatency is the least of the latency.
	Header, MinLatency float64
	// Lead is the greatest of the port's hops.
	Lead float64
}

// Lead is the most by which the latency of a frame of some size can begin
// before it has arrived. A frame never starts so soon that it would run out of bits.
func (n *Network) Lead(h int32, bits float64) float64 {
	hop := &n.Hops[h]
	cut := n.Ports[hop.Server].CutThrough
	if cut == nil {
		return 0
	}
	in := n.slowestRate(hop.Parent)
	for _, parent := range n.Meetings[h] {
		in = min(in, n.slowestRate(parent))
	}
	return min(max(bits-cut.Header, 0)/in, bits/n.slowestRate(h))
}

// LongestLead is the greatest Lead of any frame of some hops.
func (n *Network) LongestLead(hops []int32) (lead float64) {
	for _, h := range hops {
		lead = max(lead, n.Lead(h, n.FlowOf(h).Packet))
	}
	return lead
}

// slowestRate is the least at which a hop's server sends a frame. A source, which is none, hands it over at once.
func (n *Network) slowestRate(h int32) float64 {
	rate := math.Inf(1)
	if h == none {
		return rate
	}
	for _, piece := range n.Servers[n.Hops[h].Server].Service {
		if piece.Rate > 0 {
			rate = min(rate, piece.Rate)
		}
	}
	return rate
}

// LeastLatency is the least of the port's latency, whenever that begins.
func (p *Port) LeastLatency() float64 {
	if p.CutThrough != nil {
		return p.CutThrough.MinLatency
	}
	return p.MinLatency
}

// Lead is the greatest of any frame at the port.
func (p *Port) Lead() float64 {
	if p.CutThrough != nil {
		return p.CutThrough.Lead
	}
	return 0
}
