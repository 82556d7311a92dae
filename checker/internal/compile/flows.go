package compile

import (
	"math"
	"slices"

	"nclint/checker/internal/model"
	"nclint/internal/quantity"
	"nclint/schema"
)

func compileFlow(spec *schema.Network, stated *schema.Flow, growth float64) model.Flow {
	flow := model.Flow{
		Name:       stated.Name,
		Paths:      make([][]int, len(stated.Paths)),
		Replicated: stated.Replicated,
		Policed:    len(stated.Policers) > 0,
		OneClock:   hasOneClock(spec, stated),
	}
	if stated.Period != nil || quantity.Value(stated.MaxPacket) > 0 {
		flow.Packet = quantity.OnWire(spec, stated.MaxPacket)
		flow.MinPacket = quantity.Value(quantity.Padded(spec, stated.MinPacket))
	}
	if flow.MinPacket > 0 {
		flow.Shortest = quantity.OnWire(spec, stated.MinPacket)
	}
	for p, path := range stated.Paths {
		flow.Paths[p] = path.Servers
	}
	if flow.Replicated {
		flow.Before = spec.Predecessors(stated)
	}
	switch {
	case stated.Period == nil:
		setBuckets(&flow, spec, stated, growth)
	case growth != 1 && Scheduled(spec, stated) && resize(&flow, spec, stated, growth):
		setPeriod(&flow, stated, 1)
	default:
		setPeriod(&flow, stated, growth)
	}
	return flow
}

// hasOneClock is true of a talker and its own ports. In a spec of servers a flow
// may start at several, whose clocks need not agree.
func hasOneClock(spec *schema.Network, stated *schema.Flow) bool {
	first := stated.Paths[0].Servers[0]
	elsewhere := func(path schema.Path) bool { return path.Servers[0] != first }
	return spec.Servers[first].Port != nil || !slices.ContainsFunc(stated.Paths, elsewhere)
}

func setPeriod(flow *model.Flow, stated *schema.Flow, growth float64) {
	flow.Frames = stated.Packets
	flow.Period = stated.Period.Value / growth
	flow.Jitter = quantity.Value(stated.Jitter)
	// A flow whose period has changed no longer keeps to its offset.
	flow.Timed = stated.Offset != nil && flow.Period == stated.Period.Value
	flow.Offset = quantity.Value(stated.Offset)
	burst := float64(flow.Frames) * flow.Packet
	rate := burst / stated.Period.Value * growth
	flow.Arrival = []model.TokenBucket{{Rate: rate, Burst: burst + rate*flow.Jitter}}
	if flow.Frames > 1 && quantity.Value(stated.Paced) > 0 {
		setPace(flow, stated.Paced.Value)
	}
}

// setPace gives n frames of L that come g apart their concave hull. Its long-term
// piece runs through the last frame of a period, and the other through them all:
//
//	α(t) = min(n·L − r·(n − 1)·g + r·(t + J), L + L/g·(t + J))
func setPace(flow *model.Flow, pace float64) {
	// evenlySpread is the part of the period from which the two pieces are as good as one.
	const evenlySpread = 1 - 1e-9
	frames := float64(flow.Frames)
	// The frames of a flow whose rate has been grown move closer, if they must.
	flow.Pace = min(pace, flow.Period/frames)
	spread := min(frames*flow.Pace/flow.Period, 1)
	longTerm := &flow.Arrival[0]
	longTerm.Burst = flow.Packet*(1+(frames-1)*(1-spread)) + longTerm.Rate*flow.Jitter
	if peak := flow.Packet / flow.Pace; spread < evenlySpread && !math.IsInf(peak, 1) {
		flow.Arrival = append(flow.Arrival, model.TokenBucket{Rate: peak, Burst: flow.Packet + peak*flow.Jitter})
	}
}

func setBuckets(flow *model.Flow, spec *schema.Network, stated *schema.Flow, growth float64) {
	framing := 1.0
	if smallest := smallestFrame(stated); quantity.Value(smallest) > 0 {
		framing = quantity.OnWire(spec, smallest) / smallest.Value
	}
	for p, piece := range stated.Arrival {
		bucket := model.TokenBucket{
			Rate:  quantity.Value(piece.Rate) * framing * growth,
			Burst: quantity.Value(StatedBurst(stated, p)) * framing,
		}
		flow.Arrival = append(flow.Arrival, bucket)
		slowest := flow.Arrival[flow.LongTerm]
		if bucket.Rate < slowest.Rate || bucket.Rate == slowest.Rate && bucket.Burst < slowest.Burst {
			flow.LongTerm = p
		}
	}
}

// ShareWithoutOverhead is the part of the curve of a flow without a period that stands for its padded frames.
func ShareWithoutOverhead(spec *schema.Network, flow *schema.Flow) float64 {
	smallest := smallestFrame(flow)
	if quantity.Value(smallest) == 0 {
		return 1
	}
	return quantity.Padded(spec, smallest).Value / quantity.OnWire(spec, smallest)
}

// StatedBurst is the value that gives one piece of a flow its burst. That is
// never below one packet, since packets arrive whole.
func StatedBurst(flow *schema.Flow, piece int) *schema.Quantity {
	if stated := flow.Arrival[piece].Burst; quantity.Value(stated) >= quantity.Value(flow.MaxPacket) {
		return stated
	}
	return flow.MaxPacket
}

// smallestFrame is the size at which a flow of a given rate pays the most overhead
// and padding. Where it has to be taken from max_packet, Network.Unmodelled says so.
func smallestFrame(flow *schema.Flow) *schema.Quantity {
	if quantity.Value(flow.MinPacket) > 0 && flow.MaxPacket != nil {
		return flow.MinPacket
	}
	return flow.MaxPacket
}
