package compile

import (
	"slices"

	"nclint/checker/internal/model"
	"nclint/internal/quantity"
	"nclint/schema"
)

func compileFlow(spec *schema.Network, stated *schema.Flow, growth float64) model.Flow {
	overhead := quantity.Value(spec.Overhead)
	flow := model.Flow{
		Name:       stated.Name,
		MinPacket:  quantity.Value(stated.MinPacket),
		Paths:      make([][]int, len(stated.Paths)),
		Replicated: stated.Replicated,
		OneClock:   hasOneClock(spec, stated),
	}
	if flow.MinPacket > 0 {
		flow.Shortest = flow.MinPacket + overhead
	}
	for p, path := range stated.Paths {
		flow.Paths[p] = path.Servers
	}
	if flow.Replicated {
		flow.Before = spec.Predecessors(stated)
	}
	if stated.Period != nil {
		setPeriod(&flow, stated, overhead, growth)
	} else {
		setBuckets(&flow, stated, overhead, growth)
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

func setPeriod(flow *model.Flow, stated *schema.Flow, overhead, growth float64) {
	flow.Packet = quantity.Value(stated.MaxPacket) + overhead
	flow.Frames = stated.Packets
	flow.Period = stated.Period.Value / growth
	flow.Jitter = quantity.Value(stated.Jitter)
	// A flow whose rate has been grown no longer keeps to its offset.
	flow.Timed = stated.Offset != nil && flow.Period == stated.Period.Value
	flow.Offset = quantity.Value(stated.Offset)
	burst := float64(flow.Frames) * flow.Packet
	rate := burst / stated.Period.Value * growth
	flow.Arrival = []model.TokenBucket{{Rate: rate, Burst: burst + rate*flow.Jitter}}
}

func setBuckets(flow *model.Flow, stated *schema.Flow, overhead, growth float64) {
	framing := 1.0
	if smallest := quantity.Value(smallestFrame(stated)); smallest > 0 {
		flow.Packet = quantity.Value(stated.MaxPacket) + overhead
		framing = (smallest + overhead) / smallest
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

// StatedBurst is the value that gives one piece of a flow its burst. That is
// never below one packet, since packets arrive whole.
func StatedBurst(flow *schema.Flow, piece int) *schema.Quantity {
	if stated := flow.Arrival[piece].Burst; quantity.Value(stated) >= quantity.Value(flow.MaxPacket) {
		return stated
	}
	return flow.MaxPacket
}

// smallestFrame is the size at which a flow of a given rate pays the most
// overhead. Where it has to be taken from max_packet, Network.Unmodelled says so.
func smallestFrame(flow *schema.Flow) *schema.Quantity {
	if quantity.Value(flow.MinPacket) > 0 && flow.MaxPacket != nil {
		return flow.MinPacket
	}
	return flow.MaxPacket
}
