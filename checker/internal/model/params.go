package model

// A Param is one of the values that every bound is a weighted sum of. Index
// is that of its flow or server, and Piece that of its curve's piece.
type Param struct {
	Kind         ParamKind
	Index, Piece int32
}

// A ParamKind says what a Param is.
type ParamKind uint8

// Packet and Burst are of a flow, Propagation and Latency of a server. The
// Index of a Setting is known to whoever added it.
const (
	Packet ParamKind = iota
	Burst
	Propagation
	Latency
	Setting
	// Constant is the kind of One.
	Constant
)

// One is the Param whose value is 1. It carries what least sizes and least
// latencies take off a bound, which is no value's share.
const One = 0

// PacketParam is the index in Params of the flow's largest packet.
func (f *Flow) PacketParam() int32 { return f.firstParam }

// BurstParam is the index in Params of one piece's burst.
func (f *Flow) BurstParam(piece int) int32 { return f.firstParam + 1 + int32(piece) }

// PropagationParam is the index in Params of the delay after the server.
func (s *Server) PropagationParam() int32 { return s.firstParam }

// LatencyParam is the index in Params of one piece's latency.
func (s *Server) LatencyParam(piece int) int32 { return s.firstParam + 1 + int32(piece) }

func (n *Network) listParams() {
	size := 1 + 2*(len(n.Flows)+len(n.Servers))
	n.Params = make([]Param, 0, size)
	n.Values = make([]float64, 0, size)
	add := func(kind ParamKind, index, piece int, value float64) {
		n.Params = append(n.Params, Param{kind, int32(index), int32(piece)})
		n.Values = append(n.Values, value)
	}
	add(Constant, 0, 0, 1)
	for i := range n.Flows {
		flow := &n.Flows[i]
		flow.firstParam = int32(len(n.Params))
		add(Packet, i, 0, flow.Packet)
		for p, piece := range flow.Arrival {
			add(Burst, i, p, piece.Burst)
		}
	}
	for j := range n.Servers {
		server := &n.Servers[j]
		server.firstParam = int32(len(n.Params))
		add(Propagation, j, 0, server.Propagation)
		for p, piece := range server.Service {
			add(Latency, j, p, piece.Latency)
		}
	}
}

// AddSetting adds a Param of the kind Setting, and gives its index in Params.
func (n *Network) AddSetting(index int, value float64) int32 {
	n.Params = append(n.Params, Param{Kind: Setting, Index: int32(index)})
	n.Values = append(n.Values, value)
	return int32(len(n.Params) - 1)
}

// LargestPacket is the Param of the largest packet among hops, or None for fluids.
func (n *Network) LargestPacket(hops []int32) int32 {
	if flow := n.Largest(hops); flow != None {
		return n.Flows[flow].PacketParam()
	}
	return None
}

// Larger is the larger of two Params, either of which may be None.
func (n *Network) Larger(a, b int32) int32 {
	if a == None || b != None && n.Values[b] > n.Values[a] {
		return b
	}
	return a
}
