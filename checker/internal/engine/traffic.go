package engine

import (
	"math/big"

	"nclint/checker/internal/model"
	"nclint/schema"
)

func compileFlow(spec *schema.Flow, overhead, growth float64) model.Flow {
	flow := model.Flow{Paths: make([][]int, len(spec.Paths)), Replicated: spec.Replicated}
	if least := valueOf(spec.MinPacket); least > 0 {
		flow.Shortest = least + overhead
	}
	for p, path := range spec.Paths {
		flow.Paths[p] = path.Servers
	}
	if spec.Period != nil {
		flow.Packet = valueOf(spec.MaxPacket) + overhead
		flow.Frames, flow.Period, flow.Jitter = spec.Packets, spec.Period.Value/growth, valueOf(spec.Jitter)
		burst := float64(spec.Packets) * flow.Packet
		rate := burst / valueOf(spec.Period) * growth
		flow.Arrival = []model.TokenBucket{{Rate: rate, Burst: burst + rate*valueOf(spec.Jitter)}}
		return flow
	}
	framing := 1.0
	if smallest := valueOf(smallestFrame(spec)); smallest > 0 {
		flow.Packet, framing = valueOf(spec.MaxPacket)+overhead, (smallest+overhead)/smallest
	}
	for p, piece := range spec.Arrival {
		flow.Arrival = append(flow.Arrival, model.TokenBucket{
			Rate: valueOf(piece.Rate) * framing * growth, Burst: valueOf(StatedBurst(spec, p)) * framing,
		})
		if this, best := flow.Arrival[p], flow.Arrival[flow.LongTerm]; this.Rate < best.Rate || this.Rate == best.Rate && this.Burst < best.Burst {
			flow.LongTerm = p
		}
	}
	return flow
}

// StatedBurst is never below one packet, since packets arrive whole.
func StatedBurst(flow *schema.Flow, piece int) *schema.Quantity {
	if stated := flow.Arrival[piece].Burst; valueOf(stated) >= valueOf(flow.MaxPacket) {
		return stated
	}
	return flow.MaxPacket
}

// smallestFrame is the size at which a flow of a given rate pays the most
// overhead. Where it has to be taken from max_packet, Network.Unmodelled says so.
func smallestFrame(flow *schema.Flow) *schema.Quantity {
	if flow.MinPacket != nil && flow.MinPacket.Value > 0 && flow.MaxPacket != nil {
		return flow.MinPacket
	}
	return flow.MaxPacket
}

// exactRate is the long-term rate that compileFlow computes, without rounding.
func exactRate(spec *schema.Flow, longTerm int, overhead, growth *big.Rat) *big.Rat {
	rate := new(big.Rat).Set(growth)
	if spec.Period != nil {
		frame := exactOf(spec.MaxPacket)
		rate.Mul(rate, new(big.Rat).Add(frame, overhead))
		rate.Mul(rate, big.NewRat(int64(spec.Packets), 1))
		return rate.Quo(rate, exactOf(spec.Period))
	}
	rate.Mul(rate, exactOf(spec.Arrival[longTerm].Rate))
	if smallest := exactOf(smallestFrame(spec)); overhead.Sign() > 0 && smallest.Sign() > 0 {
		rate.Mul(rate, new(big.Rat).Add(smallest, overhead))
		rate.Quo(rate, smallest)
	}
	return rate
}
